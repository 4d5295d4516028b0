//! Memory substitution and resource substitution, by induction on the term.
//!
//! The kernel contracts a redex by the permutation formula. This is the definition that the
//! formula is a theorem about, and it shares no code with the kernel's, so each tests the other.

use super::sum::{OVERFLOW, Totals};
use crate::draft::{Draft, Result, deeper};
use ohana_kernel::{Expr, Name, Node, Set, Variable};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Counts the linear occurrences of indices in resource terms.
#[derive(Default)]
pub struct Degrees(FxHashMap<(Expr, u32), usize>);

impl Degrees {
    pub fn of(&mut self, draft: &mut Draft, term: Expr, index: u32) -> Result<usize> {
        draft.spend(1, self.0.len())?;
        if !has(draft, term, Variable::Bound(index)) {
            return Ok(0);
        } else if let Some(&known) = self.0.get(&(term, index)) {
            return Ok(known);
        }
        let node = draft.node(term);
        let mut below = |part, index| deeper(|| self.of(draft, part, index));
        let degree = match node {
            Node::Var(_) => 1,
            Node::Lam(body) => below(body, index + 1)?,
            Node::App(s, t) | Node::Cons(s, t) => below(s, index)?.saturating_add(below(t, index)?),
            _ => 0,
        };
        self.0.insert((term, index), degree);
        Ok(degree)
    }
}

fn has(draft: &Draft, term: Expr, variable: Variable) -> bool {
    let free = draft.variables(draft.free(term));
    free.binary_search(&variable).is_ok()
}

/// `X{Y/x}`
pub fn in_set(draft: &mut Draft, set: Set, x: Name, y: Set) -> Result<Set> {
    let mut members = draft.variables(set).to_vec();
    let Ok(position) = members.binary_search(&Variable::Free(x)) else {
        return Ok(set);
    };
    members.splice(position..=position, draft.variables(y).iter().copied());
    draft.set(members)
}

/// `s{Y/x}`: the names Y replace x in the set of each empty bag, and its occurrences stay.
pub fn memory(draft: &mut Draft, s: Expr, x: Name, y: Set) -> Result<Expr> {
    if !has(draft, s, Variable::Free(x)) {
        return Ok(s);
    }
    let below = |draft: &mut Draft, part| deeper(|| memory(draft, part, x, y));
    let node = match draft.node(s) {
        Node::Lam(body) => Node::Lam(below(draft, body)?),
        Node::App(function, bag) => Node::App(below(draft, function)?, below(draft, bag)?),
        Node::Cons(..) => {
            let mut members = draft.members(s)?;
            for member in &mut members {
                *member = below(draft, *member)?;
            }
            let set = draft.free(members[0]);
            return draft.list(&members, set);
        }
        Node::Empty(set) => Node::Empty(in_set(draft, set, x, y)?),
        variable => variable,
    };
    draft.make(node)
}

/// `s⟨ū/x⟩`, for a resource term or a bag s, and a bag ū without loose indices.
pub fn resources(draft: &mut Draft, s: Expr, x: Name, bag: Expr) -> Result<Totals> {
    let mut substitution = Substitution {
        x,
        y: draft.free(bag),
        known: FxHashMap::default(),
        stored: 0,
    };
    let bag = draft.sort_bags(bag)?;
    substitution.apply(draft, s, bag)
}

/// The ways to write a sorted bag as `v̄ · w̄`: how many choices of positions give each, v̄ and w̄.
pub fn splittings(draft: &mut Draft, bag: Expr) -> Result<Vec<(u128, Expr, Expr)>> {
    let (members, set) = (draft.members(bag)?, draft.free(bag));
    let empty = draft.list(&[], set)?;
    let mut ways = vec![(1_u128, empty, empty)];
    for &member in members.iter().rev() {
        let mut merged = BTreeMap::<_, u128>::new();
        for (count, v, w) in ways {
            draft.spend(1, 4 * merged.len())?;
            let left = (draft.make(Node::Cons(member, v))?, w);
            for parts in [left, (v, draft.make(Node::Cons(member, w))?)] {
                let total = merged.entry(parts).or_default();
                *total = total.checked_add(count).ok_or(OVERFLOW)?;
            }
        }
        ways = Vec::from_iter(merged.into_iter().map(|((v, w), count)| (count, v, w)));
    }
    Ok(ways)
}

struct Substitution {
    x: Name,
    /// The free variables of the bag.
    y: Set,
    known: FxHashMap<(Expr, Expr), Totals>,
    stored: usize,
}

impl Substitution {
    fn apply(&mut self, draft: &mut Draft, s: Expr, bag: Expr) -> Result<Totals> {
        if !self.known.contains_key(&(s, bag)) {
            let sum = deeper(|| self.by_cases(draft, s, bag))?;
            self.stored += 4 + 2 * sum.terms.len();
            self.known.insert((s, bag), sum);
        }
        let sum = self.known[&(s, bag)].clone();
        draft.spend(1 + sum.terms.len() as u64, self.stored)?;
        Ok(sum)
    }

    fn by_cases(&mut self, draft: &mut Draft, s: Expr, bag: Expr) -> Result<Totals> {
        let free = draft.free(s);
        let mut sum = Totals::zero(in_set(draft, free, self.x, self.y)?);
        let is_x = draft.node(s) == Node::Var(Variable::Free(self.x));
        match (draft.node(s), &draft.members(bag)?[..]) {
            (Node::Var(_), &[resource]) if is_x => sum.add(resource, 1, 1)?,
            (Node::Var(_), []) if !is_x => sum.add(s, 1, 1)?,
            (Node::Empty(_), []) => sum.add(draft.make(Node::Empty(sum.memory))?, 1, 1)?,
            (Node::Lam(body), _) => {
                for (body, count) in self.apply(draft, body, bag)?.terms {
                    sum.add(draft.lam(body)?, count, 1)?;
                }
            }
            (node @ (Node::App(left, right) | Node::Cons(left, right)), _) => {
                for (ways, v, w) in splittings(draft, bag)? {
                    for (left, m) in self.apply(draft, left, v)?.terms {
                        for (right, n) in self.apply(draft, right, w)?.terms {
                            let whole = draft.make(match node {
                                Node::App(..) => Node::App(left, right),
                                _ => Node::Cons(left, right),
                            })?;
                            let count = m.checked_mul(n).ok_or(OVERFLOW)?;
                            sum.add(draft.sort_bags(whole)?, count, ways)?;
                        }
                    }
                }
            }
            _ => {}
        }
        Ok(sum)
    }
}
