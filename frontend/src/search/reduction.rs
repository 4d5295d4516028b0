//! Decides `->>` and `=beta`.
//!
//! Three strategies take turns. Normalising arguments first shares the work on them, which can
//! save an exponential. The kernel's machine is the fastest way through a long reduction. A search
//! for standard reductions needs no normal form, and is complete. A difference between the trees
//! refutes the claim.

use super::difference::Walk;
use super::{Evidence, Search, Trees, lean, rounds};
use crate::draft::{Draft, Result, deeper};
use ohana_kernel::{Expr, Kind, Mode, Move, Node, Premise, Rule, Statement, Trace, Turn};
use rustc_hash::FxHashMap;

/// A step of the machine costs this much less time than one of substitution.
const MACHINE_DISCOUNT: u64 = 6;
/// If normalising arguments first is going to help, it does so within this much work.
const EAGER_WORK: u64 = 50_000;

/// Adds to a trace, and keeps it short.
pub fn extend(trace: &mut Trace, action: Move) {
    match (trace.last_mut(), action) {
        (Some(Move::Head(count)), Move::Head(more)) => *count += more,
        (Some(Move::Go(Turn::Left | Turn::Right)), Move::Go(Turn::Up)) => drop(trace.pop()),
        (_, Move::Head(0)) => {}
        (_, action) => trace.push(action),
    }
}

/// The normal form, by contracting each head redex once its argument is normal.
fn eagerly(draft: &mut Draft, mut term: Expr, trace: &mut Trace) -> Result<Expr> {
    let inside = |draft: &mut Draft, trace: &mut Trace, path: &[Turn], part| {
        path.iter().for_each(|&turn| extend(trace, Move::Go(turn)));
        let normal = deeper(|| eagerly(draft, part, trace))?;
        path.iter().for_each(|_| extend(trace, Move::Go(Turn::Up)));
        Result::Ok(normal)
    };
    while !draft.is(term, Kind::NORMAL) {
        let mut spine = draft.spine(term);
        let count = spine.arguments.len();
        let is_redex = !draft.is(term, Kind::HEAD_NORMAL);
        for position in 0..if is_redex { 1 } else { count } {
            let mut path = vec![Turn::Left; spine.binders as usize + count - 1 - position];
            path.push(Turn::Right);
            draft.spend(path.len() as u64, 0)?;
            spine.arguments[position] = inside(draft, trace, &path, spine.arguments[position])?;
        }
        term = draft.assemble(&spine)?;
        if is_redex {
            extend(trace, Move::Head(1));
            term = draft.head_steps(term, 1)?;
        }
    }
    Ok(term)
}

/// The search for a common reduct by standard reductions: some weak head steps on each side, and
/// then the same in the parts.
struct Join {
    /// Whether the right side may reduce too.
    converts: bool,
    /// How many steps each side may take at one place.
    steps: usize,
    /// The steps on each side after which a pair has parts that join.
    joined: FxHashMap<[Expr; 2], ([u64; 2], [Expr; 2])>,
    /// The greatest depth at which a pair has failed.
    failed: FxHashMap<[Expr; 2], usize>,
}

impl Join {
    fn sequence(&self, draft: &mut Draft, mut term: Expr, steps: usize) -> Result<Vec<Expr>> {
        let mut terms = vec![term];
        while terms.len() <= steps
            && matches!(draft.node(term), Node::App(..))
            && !draft.is(term, Kind::HEAD_NORMAL)
        {
            term = draft.head_steps(term, 1)?;
            terms.push(term);
        }
        Ok(terms)
    }

    fn parts(draft: &Draft, [m, n]: [Expr; 2]) -> Option<Vec<(Turn, [Expr; 2])>> {
        match (draft.node(m), draft.node(n)) {
            _ if m == n => Some(Vec::new()),
            (Node::Lam(m), Node::Lam(n)) => Some(vec![(Turn::Left, [m, n])]),
            (Node::App(m, p), Node::App(n, q)) => {
                Some(vec![(Turn::Left, [m, n]), (Turn::Right, [p, q])])
            }
            _ => None,
        }
    }

