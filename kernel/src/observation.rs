//! Rule 2: what a reduct shows of a tree, and the witnesses that this rules out.
//!
//! A reduct is read as an observation. A head normal form is a node `λx̄. y P̄`. Any other subterm
//! is `⊥_X` if a premise proves it unsolvable, and `?_X` if none does.
//!
//! "Is not admitted" is used as a fact, so the walks give `Ok(false)` only for a real mismatch.
//! Whatever else stops them is an error.

use crate::check::{Checker, WRONG_FORM};
use crate::error::{Result, ensure, reject};
use crate::hash::{Map, Seen};
use crate::typing::Context;
use crate::{Arena, Expr, Judgement, Kind, Mode, Move, Node, Premise, Statement, System};
use std::collections::hash_map::Entry;

impl Checker<'_> {
    /// ```text
    ///  M ↠ N    N does not admit the witness w
    ///  ───────────────────────────────────────    w: an approximant, a resource term or a typing
    ///               M lacks w
    /// ```
    pub(crate) fn observe(&mut self, of: &Statement, trace: &[Move], by: &[Premise]) -> Result<()> {
        let Some((mode, term)) = self.witnessed(of) else {
            return reject(WRONG_FORM);
        };
        let bottoms = by.iter().map(|&premise| self.unsolvable(premise));
        let bottoms = bottoms.collect::<Result<Seen<Expr>>>()?;
        let (reduct, _) = self.run(term, trace)?;
        let unknown = |subterm| !bottoms.contains(&subterm);
        let admitted = match *of {
            Statement::Approximates(_, witness, _) | Statement::InNormalTaylor(witness, _) => {
                let leaf = |subterm| Some(unknown(subterm));
                self.arena.fits(mode, witness, reduct, leaf)?
            }
            Statement::Typed(ref typing) => self.arena.admits(typing, reduct, unknown)?,
            _ => return reject(WRONG_FORM),
        };
        ensure(!admitted, "the observation must rule the witness out")
    }

    /// If the statement gives a witness for the tree of a term: the mode, and the term.
    pub(crate) fn witnessed(&self, statement: &Statement) -> Option<(Mode, Expr)> {
        match *statement {
            Statement::Approximates(mode, _, term) => Some((mode, term)),
            Statement::InNormalTaylor(_, term) => Some((Mode::Ohana, term)),
            Statement::Typed(ref typing) if typing.system == System::Annotated => {
                let of_term = self.arena.is(typing.subject, Kind::TERM);
                of_term.then_some((Mode::Ohana, typing.subject))
            }
            _ => None,
        }
    }
}

/// A question in the walk of a type. It is answered by any, or by all, of the later ones that
/// have it as their parent.
struct Question {
    parent: usize,
    any: bool,
    answer: bool,
}

impl Arena {
    /// Whether an approximant or a resource term has the shape of a λ-term. Where that has a head
    /// redex and the witness is no leaf, `redex` gives the answer, or `None` to go on comparing.
    pub(crate) fn fits(
        &mut self,
        mode: Mode,
        witness: Expr,
        term: Expr,
        redex: impl Fn(Expr) -> Option<bool>,
    ) -> Result<bool> {
        let (mut pairs, mut seen) = (vec![(witness, term)], Seen::default());
        while let Some((witness, term)) = pairs.pop() {
            self.spend(1, seen.len() + pairs.len())?;
            if mode == Mode::Ohana && self.free(witness) != self.free(term) {
                return Ok(false);
            } else if !seen.insert((witness, term)) {
                continue;
            }
            let answer = redex(term).filter(|_| !self.is(term, Kind::HEAD_NORMAL));
            match (self.node(witness), answer, self.node(term)) {
                (Node::Bottom(_) | Node::Empty(_), ..) => {}
                (Node::Cons(member, rest), ..) => pairs.extend([(rest, term), (member, term)]),
                (_, Some(true), _) => {}
                (Node::Lam(s), None, Node::Lam(m)) => pairs.push((s, m)),
                (Node::App(s, t), None, Node::App(m, n)) => pairs.extend([(t, n), (s, m)]),
                (Node::Var(x), None, Node::Var(y)) if x == y => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Whether a reduct admits a typing. A subterm with a head redex admits any type if it is
    /// `unknown`, and none if not.
    fn admits(
        &mut self,
        of: &Judgement,
        root: Expr,
        unknown: impl Fn(Expr) -> bool,
    ) -> Result<bool> {
        let mut context = Context::new(self, &of.environment)?;
        if context.domain != self.free(root) {
            return Ok(false);
        } else if let Node::Zero(set) = self.node(of.result) {
            return context.derives_zero(self, root, set);
        }
        let mut questions = Vec::new();
        let mut ask = |parent, any, answer| {
            questions.push(Question {
                parent,
                any,
                answer,
            });
            questions.len() - 1
        };
        // Each goal is a subterm, a type, the size of its context, and the question that it serves.
        let mut goals = vec![(root, of.result, context.len(), ask(0, false, true))];
        let mut heads = Map::default();
        while let Some((term, ty, scope, parent)) = goals.pop() {
            context.truncate(scope);
            let is_node = self.is(term, Kind::HEAD_NORMAL);
            if let (Node::Lam(body), Node::Arrow(domain, rest)) = (self.node(term), self.node(ty))
                && is_node
            {
                self.spend(1, goals.len())?;
                context.push(domain, self.free(domain));
                goals.push((body, rest, scope + 1, parent));
                continue;
            }
            let some_type = ask(parent, true, !is_node && unknown(term));
            let (mut head, mut arguments) = (term, Vec::new());
            while let Node::App(function, argument) = self.node(head) {
                arguments.push((argument, context.label(self, argument)?));
                head = function;
            }
            self.spend(1, 2 * (some_type + goals.len()))?;
            let Node::Var(head) = self.node(head) else {
                continue;
            };
            let key = (context.entry(head)?.types, arguments.len());
            let candidates = match heads.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.by_result(key.0, key.1)?),
            };
            let later = &candidates[candidates.partition_point(|entry| entry.0 < ty)..];
            for (_, domains) in later.iter().take_while(|entry| entry.0 == ty) {
                let all_arguments = ask(some_type, false, true);
                for (&domain, &(argument, label)) in domains.iter().zip(arguments.iter().rev()) {
                    let labelled = ask(all_arguments, false, self.free(domain) == label);
                    let goal = |member| (argument, member, scope, all_arguments);
                    goals.extend(self.members(domain)?.into_iter().map(goal));
                    self.spend(1, 2 * (labelled + goals.len()))?;
                }
            }
        }
        while let Some(child) = questions.pop() {
            match questions.get_mut(child.parent) {
                Some(parent) if parent.any => parent.answer |= child.answer,
                Some(parent) => parent.answer &= child.answer,
                None => return Ok(child.answer),
            }
        }
        Ok(true)
    }

    /// The distinct types `ᾱ₁ ⊸ … ⊸ ᾱₖ ⊸ β` of a multiset, each as β and its ᾱᵢ, in order of β.
    fn by_result(&mut self, types: Expr, k: usize) -> Result<Vec<(Expr, Vec<Expr>)>> {
        let (mut members, mut index) = (self.members(types)?, Vec::new());
        members.dedup();
        for mut ty in members {
            let mut domains = Vec::new();
            while let (true, Node::Arrow(domain, rest)) = (domains.len() < k, self.node(ty)) {
                domains.push(domain);
                ty = rest;
            }
            self.spend(domains.len() as u64, 0)?;
            if domains.len() == k {
                self.allocate(0, k)?;
                index.push((ty, domains));
            }
        }
        index.sort();
        Ok(index)
    }
}
