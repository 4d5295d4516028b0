//! The typing that a normal resource term stands for.
//!
//! It forgets nothing: Δ gives each free variable itself, each binder has a name of its own, and
//! each head variable an atom of its own. The other typings of the term come from it, by putting
//! types for the atoms and sets for the names.

use super::sets::{Eraser, map_types};
use crate::calculus::derivation::{MISFIT, Supply};
use crate::draft::{Draft, Result, deeper};
use ohana_kernel::{Binding, Expr, Judgement, Name, Node, Set, System, Variable};
use std::collections::BTreeMap;

/// The judgement for a subject that has the normal resource term t in its normal form, or in that
/// of its Taylor expansion. Without a t, it is the judgement of the rule (0).
pub fn judgement(
    draft: &mut Draft,
    system: System,
    subject: Expr,
    t: Option<Expr>,
) -> Result<Judgement> {
    let free = draft.free(subject);
    let mut typer = Typer {
        free,
        atoms: Supply::new("a"),
        sets: Supply::new("z"),
        binders: Vec::new(),
        gamma: BTreeMap::new(),
    };
    let result = match t {
        Some(t) => typer.ty(draft, t)?,
        None => draft.make(Node::Zero(free))?,
    };
    let mut environment = Vec::new();
    for variable in draft.names_in(free) {
        let (types, itself) = (typer.gamma.remove(&variable), draft.singleton(variable)?);
        let types = draft.multiset(types.unwrap_or_default(), itself)?;
        environment.push(Binding { variable, types });
    }
    let judgement = Judgement {
        system,
        environment,
        subject,
        result,
    };
    let mut eraser = Eraser::default();
    match system {
        System::Annotated => Ok(judgement),
        System::Printed => map_types(draft, &judgement, |draft, ty| eraser.erase(draft, ty)),
    }
}

struct Typer {
    free: Set,
    atoms: Supply,
    sets: Supply,
    /// The name and the types of each binder passed.
    binders: Vec<(Name, Vec<Expr>)>,
    gamma: BTreeMap<Name, Vec<Expr>>,
}

impl Typer {
    fn ty(&mut self, draft: &mut Draft, t: Expr) -> Result<Expr> {
        let spine = draft.spine(t);
        for _ in 0..spine.binders {
            self.binders
                .push((self.sets.next(draft, self.free), Vec::new()));
        }
        let atom = self.atoms.next(draft, self.free);
        let mut result = draft.make(Node::Atom(atom))?;
        let mut domains = Vec::new();
        for bag in spine.arguments {
            let members = draft.members(bag)?.into_iter();
            let types = members
                .map(|member| deeper(|| self.ty(draft, member)))
                .collect::<Result<_>>()?;
            let name = |&variable: &Variable| match variable {
                Variable::Bound(index) => Variable::Free(self.binders[self.level(index)].0),
                free => free,
            };
            let names = draft.variables(draft.free(bag)).iter().map(name).collect();
            let set = draft.set(names)?;
            domains.push(draft.multiset(types, set)?);
        }
        let mut arrows = domains.into_iter().rev();
        let head = arrows.try_fold(result, |rest, domain| draft.make(Node::Arrow(domain, rest)))?;
        match draft.node(spine.head) {
            Node::Var(Variable::Free(name)) => self.gamma.entry(name).or_default().push(head),
            Node::Var(Variable::Bound(index)) => {
                let level = self.level(index);
                self.binders[level].1.push(head);
            }
            _ => return Err(MISFIT),
        }
        for (name, types) in self
            .binders
            .drain(self.binders.len() - spine.binders as usize..)
            .rev()
        {
            let set = draft.singleton(name)?;
            let domain = draft.multiset(types, set)?;
            result = draft.make(Node::Arrow(domain, result))?;
        }
        Ok(result)
    }

    fn level(&self, index: u32) -> usize {
        self.binders.len() - 1 - index as usize
    }
}