    /// `depth` bounds the places on one path at which a side reduces.
    fn joins(&mut self, draft: &mut Draft, pair @ [m, n]: [Expr; 2], depth: usize) -> Result<bool> {
        draft.spend(2, self.failed.len())?;
        let strict = draft.is(m, Kind::STRICT) && draft.is(n, Kind::STRICT);
        if m == n || self.joined.contains_key(&pair) {
            return Ok(true);
        } else if self.failed.get(&pair) >= Some(&depth) || strict && draft.free(m) != draft.free(n)
        {
            return Ok(false);
        }
        self.failed.insert(pair, depth);
        let steps = if depth > 0 { self.steps } else { 0 };
        let lefts = self.sequence(draft, m, steps)?;
        let rights = self.sequence(draft, n, if self.converts { steps } else { 0 })?;
        let positions: FxHashMap<Expr, usize> = rights.iter().copied().zip(0..).collect();
        let meeting = lefts
            .iter()
            .enumerate()
            .find_map(|(i, left)| Some((i, *positions.get(left)?)));
        let all = (0..lefts.len())
            .rev()
            .flat_map(|i| (0..rights.len()).rev().map(move |j| (i, j)));
        // Once a side is an abstraction or has a head variable, only the last pair can do better.
        let settled =
            |term| !matches!(draft.node(term), Node::App(..)) || draft.is(term, Kind::HEAD_NORMAL);
        let only_last = settled(lefts[lefts.len() - 1]) && settled(rights[rights.len() - 1]);
        let first = (!settled(m) && !settled(n)).then_some((0, 0));
        'pairs: for (i, j) in meeting
            .into_iter()
            .chain(first)
            .chain(all.take(if only_last { 1 } else { usize::MAX }))
        {
            draft.spend(1, 0)?;
            let reducts = [lefts[i], rights[j]];
            let Some(parts) = Join::parts(draft, reducts) else {
                continue;
            };
            for (_, part) in parts {
                if !deeper(|| self.joins(draft, part, depth - usize::from(i + j > 0)))? {
                    continue 'pairs;
                }
            }
            // A pair that joined further down this very path keeps that proof, which is finite.
            self.joined
                .entry(pair)
                .or_insert(([i as u64, j as u64], reducts));
            return Ok(true);
        }
        Ok(false)
    }

    fn write(&self, draft: &mut Draft, pair: [Expr; 2], traces: &mut [Trace; 2]) -> Result<()> {
        draft.spend(4, traces[0].len() + traces[1].len())?;
        let Some(&(steps, reducts)) = self.joined.get(&pair) else {
            return Ok(());
        };
        traces
            .iter_mut()
            .zip(steps)
            .for_each(|(trace, steps)| extend(trace, Move::Head(steps)));
        for (turn, part) in Join::parts(draft, reducts).unwrap_or_default() {
            traces
                .iter_mut()
                .for_each(|trace| extend(trace, Move::Go(turn)));
            deeper(|| self.write(draft, part, traces))?;
            traces
                .iter_mut()
                .for_each(|trace| extend(trace, Move::Go(Turn::Up)));
        }
        Ok(())
    }
}

/// Reductions of M and N to one term. Without `converts`, the second is empty. It searches until
/// the work runs out.
pub fn join(draft: &mut Draft, sides: [Expr; 2], converts: bool) -> Result<[Trace; 2]> {
    let (joined, failed) = Default::default();
    let mut join = Join {
        converts,
        steps: 2,
        joined,
        failed,
    };
    let mut depth = 1;
    while !join.joins(draft, sides, depth)? {
        draft.spend(join.steps as u64, 0)?;
        join.failed.clear();
        (join.steps, depth) = (join.steps + join.steps / 2, depth + 1 + depth / 4);
    }
    let mut traces = [Vec::new(), Vec::new()];
    join.write(draft, sides, &mut traces)?;
    Ok(traces)
}

/// What is known of the normal form of one side: a trace to it, and the term.
type Normal = Option<(Trace, Expr)>;

/// One turn at the normal form of a term.
pub(super) fn normalise(draft: &mut Draft, term: Expr, share: u64, eager: bool) -> Result<Normal> {
    let mut trace = Vec::new();
    if draft.is(term, Kind::NORMAL) || eager {
        let normal = draft.within(share, |draft| eagerly(draft, term, &mut trace))?;
        return Ok(normal.map(|normal| (trace, normal)));
    }
    let (before, given) = (draft.left.work, share.saturating_mul(MACHINE_DISCOUNT));
    draft.left.work = given;
    let normal = draft.normalise(term).ok();
    draft.left.work = before.saturating_sub((given - draft.left.work) / MACHINE_DISCOUNT);
    Ok(normal.map(|normal| (vec![Move::Normalise], normal)))
}

