//! Why a judgement has no derivation, in words.

use super::sets::{Equation, UNKNOWN};
use crate::calculus::derivation::Writer;
use crate::diagnostic::abridge;
use crate::draft::Draft;
use ohana_kernel::{Expr, Name, System};

/// A variable is given by its name if it is free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// An unsolvable term needs this type.
    Unsolvable(Expr),
    /// An abstraction needs this type, which is no arrow.
    Atom(Expr),
    /// A head variable has no type that gives this one after so many arguments.
    NoType(Option<Name>, usize, Expr),
    /// The same, where it has used some of its types elsewhere.
    NoneLeft(Option<Name>, usize, Expr),
    /// A variable does not use this type.
    LeftOver(Option<Name>, Expr),
    /// The set of a multiset, and that which Δ gives to its argument.
    Label(Equation),
    /// The occurrences of the binder of a redex, and the resources in its bag.
    Degree((usize, usize)),
    /// The resources in a bag, and the types in its multiset.
    Count((usize, usize)),
    /// The equations between the unknown sets have no solution.
    Sets,
}

impl Obstacle {
    pub fn sentence(self, draft: &Draft, system: System) -> String {
        let writer = Writer::new(draft);
        let ty = |ty| abridge(&without_unknowns(&writer.ty(ty, system)));
        let variable = |name: Option<Name>| match name {
            Some(name) => format!("`{}`", draft.spelling(name)),
            None => "a bound variable".to_owned(),
        };
        match self {
            Obstacle::Unsolvable(wanted) => {
                format!("an unsolvable term would need the type `{}`", ty(wanted))
            }
            Obstacle::Atom(wanted) => {
                format!(
                    "an abstraction would need the type `{}`, which is no arrow",
                    ty(wanted)
                )
            }
            Obstacle::NoType(name, arguments, wanted)
            | Obstacle::NoneLeft(name, arguments, wanted) => {
                let left = if matches!(self, Obstacle::NoneLeft(..)) {
                    " left"
                } else {
                    ""
                };
                let (variable, wanted) = (variable(name), ty(wanted));
                match arguments {
                    0 => format!("{variable} does not have the type `{wanted}`{left}"),
                    _ => format!(
                        "{variable} has no type{left} that gives `{wanted}` after {}",
                        counted(arguments, "argument")
                    ),
                }
            }
            Obstacle::LeftOver(name, spare) => format!(
                "every type in Γ must be used, and the type `{}` of {} is left over",
                ty(spare),
                variable(name)
            ),
            Obstacle::Label((wanted, found)) => {
                let [wanted, found] =
                    [wanted, found].map(|set| abridge(&unknowns_as_dots(&writer.set(set))));
                format!("a multiset has the set {wanted}, and Δ gives {found} to its argument")
            }
            Obstacle::Degree((occurrences, resources)) => format!(
                "a redex has {} for {}",
                counted(resources, "resource"),
                counted(occurrences, "occurrence")
            ),
            Obstacle::Count((resources, types)) => format!(
                "a bag of {} would need a multiset of {}",
                counted(resources, "resource"),
                counted(types, "type")
            ),
            Obstacle::Sets => "some binder or multiset would need two different sets".to_owned(),
        }
    }
}

/// `1 type`, `2 types`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A set, with `...` for each unknown in it.
fn unknowns_as_dots(text: &str) -> String {
    let mut parts = text.split(UNKNOWN);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        text + "..." + part.trim_start_matches(char::is_alphanumeric)
    })
}

/// A type as its author wrote it, with the same sets left off.
fn without_unknowns(text: &str) -> String {
    unknowns_as_dots(text).replace("{...}", "")
}
