//! Lists approximants and resource terms in order of size.
//!
//! The size counts variables, abstractions and applications. Leaves and bags are free, so `x ⊥`
//! and `x 1` both have size 2. Each size is finite, and is built from the smaller ones.

use super::approximant::leaf;
use crate::draft::{Draft, Result, deeper};
use crate::search::Search;
use ohana_kernel::{Expr, Node};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The work for settling one root of a tree, out of what the draft has now.
pub(super) fn effort(draft: &Draft) -> u64 {
    draft.left.work / 128
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub size: usize,
    /// The most members to list.
    pub limit: usize,
}

/// Why a list ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It has every size asked for.
    Size,
    /// It has as many members as were asked for, and there are more of this size.
    Limit(usize),
    /// The work or the memory ran out at this size.
    Budget(usize),
}

#[derive(Clone, Debug)]
pub struct Listing {
    /// Each after its size.
    pub members: Vec<(usize, Expr)>,
    pub end: End,
    /// Whether members may be missing because a subterm is not known to be solvable or not.
    pub is_unsure: bool,
}

impl Listing {
    /// Collects the members of each size. A third of the work is left for what is done with them.
    pub(super) fn new(
        search: &mut Search,
        bounds: Bounds,
        mut of_size: impl FnMut(&mut Search, usize) -> Result<Rc<[Expr]>>,
    ) -> Listing {
        let (mut members, mut end, reserve) = (Vec::new(), End::Size, search.draft.left.work / 3);
        for size in 0..=bounds.size {
            let share = search.draft.left.work.saturating_sub(reserve);
            let Ok(Some(found)) = search.within(share, |search| of_size(search, size)) else {
                end = End::Budget(size);
                break;
            };
            let room = bounds.limit - members.len();
            members.extend(found.iter().take(room).map(|&member| (size, member)));
            if found.len() > room {
                end = End::Limit(size);
                break;
            }
        }
        Listing {
            members,
            end,
            is_unsure: false,
        }
    }
}

/// Lists what has the shape of a given term, with less in its arguments.
pub(super) struct Lister {
    /// An argument gives way to a bag. If not, it stays or gives way to a leaf.
    has_bags: bool,
    /// By whether they are arguments, what they have the shape of, and their size.
    known: FxHashMap<(bool, Expr, usize), Rc<[Expr]>>,
    stored: usize,
}

impl Lister {
    /// For the approximants below an approximant.
    pub fn approximants() -> Lister {
        Lister {
            has_bags: false,
            known: FxHashMap::default(),
            stored: 0,
        }
    }

    /// For the Taylor expansion of a λI-term or an approximant. The bags come sorted.
    pub fn resources() -> Lister {
        Lister {
            has_bags: true,
            ..Lister::approximants()
        }
    }

    /// Those of exactly this size.
    pub fn list(&mut self, draft: &mut Draft, top: Expr, size: usize) -> Result<Rc<[Expr]>> {
        self.get(draft, !self.has_bags, top, size)
    }

    fn get(
        &mut self,
        draft: &mut Draft,
        is_argument: bool,
        top: Expr,
        size: usize,
    ) -> Result<Rc<[Expr]>> {
        draft.spend(1, self.stored)?;
        let key = (is_argument, top, size);
        if !self.known.contains_key(&key) {
            let found = deeper(|| match is_argument {
                true => self.arguments(draft, top, size),
                false => self.terms(draft, top, size),
            })?;
            self.stored += 3 + found.len() / 4;
            self.known.insert(key, found.into());
        }
        Ok(Rc::clone(&self.known[&key]))
    }

    fn terms(&mut self, draft: &mut Draft, top: Expr, size: usize) -> Result<Vec<Expr>> {
        let mut found = Vec::new();
        match (draft.node(top), size.checked_sub(1)) {
            (Node::Var(_), Some(0)) => found.push(top),
            (Node::Lam(body), Some(rest)) => {
                for &body in self.get(draft, false, body, rest)?.iter() {
                    found.push(draft.lam(body)?);
                }
            }
            (Node::App(function, argument), Some(rest)) => {
                for left in (1..=rest).rev() {
                    for &function in self.get(draft, false, function, left)?.iter() {
                        for &argument in self.get(draft, true, argument, rest - left)?.iter() {
                            found.push(draft.app(function, argument)?);
                        }
                    }
                }
            }
            _ => {}
        }
        Ok(found)
    }

    fn arguments(&mut self, draft: &mut Draft, top: Expr, size: usize) -> Result<Vec<Expr>> {
        let (set, mut bags) = (draft.free(top), Vec::new());
        match (self.has_bags, size) {
            (false, 0) => return Ok(vec![leaf(draft, top)?]),
            (false, _) => return Ok(self.get(draft, false, top, size)?.to_vec()),
            (true, 0) => return Ok(vec![draft.list(&[], set)?]),
            (true, _) => {}
        }
        for first in 1..=size {
            for &member in self.get(draft, false, top, first)?.iter() {
                for &rest in self.get(draft, true, top, size - first)?.iter() {
                    match draft.node(rest) {
                        Node::Cons(next, _) if next < member => draft.spend(1, 0)?,
                        _ => bags.push(draft.make(Node::Cons(member, rest))?),
                    }
                }
            }
        }
        Ok(bags)
    }
}
