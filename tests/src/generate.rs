//! Seeded generators of λ-terms, biased towards loops, fixed points and near misses.

use crate::oracle::{Term, app, free, lam};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

/// Checks a property on so many cases, the same ones on every run.
pub fn check(seed: u64, cases: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(12, seed))
        .tests(cases)
        .quickcheck(property);
}

/// So many values, the same ones on every run.
pub fn sample<T: Arbitrary>(seed: u64, count: usize) -> Vec<T> {
    let mut source = Gen::from_size_and_seed(12, seed);
    (0..count).map(|_| T::arbitrary(&mut source)).collect()
}

/// A number below `bound`.
pub fn below(source: &mut Gen, bound: usize) -> usize {
    *source
        .choose(&Vec::from_iter(0..bound))
        .expect("the bound is positive")
}

/// Reads `\` for an abstraction, `@` for an application and a digit for an index, in prefix form.
pub(crate) fn combinator(code: &mut impl Iterator<Item = char>) -> Term {
    match code.next().expect("the code is complete") {
        '\\' => lam(combinator(code)),
        '@' => app(combinator(code), combinator(code)),
        digit => Term::Index(digit.to_digit(10).expect("an index") as usize),
    }
}

const COMBINATORS: [&str; 7] = [
    r"\0",
    r"\@00",
    r"\\\@2@10",
    r"\\@01",
    r"\\@@100",
    r"\\@0@10",
    r"\\\@@20@10",
];
const FIXED_POINTS: [&str; 3] = [r"\@\@1@00\@1@00", r"@\\@0@@110\\@0@@110", r"\@\@00\@1@00"];
const LOOPS: [&str; 3] = [r"@\@00\@00", r"@\@@000\@@000", r"@\@00\@0@00"];

fn one_of(source: &mut Gen, codes: &[&str]) -> Term {
    combinator(&mut codes[below(source, codes.len())].chars())
}

/// A term of about `size` parts under `depth` binders. If `strict`, each of its binders is used.
pub fn term(source: &mut Gen, size: usize, depth: usize, strict: bool) -> Term {
    if size <= 1 {
        return match below(source, 12) {
            0 => one_of(source, &FIXED_POINTS),
            1 => one_of(source, &LOOPS),
            2 | 3 => one_of(source, &COMBINATORS),
            4..=9 if depth > 0 => Term::Index(below(source, depth)),
            _ => free(["a", "b", "c"][below(source, 3)]),
        };
    }
    if below(source, 3) > 0 {
        let left = 1 + below(source, size - 1);
        return app(
            term(source, left, depth, strict),
            term(source, size - left, depth, strict),
        );
    }
    match term(source, size - 1, depth + 1, strict) {
        body if !strict || body.variables().contains(&Term::Index(0)) => lam(body),
        body if bool::arbitrary(source) => lam(app(body, Term::Index(0))),
        body => lam(app(Term::Index(0), body)),
    }
}

#[derive(Clone, Debug)]
pub struct LambdaI(pub Term);

impl Arbitrary for LambdaI {
    fn arbitrary(source: &mut Gen) -> Self {
        let size = 2 + below(source, source.size());
        LambdaI(term(source, size, 0, true))
    }
}

#[derive(Clone, Debug)]
pub struct AnyTerm(pub Term);

impl Arbitrary for AnyTerm {
    fn arbitrary(source: &mut Gen) -> Self {
        let size = 2 + below(source, source.size());
        AnyTerm(term(source, size, 0, false))
    }
}

/// Up to so many β-steps, each at any redex.
pub fn reduce(source: &mut Gen, mut term: Term, steps: usize) -> Term {
    for _ in 0..steps {
        match source.choose(&term.reducts()) {
            Some(reduct) if reduct.size() < 200 => term = reduct.clone(),
            _ => break,
        }
    }
    term
}

/// The term with each loop and fixed point drawn again, and with a chance of one in `rarity` for
/// each free variable or combinator to change.
fn vary(source: &mut Gen, term: &Term, rarity: usize) -> Term {
    let among = |codes: &[&str]| {
        codes
            .iter()
            .any(|code| combinator(&mut code.chars()) == *term)
    };
    match term {
        _ if among(&FIXED_POINTS) => one_of(source, &FIXED_POINTS),
        _ if among(&LOOPS) => one_of(source, &LOOPS),
        _ if among(&COMBINATORS) && below(source, rarity) == 0 => one_of(source, &COMBINATORS),
        Term::Free(_) if below(source, rarity) == 0 => free(["a", "b", "c"][below(source, 3)]),
        Term::Lam(body) => lam(vary(source, body, rarity)),
        Term::App(f, argument) => app(vary(source, f, rarity), vary(source, argument, rarity)),
        _ => term.clone(),
    }
}

/// Two λI-terms whose trees are often equal, and otherwise often differ only far down.
#[derive(Clone, Debug)]
pub struct Neighbours(pub Term, pub Term);

impl Arbitrary for Neighbours {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut first = LambdaI::arbitrary(source).0;
        if bool::arbitrary(source) {
            first = app(one_of(source, &FIXED_POINTS), first);
        }
        let (second, steps) = (vary(source, &first, 5), below(source, 4));
        Neighbours(first, reduce(source, second, steps))
    }
}
