//! The search for closed families (rule 6). `docs/unsolvability.md` describes the strategies.

mod flow;
mod recurrence;
mod scratch;
mod shapes;
mod simplify;
mod unify;
mod walk;

use super::Search;
use crate::draft::Result;
use ohana_kernel::{Error, Expr, Family, Limit, Limits, Premise};
use scratch::Scratch;
use shapes::Shapes;
use simplify::Inside;
use walk::Walk;

/// The work below which an attempt is not worth starting.
const LEAST_SHARE: u64 = 600;

#[derive(Clone, Copy, Debug)]
enum Strategy {
    Recurrence,
    Flow {
        skip: u32,
        depth: u32,
        arguments: usize,
    },
}

enum Attempt {
    Proved(Premise),
    Failed,
    /// More work may still help.
    Unfinished,
}

/// A step that proves `unsolvable term`, whose term may have loose indices. It searches until the
/// work runs out, or gives `None` when it has nothing left to try.
pub fn prove(search: &mut Search, term: Expr) -> Result<Option<Premise>> {
    let work = search.draft.left.work;
    let recurrences = [
        (Inside::Nothing, (work / 16).max(LEAST_SHARE)),
        (Inside::Shrink, work / 16),
        (Inside::Normalise, work / 16),
    ];
    for (inside, share) in recurrences {
        match attempt(search, term, Strategy::Recurrence, inside, share)? {
            Attempt::Proved(premise) => return Ok(Some(premise)),
            Attempt::Failed => return Ok(None),
            Attempt::Unfinished => {}
        }
    }
    let mut open = Vec::new();
    for depth in [1, 2, 3, 4, 6] {
        for skip in [0, 24] {
            for inside in [Inside::Nothing, Inside::Normalise] {
                for arguments in [1, 2, 3, 4, 6] {
                    let flow = Strategy::Flow {
                        skip,
                        depth,
                        arguments,
                    };
                    open.push((flow, inside));
                }
            }
        }
    }
    let mut share = (work / 256).max(8 * LEAST_SHARE);
    while !open.is_empty() {
        for (strategy, inside) in std::mem::take(&mut open) {
            match attempt(search, term, strategy, inside, share)? {
                Attempt::Proved(premise) => return Ok(Some(premise)),
                Attempt::Failed => {}
                Attempt::Unfinished => open.push((strategy, inside)),
            }
        }
        share = share.saturating_mul(4);
    }
    Ok(None)
}

/// Runs one strategy in an arena of its own, and charges the draft for the work.
fn attempt(
    search: &mut Search,
    term: Expr,
    strategy: Strategy,
    inside: Inside,
    share: u64,
) -> Result<Attempt> {
    let draft = &mut search.draft;
    let work = share.min(draft.left.work);
    let mut scratch = Scratch::new(Limits { work, ..draft.left });
    scratch.simplifier.inside = inside;
    let walk = Walk::enter(&mut scratch, draft, term);
    let found = walk.and_then(|walk| strategy.run(&mut scratch, walk));
    draft.spend(work - scratch.left.work, 0)?;
    match found {
        Ok(Some(family)) => scratch.export(family, draft, term).map(Attempt::Proved),
        Ok(None) | Err(Error::Declined(Limit::Memory)) => Ok(Attempt::Failed),
        Err(Error::Declined(Limit::Work)) if work == share => Ok(Attempt::Unfinished),
        Err(error) => Err(error),
    }
}

impl Strategy {
    fn run(self, scratch: &mut Scratch, mut walk: Walk) -> Result<Option<Family>> {
        match self {
            Strategy::Recurrence => recurrence::find(scratch, walk),
            Strategy::Flow {
                skip,
                depth,
                arguments,
            } => {
                for _ in 0..skip {
                    walk.step(scratch)?;
                    walk.simplify(scratch)?;
                }
                flow::find(scratch, walk, Shapes::new(depth), arguments)
            }
        }
    }
}
