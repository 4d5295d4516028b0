//! Sets that are not known yet: those left off a multiset, and in the printed rules that of a
//! binder. An unknown is a name that starts with `?`, and stands in a set for its members.
//!
//! The rules only ever ask that two unions be equal. Solutions of such equations are closed under
//! union, so there is a greatest one if there is any, and it is found without a choice.

use crate::draft::{Draft, Result, deeper};
use ohana_kernel::{Binding, Expr, Judgement, Name, Node, Set, Variable};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// How the name of an unknown starts. No name that a person can write does.
pub const UNKNOWN: &str = "?";
/// Up to so many unknowns, a solution is made small.
const TIDIED: usize = 64;
/// Up to so many equations, each new one is solved with the others at once.
const SOLVED_EAGERLY: usize = 32;

pub type Equation = (Set, Set);

/// The unknowns in a set, and its other names.
fn split(draft: &Draft, set: Set) -> (Vec<Name>, Vec<Name>) {
    let names = draft.names_in(set).into_iter();
    names.partition(|&name| draft.spelling(name).starts_with(UNKNOWN))
}

/// False if no values make the two sets equal. Without unknowns, true only if they are.
pub fn may_equal(draft: &Draft, (left, right): Equation) -> bool {
    let may_cover = |whole, part| {
        let (unknowns, names) = split(draft, whole);
        let has = |name: &Name| names.binary_search(name).is_ok();
        !unknowns.is_empty() || split(draft, part).1.iter().all(has)
    };
    left == right || may_cover(left, right) && may_cover(right, left)
}

/// Whether a search should go on with these equations, the last of which is new.
pub fn look_solvable(draft: &mut Draft, equations: &[Equation]) -> Result<bool> {
    Ok(equations.len() > SOLVED_EAGERLY || Solution::greatest(draft, equations)?.is_some())
}

/// Values for the unknowns. One that has none is ∅.
#[derive(Default)]
pub struct Solution {
    values: BTreeMap<Name, Set>,
    filled: FxHashMap<Expr, Expr>,
}

impl Solution {
    /// The greatest solution that has only names of the equations.
    pub fn greatest(draft: &mut Draft, equations: &[Equation]) -> Result<Option<Solution>> {
        let (mut unknowns, mut names) = (Vec::new(), Vec::new());
        for set in equations.iter().flat_map(|&(left, right)| [left, right]) {
            let parts = split(draft, set);
            unknowns.extend(parts.0);
            names.extend(parts.1.into_iter().map(Variable::Free));
        }
        let (everything, mut solution) = (draft.set(names)?, Solution::default());
        (solution.values).extend(unknowns.into_iter().map(|unknown| (unknown, everything)));
        let mut shrinking = true;
        while std::mem::take(&mut shrinking) {
            for (part, whole) in equations.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
                let whole = solution.set(draft, whole)?;
                for unknown in split(draft, part).0 {
                    let mut members = draft.variables(solution.values[&unknown]).to_vec();
                    members.retain(|x| draft.variables(whole).binary_search(x).is_ok());
                    let value = draft.set(members)?;
                    shrinking |= solution.values.insert(unknown, value) != Some(value);
                }
            }
        }
        for &(left, right) in equations {
            if solution.set(draft, left)? != solution.set(draft, right)? {
                return Ok(None);
            }
        }
        Ok(Some(solution))
    }

    /// A solution in which each unknown in turn is ∅ if it can be.
    pub fn tidy(draft: &mut Draft, equations: &[Equation]) -> Result<Option<Solution>> {
        let Some(mut solution) = Solution::greatest(draft, equations)? else {
            return Ok(None);
        };
        let mut equations = equations.to_vec();
        for unknown in Vec::from_iter(solution.values.keys().copied().take(TIDIED)) {
            equations.push((draft.singleton(unknown)?, Set::EMPTY));
            match Solution::greatest(draft, &equations)? {
                Some(smaller) => solution = smaller,
                None => drop(equations.pop()),
            }
        }
        Ok(Some(solution))
    }

    pub fn set(&self, draft: &mut Draft, set: Set) -> Result<Set> {
        let (unknowns, names) = split(draft, set);
        let mut members = Vec::from_iter(names.into_iter().map(Variable::Free));
        for value in unknowns.iter().filter_map(|name| self.values.get(name)) {
            members.extend(draft.variables(*value));
        }
        draft.spend(1 + unknowns.len() as u64, 0)?;
        draft.set(members)
    }

    /// A type with its unknowns replaced.
    pub fn ty(&mut self, draft: &mut Draft, ty: Expr) -> Result<Expr> {
        let mut filled = std::mem::take(&mut self.filled);
        let result = relabel(draft, ty, &mut filled, &|draft, set| self.set(draft, set));
        self.filled = filled;
        result
    }

    pub fn judgement(&mut self, draft: &mut Draft, of: &Judgement) -> Result<Judgement> {
        map_types(draft, of, |draft, ty| self.ty(draft, ty))
    }
}

