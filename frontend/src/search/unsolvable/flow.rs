//! A flow analysis: the head reduction is run on sorts in the place of terms.
//!
//! A closed term is read as a *skeleton* with closed *parts*: an application has two, and an
//! abstraction has its largest closed subterms. Head reduction makes no new skeleton, so with
//! finitely many sorts, and a bound on the arguments that a pattern keeps, the analysis ends.
//! Either a variable for any term comes to the head, or the patterns that were met are closed.
//!
//! Sorts and patterns grow together. A split stays open, and gets a case for each production that
//! its sort gains later, so nothing is computed twice.

use super::members::{Arrival, Members};
use super::scratch::{Numbering, Scratch};
use super::shapes::{Grain, Shapes};
use super::walk::Walk;
use crate::draft::{Result, deeper};
use ohana_kernel::{Case, Expr, Family, Name, Node, Sort, Substitution, Target};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// The steps that a case takes at most before it is made a pattern.
const STRIDE: usize = 4;
/// The work that the tables take for one case or one member, besides that of its terms.
const BOOKKEEPING: u64 = 12;

enum Outcome {
    /// A variable, and for each production of its sort the renaming and the case.
    Split(Name, Vec<(Vec<(Name, Name)>, usize)>),
    Arrive(Box<Arrival>),
}

#[derive(Default)]
struct SortTable {
    productions: Vec<Expr>,
    /// The cases that split a variable of the sort.
    splits: Vec<usize>,
}

struct Flow<'s> {
    scratch: &'s mut Scratch,
    /// Terms that are their own skeletons, so that their insides do not count as contents.
    constants: FxHashSet<Expr>,
    shapes: Shapes,
    arguments: usize,
    sorts: Vec<SortTable>,
    productions: FxHashMap<Expr, (Sort, u32)>,
    /// The sort of each term that was met.
    known: FxHashMap<Expr, Sort>,
    members: Members,
    /// Each case, with its outcome once it has one.
    cases: Vec<(Expr, Option<Outcome>)>,
    /// The first case of each pattern.
    patterns: Vec<usize>,
    numbers: FxHashMap<Expr, u32>,
    /// Cases without an outcome, and splits that lack a production.
    pending: VecDeque<usize>,
}

/// One analysis. None is best for all terms, so several take turns.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// The steps to take first, so that the sorts are not burdened with how the run began.
    pub skip: u32,
    pub grain: Grain,
    /// The arguments that a pattern keeps.
    pub arguments: usize,
}

/// A family for the walk, if the analysis closes.
pub fn find(scratch: &mut Scratch, mut walk: Walk, plan: Plan) -> Result<Option<Family>> {
    let constants = match plan.grain.contents {
        true => constants(scratch, &walk)?,
        false => FxHashSet::default(),
    };
    for _ in 0..plan.skip {
        walk.step(scratch)?;
        walk.simplify(scratch)?;
    }
    let mut flow = Flow {
        constants,
        scratch,
        shapes: Shapes::new(plan.grain),
        arguments: plan.arguments,
        sorts: Vec::new(),
        productions: FxHashMap::default(),
        known: FxHashMap::default(),
        members: Members::default(),
        cases: Vec::new(),
        patterns: Vec::new(),
        numbers: FxHashMap::default(),
        pending: VecDeque::new(),
    };
    let entry = flow.arrive(walk)?;
    while let Some(case) = flow.pending.pop_front() {
        let held = 8 * flow.cases.len() + 6 * flow.known.len() + flow.pending.len();
        flow.scratch.spend(1, held)?;
        if flow.cases[case].1.is_none() {
            let Some(outcome) = flow.drive(case)? else {
                return Ok(None);
            };
            flow.cases[case].1 = Some(outcome);
        }
        flow.extend_split(case)?;
    }
    flow.family(&entry).map(Some)
}

/// The abstractions in a term that have no free variable.
fn constants(scratch: &mut Scratch, walk: &Walk) -> Result<FxHashSet<Expr>> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![walk.term(scratch)?]);
    while let Some(term) = pending.pop() {
        scratch.spend(1, seen.len() + pending.len())?;
        match scratch.node(term) {
            Node::Lam(body) if seen.insert(term) => pending.push(body),
            Node::App(left, right) if seen.insert(term) => pending.extend([left, right]),
            _ => {}
        }
    }
    seen.retain(|&term| scratch.is_ground(term) && matches!(scratch.node(term), Node::Lam(_)));
    Ok(seen)
}

