//! The grammars of the paper, as properties that are computed once for each expression.

use crate::{Arena, Expr, Node, Set, Variable};
use std::ops::{BitAnd, BitOr};

/// A conjunction of properties. `a | b` asks for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind(u16);

impl Kind {
    /// No property: every expression has this kind.
    pub const ANY: Kind = Kind(0);
    /// A λ-term.
    pub const TERM: Kind = Kind(1);
    /// Every binder occurs, perhaps only in a set. A λI-term is a strict λ-term.
    pub const STRICT: Kind = Kind(1 << 1);
    /// Without a redex.
    pub const NORMAL: Kind = Kind(1 << 2);
    /// Of the shape `λx̄. y M̄`.
    pub const HEAD_NORMAL: Kind = Kind(1 << 3);
    /// `⊥_X`, or `λx̄. y Ā` with approximants as arguments.
    pub const APPROXIMANT: Kind = Kind(1 << 4);
    /// A λI-resource term.
    pub const RESOURCE: Kind = Kind(1 << 5);
    /// A list of resource terms whose free variables are the set at its end.
    pub const BAG: Kind = Kind(1 << 6);
    /// An atom or an arrow; not `0_X`.
    pub const TYPE: Kind = Kind(1 << 7);
    /// A list of types by falling index, which ends in a set of names.
    pub const MULTISET: Kind = Kind(1 << 8);
    /// A type of the printed rules: each non-empty multiset in it has the set ∅.
    pub const PRINTED: Kind = Kind(1 << 9);

    /// A variable, or a list of variables.
    pub(crate) const VARIABLES: Kind = Kind(1 << 10);

    pub(crate) fn has(self, wanted: Kind) -> bool {
        self & wanted == wanted
    }

    pub(crate) fn when(self, condition: bool) -> Kind {
        if condition { self } else { Kind::ANY }
    }

    pub(crate) fn of(node: Node, arena: &Arena) -> Kind {
        let kind = |expr: Expr| arena.info(expr).kind;
        let plain = Kind::TERM | Kind::STRICT;
        let normal = Kind::NORMAL | Kind::HEAD_NORMAL;
        match node {
            Node::Var(_) => plain | normal | Kind::APPROXIMANT | Kind::RESOURCE | Kind::VARIABLES,
            Node::Lam(body) => {
                let variables = arena.variables(arena.free(body));
                let occurs = variables.binary_search(&Variable::Bound(0)).is_ok();
                let strict = (Kind::STRICT | Kind::RESOURCE).when(occurs);
                let approximant = Kind::APPROXIMANT.when(arena.is(body, Kind::HEAD_NORMAL));
                kind(body) & (Kind::TERM | normal | strict | approximant)
            }
            Node::App(function, argument) => {
                let redex = matches!(arena.node(function), Node::Lam(_));
                let stuck = !redex && arena.is(function, Kind::HEAD_NORMAL);
                let shared = plain | Kind::NORMAL.when(!redex) | Kind::APPROXIMANT.when(stuck);
                let resource = Kind::RESOURCE.when(arena.is(argument, Kind::BAG));
                kind(function) & (kind(argument) & shared | resource)
                    | Kind::HEAD_NORMAL.when(stuck)
            }
            Node::Bottom(_) => Kind::APPROXIMANT | Kind::STRICT,
            Node::Empty(set) => {
                let multiset = (Kind::MULTISET | Kind::PRINTED).when(arena.reach(set) == 0);
                Kind::BAG | Kind::STRICT | Kind::NORMAL | Kind::VARIABLES | multiset
            }
            Node::Cons(member, rest) => {
                let fits = arena.free(member) == arena.free(rest);
                let bag = Kind::BAG.when(fits && arena.is(member, Kind::RESOURCE));
                let sorted = !matches!(arena.node(rest), Node::Cons(next, _) if next > member);
                let multiset = Kind::MULTISET.when(sorted && arena.is(member, Kind::TYPE));
                let printed = Kind::PRINTED.when(arena.free(rest) == Set::EMPTY);
                let shared = Kind::STRICT | Kind::NORMAL | Kind::VARIABLES | printed;
                kind(rest) & (kind(member) & shared | bag | multiset)
            }
            Node::Star | Node::Atom(_) => Kind::TYPE | Kind::PRINTED,
            Node::Arrow(domain, result) => {
                let arrow = Kind::TYPE.when(arena.is(domain, Kind::MULTISET));
                kind(result) & (kind(domain) & Kind::PRINTED | arrow)
            }
            Node::Zero(_) => Kind::ANY,
        }
    }
}

impl BitOr for Kind {
    type Output = Kind;
    fn bitor(self, other: Kind) -> Kind {
        Kind(self.0 | other.0)
    }
}

/// The properties that both kinds have.
impl BitAnd for Kind {
    type Output = Kind;
    fn bitand(self, other: Kind) -> Kind {
        Kind(self.0 & other.0)
    }
}