impl Search {
    pub(super) fn reduction(
        &mut self,
        m: Expr,
        n: Expr,
        converts: bool,
        holds: bool,
    ) -> Result<Option<Premise>> {
        let statement = if converts {
            Statement::Converts(m, n)
        } else {
            Statement::Reduces(m, n)
        };
        if !converts && m != n && self.draft.is(m, Kind::NORMAL) {
            self.explanation
                .push("the left side is a normal form".to_owned());
            return Ok(Some(self.draft.step(false, statement, Rule::Inspect)));
        }
        let strict = self.draft.is(m, Kind::STRICT) && self.draft.is(n, Kind::STRICT);
        let mode = if strict { Mode::Ohana } else { Mode::Bohm };
        let trees = Trees {
            mode,
            ordered: false,
            sides: [m, n],
        };
        let (mut walk, mut normals) = (Walk::new(trees), [None, None]);
        let by_normal_forms = converts || self.draft.is(n, Kind::NORMAL);
        let mut traces = self.by_lemma(m, n).or((m == n).then(Default::default));
        if traces.is_none() && by_normal_forms {
            let share = EAGER_WORK.min(self.draft.left.work / 8);
            traces = self.by_normal_forms([m, n], &mut normals, share, true)?;
        }
        let mut shares = rounds(self.draft.left.work);
        while let (None, Some(share)) = (&traces, shares.next()) {
            let apart = matches!(&normals, [Some((_, a)), Some((_, b))] if a != b);
            let (mut proving, refuting) = if apart {
                (0, share)
            } else {
                lean(share, holds)
            };
            if by_normal_forms && !apart {
                traces = self.by_normal_forms([m, n], &mut normals, proving / 8 * 7, false)?;
                proving /= 8;
            }
            if traces.is_none() && !apart {
                traces = self
                    .draft
                    .within(proving, |draft| join(draft, [m, n], converts))?;
            }
            if traces.is_none()
                && let Some(Some(difference)) =
                    self.within(refuting, |search| walk.advance(search))?
            {
                self.explain_difference(trees, &difference);
                self.evidence = Some(Evidence::Beta);
                let different = self.separate(trees, &difference)?;
                return Ok(different.map(|step| {
                    self.draft
                        .step(false, statement, Rule::Contradict(vec![step]))
                }));
            }
        }
        let Some([left, right]) = traces else {
            self.explanation.extend([
                "no such reduction was found, and no difference between the trees".to_owned(),
                "try a larger --budget; if the trees are equal, no rule can refute this".to_owned(),
            ]);
            return Ok(None);
        };
        let rule = if converts {
            Rule::Join(left, right)
        } else {
            Rule::Reduce(left)
        };
        Ok(Some(self.draft.step(true, statement, rule)))
    }

    fn by_normal_forms(
        &mut self,
        sides: [Expr; 2],
        normals: &mut [Normal; 2],
        share: u64,
        eager: bool,
    ) -> Result<Option<[Trace; 2]>> {
        let open = |(normal, &side): (&Normal, &Expr)| {
            normal.is_none() && !self.draft.is(side, Kind::NORMAL)
        };
        let each = share
            / normals
                .iter()
                .zip(&sides)
                .filter(|&side| open(side))
                .count()
                .max(1) as u64;
        for (normal, side) in normals
            .iter_mut()
            .zip(sides)
            .filter(|side| side.0.is_none())
        {
            *normal = normalise(&mut self.draft, side, each, eager)?;
        }
        Ok(match normals {
            [Some((left, a)), Some((right, b))] if a == b => Some([left.clone(), right.clone()]),
            _ => None,
        })
    }

    /// A chain of earlier `->>` claims from M to N.
    fn by_lemma(&self, m: Expr, n: Expr) -> Option<[Trace; 2]> {
        let mut reached = vec![(m, Vec::new())];
        for index in 0.. {
            let (from, trace) = reached.get(index)?.clone();
            if from == n {
                return Some([trace, Vec::new()]);
            }
            for &lemma in &self.lemmas {
                if let Statement::Reduces(start, end) = self.draft.fact(lemma).statement
                    && start == from
                    && reached.iter().all(|known| known.0 != end)
                {
                    reached.push((end, [&trace[..], &[Move::Cite(lemma, Vec::new())]].concat()));
                }
            }
        }
        None
    }
}