impl Flow<'_> {
    fn add_case(&mut self, term: Expr) -> usize {
        self.pending.push_back(self.cases.len());
        self.cases.push((term, None));
        self.cases.len() - 1
    }

    /// `None` if the head of the case may be any term.
    fn drive(&mut self, case: usize) -> Result<Option<Outcome>> {
        self.scratch.spend(BOOKKEEPING, 0)?;
        let mut walk = Walk::new(self.scratch, self.cases[case].0)?;
        for _ in 0..STRIDE {
            walk.step(self.scratch)?;
        }
        walk.keep(self.arguments);
        if let Some(name) = self.scratch.as_name(walk.head) {
            let Some(sort) = self.scratch.sort(name) else {
                return Ok(None);
            };
            if !walk.has_progressed() {
                self.sorts[sort.0 as usize].splits.push(case);
                return Ok(Some(Outcome::Split(name, Vec::new())));
            }
        }
        Ok(Some(Outcome::Arrive(Box::new(self.arrive(walk)?))))
    }

    /// Gives a split the cases that it lacks.
    fn extend_split(&mut self, case: usize) -> Result<()> {
        while let (term, Some(Outcome::Split(name, branches))) = &self.cases[case]
            && let Some(sort) = self.scratch.sort(*name)
            && let Some(&production) = self.sorts[sort.0 as usize].productions.get(branches.len())
        {
            let (renaming, branch) = self.scratch.split(*term, *name, production)?;
            let branch = self.add_case(branch);
            if let Some(Outcome::Split(_, branches)) = &mut self.cases[case].1 {
                branches.push((renaming, branch));
            }
        }
        Ok(())
    }

    /// Ends a walk at the pattern that has the sorts of its head and of its first arguments.
    fn arrive(&mut self, mut walk: Walk) -> Result<Arrival> {
        walk.keep(self.arguments);
        walk.simplify(self.scratch)?;
        let mut holes = Holes::default();
        let head = self.hole(walk.head, &mut holes)?;
        let stack = walk.stack.iter().map(|&part| self.hole(part, &mut holes));
        let stack = stack.collect::<Result<Vec<_>>>()?;
        let term = self.scratch.wind(head, &stack)?;
        if !self.numbers.contains_key(&term) {
            self.numbers.insert(term, self.patterns.len() as u32);
            let case = self.add_case(term);
            self.patterns.push(case);
        }
        Ok(Arrival {
            walk,
            target: Target::Pattern(self.numbers[&term]),
            values: holes.values,
        })
    }

    /// What takes the place of a closed part: a variable of its sort, the same for equal parts,
    /// or the part itself if it is alone in its sort.
    fn hole(&mut self, part: Expr, holes: &mut Holes) -> Result<Expr> {
        let sort = deeper(|| self.sort(part))?;
        holes.sorts.push(sort);
        if sort.is_some_and(|sort| self.shapes.is_whole(sort)) {
            return Ok(part);
        }
        self.scratch.spend(holes.values.len() as u64 / 8, 0)?;
        let name = match holes.values.iter().find(|value| value.1 == part) {
            Some(&(name, _)) => name,
            None => {
                let name = holes.numbering.next(self.scratch, sort);
                holes.values.push((name, part));
                name
            }
        };
        self.scratch.named(name)
    }

    /// The sort of a closed term, which gains a production if it needs one.
    fn sort(&mut self, term: Expr) -> Result<Option<Sort>> {
        self.scratch.spend(1, 0)?;
        if let Some(name) = self.scratch.as_name(term) {
            return Ok(self.scratch.sort(name));
        }
        if let Some(&sort) = self.known.get(&term) {
            return Ok(Some(sort));
        }
        self.scratch.spend(BOOKKEEPING, 0)?;
        let mut holes = Holes::default();
        let (skeleton, production) = match self.constants.contains(&term) {
            true => (term, term),
            false => self.carve(term, &mut holes)?,
        };
        if !self.productions.contains_key(&production) {
            let sort = self.shapes.sort(self.scratch, skeleton, &holes.sorts)?;
            let count = self.sorts.len().max(sort.0 as usize + 1);
            self.sorts.resize_with(count, SortTable::default);
            let table = &mut self.sorts[sort.0 as usize];
            let number = table.productions.len() as u32;
            self.productions.insert(production, (sort, number));
            table.productions.push(production);
            self.scratch.spend(table.splits.len() as u64, 0)?;
            self.pending.extend(&table.splits);
        }
        let (sort, production) = self.productions[&production];
        let reason = (production, holes.values);
        self.members.reasons.insert((term, sort), reason);
        self.known.insert(term, sort);
        Ok(Some(sort))
    }

    /// The skeleton of a term, with `*` for each part, and the term with a hole for each.
    fn carve(&mut self, term: Expr, holes: &mut Holes) -> Result<(Expr, Expr)> {
        let node = self.scratch.node(term);
        let mut below = |part| match self.scratch.is_closed(part) {
            true => Ok((self.scratch.make(Node::Star)?, self.hole(part, holes)?)),
            false => deeper(|| self.carve(part, holes)),
        };
        let (skeleton, carved) = match node {
            Node::Lam(body) => below(body).map(|(s, c)| (Node::Lam(s), Node::Lam(c)))?,
            Node::App(function, argument) => {
                let (function, argument) = (below(function)?, below(argument)?);
                let skeleton = Node::App(function.0, argument.0);
                (skeleton, Node::App(function.1, argument.1))
            }
            _ => return Ok((term, term)),
        };
        Ok((self.scratch.make(skeleton)?, self.scratch.make(carved)?))
    }

    fn family(&mut self, entry: &Arrival) -> Result<Family> {
        let mut patterns = Vec::new();
        let entry = self.members.descent(self.scratch, entry)?;
        for root in self.patterns.clone() {
            let (mut cases, mut pending) = (Vec::new(), vec![root]);
            while let Some(case) = pending.pop() {
                cases.extend(match self.cases[case].1.take() {
                    Some(Outcome::Split(name, branches)) => {
                        let (renamings, below): (_, Vec<_>) = branches.into_iter().unzip();
                        pending.extend(below.into_iter().rev());
                        Some(Case::Split(name, renamings))
                    }
                    Some(Outcome::Arrive(arrival)) => {
                        Some(Case::Descend(self.members.descent(self.scratch, &arrival)?))
                    }
                    None => None,
                });
            }
            patterns.push((self.cases[root].0, cases));
        }
        let sorts = self.sorts.iter().map(|table| table.productions.clone());
        Ok(Family {
            sorts: sorts.collect(),
            variables: Vec::new(),
            members: std::mem::take(&mut self.members.listed),
            patterns,
            entry,
        })
    }
}

/// The variables that have taken the place of parts.
#[derive(Default)]
struct Holes {
    numbering: Numbering,
    values: Substitution,
    /// The sort of each part, from left to right.
    sorts: Vec<Option<Sort>>,
}
