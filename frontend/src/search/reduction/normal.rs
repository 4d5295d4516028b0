//! Two ways to a normal form. Normalising arguments first shares the work on them, which can save
//! an exponential. The kernel's machine is the fastest way through a long reduction.

use super::extend;
use crate::draft::{Draft, Result, deeper};
use ohana_kernel::{Expr, Kind, Move, Trace, Turn};

/// A step of the machine costs this much less time than one of substitution.
const MACHINE_DISCOUNT: u64 = 6;

/// The normal form, by contracting each head redex once its argument is normal.
fn eagerly(draft: &mut Draft, mut term: Expr, trace: &mut Trace) -> Result<Expr> {
    let inside = |draft: &mut Draft, trace: &mut Trace, path: &[Turn], part| {
        path.iter().for_each(|&turn| extend(trace, Move::Go(turn)));
        let normal = deeper(|| eagerly(draft, part, trace))?;
        path.iter().for_each(|_| extend(trace, Move::Go(Turn::Up)));
        Result::Ok(normal)
    };
    while !draft.is(term, Kind::NORMAL) {
        let mut spine = draft.spine(term);
        let count = spine.arguments.len();
        let is_redex = !draft.is(term, Kind::HEAD_NORMAL);
        for position in 0..if is_redex { 1 } else { count } {
            let mut path = vec![Turn::Left; spine.binders as usize + count - 1 - position];
            path.push(Turn::Right);
            draft.spend(path.len() as u64, 0)?;
            spine.arguments[position] = inside(draft, trace, &path, spine.arguments[position])?;
        }
        term = draft.assemble(&spine)?;
        if is_redex {
            extend(trace, Move::Head(1));
            term = draft.head_steps(term, 1)?;
        }
    }
    Ok(term)
}

/// What is known of the normal form of one side: a trace to it, and the term.
pub type Normal = Option<(Trace, Expr)>;

/// One turn at the normal form of a term.
pub fn normalise(draft: &mut Draft, term: Expr, share: u64, eager: bool) -> Result<Normal> {
    let mut trace = Vec::new();
    if draft.is(term, Kind::NORMAL) || eager {
        let normal = draft.within(share, |draft| eagerly(draft, term, &mut trace))?;
        return Ok(normal.map(|normal| (trace, normal)));
    }
    let (before, given) = (draft.left.work, share.saturating_mul(MACHINE_DISCOUNT));
    draft.left.work = given;
    let normal = draft.normalise(term).ok();
    draft.left.work = before.saturating_sub((given - draft.left.work) / MACHINE_DISCOUNT);
    Ok(normal.map(|normal| (vec![Move::Normalise], normal)))
}
