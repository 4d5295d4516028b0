//! The shared structure of an expression, which the printer and the digest both follow.

use ohana_kernel::{Arena, Expr, Kind, Node};
use std::collections::BTreeMap;

/// A part with more nodes than this is named if it is used twice.
const WORTH_SHARING: u64 = 8;
/// A part with more nodes than this is always named, so that brackets never nest deeply.
const TOO_LARGE: u64 = 1000;

/// The members of a bag as they are stored, or those of a multiset by rising index.
pub(crate) fn members(arena: &Arena, mut list: Expr) -> Vec<Expr> {
    let (mut members, falling) = (Vec::new(), arena.is(list, Kind::MULTISET));
    while let Node::Cons(member, rest) = arena.node(list) {
        members.push(member);
        list = rest;
    }
    if falling {
        members.reverse();
    }
    members
}

/// The expressions just inside one. A bag or multiset gives way to its members.
pub(crate) fn parts(arena: &Arena, expr: Expr) -> Vec<Expr> {
    let open = |part| match arena.node(part) {
        Node::Cons(..) | Node::Empty(_) => members(arena, part),
        _ => vec![part],
    };
    match arena.node(expr) {
        Node::Lam(body) => vec![body],
        Node::App(left, right) | Node::Arrow(left, right) => [open(left), open(right)].concat(),
        _ => members(arena, expr),
    }
}

/// The roots and all that lies inside them, each with the number of places where it stands.
/// Parts come before wholes. Each place is taken from `room`; `None` if that runs out.
pub(crate) fn uses(arena: &Arena, roots: &[Expr], room: &mut u64) -> Option<BTreeMap<Expr, u64>> {
    let (mut uses, mut pending) = (BTreeMap::new(), roots.to_vec());
    while let Some(expr) = pending.pop() {
        let count = uses.entry(expr).or_insert(0);
        *count += 1;
        if *count == 1 {
            let parts = parts(arena, expr);
            *room = room.checked_sub(parts.len() as u64)?;
            pending.extend(parts);
        }
    }
    Some(uses)
}

/// The parts of an expression that a long statement names with `let`, in order.
pub(crate) fn named_parts(arena: &Arena, root: Expr, mut room: u64) -> Option<Vec<Expr>> {
    let (mut weights, mut named) = (BTreeMap::new(), Vec::new());
    for (expr, count) in uses(arena, &[root], &mut room)? {
        let mut weight = 1 + parts(arena, expr).iter().map(|p| weights[p]).sum::<u64>();
        if expr != root && (count > 1 && weight > WORTH_SHARING || weight > TOO_LARGE) {
            named.push(expr);
            weight = 1;
        }
        weights.insert(expr, weight);
    }
    Some(named)
}
