//! Matching and generalisation. The free names of a comparison are its variables.

use super::Pair;
use super::variables::Variables;
use crate::draft::{Draft, Result, deeper};
use ohana_kernel::{Expr, Instance, Name, Node, Set, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub type Values = BTreeMap<Name, Expr>;

/// Up to this size, matching a subterm again is cheaper than remembering it.
const SMALL: u32 = 32;

fn is_closed(draft: &Draft, term: Expr) -> bool {
    draft.reach(draft.free(term)) == 0
}

/// The term outside so many binders, if it mentions none of them.
fn lift(draft: &mut Draft, term: Expr, binders: u32) -> Result<Option<Expr>> {
    let variables = draft.variables(draft.free(term));
    let indices = &variables[variables.partition_point(|x| matches!(x, Variable::Free(_)))..];
    match indices.first() {
        None => Ok(Some(term)),
        Some(&lowest) if lowest < Variable::Bound(binders) => Ok(None),
        // The index that a contraction replaces does not occur, so it only lowers the others.
        _ => (0..binders)
            .try_fold(term, |term, _| draft.beta(term, term))
            .map(Some),
    }
}

/// The values that turn the pattern into the term.
pub fn matches(draft: &mut Draft, pattern: Expr, term: Expr) -> Result<Option<Values>> {
    let (mut values, mut seen) = (Values::new(), FxHashSet::default());
    let mut pending = vec![(pattern, term, 0)];
    while let Some((pattern, term, depth)) = pending.pop() {
        draft.spend(1, pending.len() + seen.len())?;
        let first = draft.variables(draft.free(pattern)).first();
        let has_names = matches!(first, Some(Variable::Free(_)));
        let fits = match (draft.node(pattern), draft.node(term)) {
            _ if !has_names => pattern == term,
            _ if draft.size(pattern) > draft.size(term) => false,
            _ if draft.size(pattern) > SMALL && !seen.insert((pattern, term, depth)) => true,
            (Node::Var(Variable::Free(name)), _) => {
                let value = lift(draft, term, depth)?;
                value.is_some_and(|value| *values.entry(name).or_insert(value) == value)
            }
            (Node::Lam(p), Node::Lam(m)) => {
                pending.push((p, m, depth + 1));
                true
            }
            (Node::App(p, q), Node::App(m, n)) => {
                pending.extend([(q, n, depth), (p, m, depth)]);
                true
            }
            _ => false,
        };
        if !fits {
            return Ok(None);
        }
    }
    Ok(Some(values))
}

/// How the goal is an instance of the general comparison, if it is one. A variable may have
/// different values on the two sides, provided that these are together smaller than the goal.
pub fn instance(
    draft: &mut Draft,
    variables: &Variables,
    general: Pair,
    swapped: bool,
    goal: Pair,
) -> Result<Option<Instance>> {
    let Some(mut lefts) = matches(draft, general[usize::from(swapped)], goal[0])? else {
        return Ok(None);
    };
    let Some(rights) = matches(draft, general[usize::from(!swapped)], goal[1])? else {
        return Ok(None);
    };
    for (&name, &value) in &rights {
        lefts.entry(name).or_insert(value);
    }
    if !variables.fit(draft, general, &mut lefts)? {
        return Ok(None);
    }
    let mut values = Vec::new();
    for (name, left) in lefts {
        let right = *rights.get(&name).unwrap_or(&left);
        if left != right && weight(draft, [left, right]) >= weight(draft, goal) {
            return Ok(None);
        } else if [left, right] != [draft.named(name)?; 2] {
            values.push((name, left, right));
        }
    }
    Ok(Some(Instance { swapped, values }))
}

/// The size of both sides together.
pub fn weight(draft: &Draft, [m, n]: Pair) -> u64 {
    u64::from(draft.size(m)) + u64::from(draft.size(n))
}

/// Finds what two terms have in common.
struct Generaliser<'a> {
    draft: &'a mut Draft,
    variables: &'a mut Variables,
    taken: Set,
    known: FxHashMap<(Expr, Expr), Option<Expr>>,
    /// Each new variable, with what it stands for in the later term.
    holes: Vec<(Name, Expr)>,
}

impl Generaliser<'_> {
    fn unused(&mut self, set: Option<Set>) -> Result<Name> {
        self.variables.claim(self.draft, set, &mut self.taken)
    }

    /// `None` if the terms differ in a part that has loose indices.
    fn common(&mut self, early: Expr, late: Expr) -> Result<Option<Expr>> {
        self.draft.spend(2, self.known.len())?;
        if early == late {
            return Ok(Some(late));
        } else if let Some(&known) = self.known.get(&(early, late)) {
            return Ok(known);
        }
        let closed = is_closed(self.draft, early) && is_closed(self.draft, late);
        let node = match (self.draft.node(early), self.draft.node(late)) {
            (Node::Lam(m), Node::Lam(n)) => deeper(|| self.common(m, n))?.map(Node::Lam),
            (Node::App(m, p), Node::App(n, q)) => match deeper(|| self.common(m, n))? {
                // A variable for the whole application is more general than one for its function.
                Some(function) if !(closed && self.is_hole(function)) => {
                    deeper(|| self.common(p, q))?.map(|argument| Node::App(function, argument))
                }
                _ => None,
            },
            _ => None,
        };
        let common = match node {
            Some(node) => Some(self.draft.make(node)?),
            None if closed => {
                let name = self.unused(None)?;
                self.holes.push((name, late));
                Some(self.draft.named(name)?)
            }
            None => None,
        };
        self.known.insert((early, late), common);
        Ok(common)
    }

    fn is_hole(&self, term: Expr) -> bool {
        let is_it =
            |hole: &(Name, Expr)| self.draft.node(term) == Node::Var(Variable::Free(hole.0));
        self.holes.last().is_some_and(is_it)
    }
}

/// The late comparison, with a variable wherever it differs from the early one. A variable that
/// lands on one side only is passive. If that leaves the sides with different memories, all are.
pub fn generalise(
    draft: &mut Draft,
    variables: &mut Variables,
    early: Pair,
    late: Pair,
) -> Result<Option<Pair>> {
    let mut generaliser = Generaliser {
        taken: variables.taken(draft, late)?,
        draft,
        variables,
        known: FxHashMap::default(),
        holes: Vec::new(),
    };
    let mut general = late;
    for side in 0..2 {
        match generaliser.common(early[side], late[side])? {
            Some(common) if !generaliser.is_hole(common) => general[side] = common,
            _ => return Ok(None),
        }
    }
    let (holes, mut passive) = (std::mem::take(&mut generaliser.holes), Values::new());
    let [lefts, rights] =
        general.map(|side| generaliser.draft.names_in(generaliser.draft.free(side)));
    for on_both_sides in [false, true] {
        for &(name, value) in &holes {
            let occurs = |names: &[Name]| names.binary_search(&name).is_ok();
            if (occurs(&lefts) && occurs(&rights)) == on_both_sides {
                let free = generaliser.draft.free(value);
                let memory = generaliser.variables.memory(generaliser.draft, free)?;
                let renamed = generaliser.unused(Some(memory))?;
                passive.insert(name, generaliser.draft.named(renamed)?);
            }
        }
        let [m, n] = general.map(|side| generaliser.draft.instantiate(side, &passive));
        if generaliser
            .variables
            .balanced(generaliser.draft, [m?, n?])?
        {
            return Ok(Some([m?, n?]));
        }
    }
    Ok(None)
}
