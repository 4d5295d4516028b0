//! Names for the binders of a tree. The binder with n others above it is `xn`, as in statements.

use crate::draft::{Draft, Result, Spine};
use ohana_kernel::{Expr, Node, Set, Variable};

pub struct Binders<'d> {
    draft: &'d Draft,
    /// Primes that keep the binders apart from the free names.
    suffix: String,
}

impl<'d> Binders<'d> {
    pub fn new(draft: &'d Draft) -> Self {
        let clashes = |name: &&str| matches!(name.as_bytes(), [b'x', b'0'..=b'9', ..]);
        let names = draft
            .names()
            .iter()
            .map(|name| name.0.as_str())
            .filter(clashes);
        let primes = names.map(|name| name.matches('\'').count() + 1).max();
        Binders {
            draft,
            suffix: "'".repeat(primes.unwrap_or(0)),
        }
    }

    pub fn binder(&self, level: u64) -> String {
        format!("x{level}{}", self.suffix)
    }

    /// A variable that stands under `depth` binders.
    pub fn variable(&self, variable: Variable, depth: u64) -> String {
        match variable {
            Variable::Free(name) => self.draft.spelling(name).to_owned(),
            Variable::Bound(index) => self.binder(depth - 1 - u64::from(index)),
        }
    }

    /// The names in order of spelling, then the binders from the outermost in.
    pub fn members(&self, set: Set, depth: u64) -> Vec<String> {
        let variables = self.draft.variables(set);
        let mut members = Vec::from_iter(variables.iter().map(|&x| self.variable(x, depth)));
        let (names, binders) = members.split_at_mut(self.draft.names_in(set).len());
        names.sort();
        binders.reverse();
        members
    }

    pub fn set(&self, set: Set, depth: u64) -> String {
        format!("{{{}}}", self.members(set, depth).join(", "))
    }

    /// `\x2 x3. y`, for a head normal form.
    pub fn root(&self, spine: &Spine, depth: u64) -> String {
        let inside = depth + u64::from(spine.binders);
        let head = match self.draft.node(spine.head) {
            Node::Var(variable) => self.variable(variable, inside),
            _ => "?".to_owned(),
        };
        match Vec::from_iter((depth..inside).map(|level| self.binder(level))).join(" ") {
            binders if binders.is_empty() => head,
            binders => format!("\\{binders}. {head}"),
        }
    }
}

/// A subterm as text, with its loose indices named as the `depth` binders above it are.
pub fn open(draft: &mut Draft, term: Expr, depth: u64) -> String {
    let reach = draft.reach(draft.free(term));
    if reach == 0 {
        return draft.show(term);
    }
    // The new names must not stay, or later binders would be named apart from them.
    let mut scratch = Draft::new(draft.left);
    let binders = Binders::new(draft);
    let mut attempt = || -> Result<Expr> {
        let mut term = scratch.copy(draft, term)?;
        for index in 0..reach {
            let name = scratch.name(&binders.binder(depth - 1 - index));
            let variable = scratch.named(name)?;
            term = scratch.beta(term, variable)?;
        }
        Ok(term)
    };
    match attempt() {
        Ok(term) => scratch.show(term),
        Err(_) => "(a large term)".to_owned(),
    }
}