/// A judgement with another type for its result, and for each member of Γ.
pub fn map_types(
    draft: &mut Draft,
    of: &Judgement,
    mut image: impl FnMut(&mut Draft, Expr) -> Result<Expr>,
) -> Result<Judgement> {
    let mut judgement = of.clone();
    judgement.result = image(draft, of.result)?;
    for Binding { types, .. } in &mut judgement.environment {
        let (members, set) = (draft.members(*types)?, draft.free(*types));
        let members = members.into_iter().map(|ty| image(draft, ty));
        let members = members.collect::<Result<_>>()?;
        *types = draft.multiset(members, set)?;
    }
    Ok(judgement)
}

/// A type with the image of its set on each non-empty multiset.
fn relabel(
    draft: &mut Draft,
    ty: Expr,
    known: &mut FxHashMap<Expr, Expr>,
    image: &impl Fn(&mut Draft, Set) -> Result<Set>,
) -> Result<Expr> {
    draft.spend(1, known.len())?;
    if let Some(&result) = known.get(&ty) {
        return Ok(result);
    }
    let mut below = |draft: &mut Draft, part| deeper(|| relabel(draft, part, known, image));
    let result = match draft.node(ty) {
        Node::Arrow(domain, rest) => {
            let node = Node::Arrow(below(draft, domain)?, below(draft, rest)?);
            draft.make(node)?
        }
        Node::Cons(..) => {
            let (members, set) = (draft.members(ty)?, draft.free(ty));
            let members = members.into_iter().map(|member| below(draft, member));
            let (members, set) = (members.collect::<Result<_>>()?, image(draft, set)?);
            draft.multiset(members, set)?
        }
        _ => ty,
    };
    known.insert(ty, result);
    Ok(result)
}

/// Takes the sets off non-empty multisets. That makes an annotated type a printed one.
#[derive(Default)]
pub struct Eraser(FxHashMap<Expr, Expr>);

impl Eraser {
    pub fn erase(&mut self, draft: &mut Draft, ty: Expr) -> Result<Expr> {
        relabel(draft, ty, &mut self.0, &|_, _| Ok(Set::EMPTY))
    }
}

/// The ways to make two types equal. There may be several, since multisets have no order.
pub struct Unifier {
    ways: Vec<Way>,
}

/// The pairs left to compare, and what has been asked of the sets so far.
type Way = (Vec<(Expr, Expr)>, Vec<Equation>);

impl Unifier {
    pub fn new(pairs: Vec<(Expr, Expr)>) -> Unifier {
        let ways = vec![(pairs, Vec::new())];
        Unifier { ways }
    }

    /// What the next way asks of the sets. That may yet turn out to have no solution.
    pub fn next(
        &mut self,
        draft: &mut Draft,
        shapes: &mut Eraser,
    ) -> Result<Option<Vec<Equation>>> {
        'ways: while let Some((mut pairs, mut equations)) = self.ways.pop() {
            while let Some((left, right)) = pairs.pop() {
                let length = pairs.len() + equations.len();
                draft.spend(1, (1 + self.ways.len()).saturating_mul(1 + length))?;
                let sets = (draft.free(left), draft.free(right));
                if left == right {
                    continue;
                } else if shapes.erase(draft, left)? != shapes.erase(draft, right)?
                    || !may_equal(draft, sets)
                {
                    continue 'ways;
                }
                if sets.0 != sets.1 {
                    equations.push(sets);
                    if !look_solvable(draft, &equations)? {
                        continue 'ways;
                    }
                }
                if let (Node::Arrow(a, b), Node::Arrow(c, d)) =
                    (draft.node(left), draft.node(right))
                {
                    pairs.extend([(b, d), (a, c)]);
                    continue;
                }
                // Two multisets: each partner for the first member is a way. The sets are done with.
                let (mine, theirs) = cancel(draft.members(left)?, draft.members(right)?);
                if mine.is_empty() {
                    continue;
                }
                let (rest, shape) = (
                    draft.list(&mine[1..], Set::EMPTY)?,
                    shapes.erase(draft, mine[0])?,
                );
                for (position, &partner) in theirs.iter().enumerate().rev() {
                    let repeated = position > 0 && theirs[position - 1] == partner;
                    if !repeated && shapes.erase(draft, partner)? == shape {
                        let others = [&theirs[..position], &theirs[position + 1..]].concat();
                        let next = [(rest, draft.list(&others, Set::EMPTY)?), (mine[0], partner)];
                        draft.spend(length as u64, 0)?;
                        self.ways
                            .push(([&pairs, &next[..]].concat(), equations.clone()));
                    }
                }
                continue 'ways;
            }
            return Ok(Some(equations));
        }
        Ok(None)
    }
}

/// Two sorted lists, without the members that they share.
fn cancel(mine: Vec<Expr>, theirs: Vec<Expr>) -> (Vec<Expr>, Vec<Expr>) {
    let (mut theirs, mut rests) = (theirs.into_iter().peekable(), (Vec::new(), Vec::new()));
    for member in mine {
        rests.1.extend(std::iter::from_fn(|| {
            theirs.next_if(|&other| other > member)
        }));
        if theirs.next_if_eq(&member).is_none() {
            rests.0.push(member);
        }
    }
    rests.1.extend(theirs);
    rests
}
