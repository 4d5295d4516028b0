//! The search for closed families (rule 6). `docs/unsolvability.md` describes the strategies.
//!
//! Each attempt starts afresh, in an arena of its own. Callers come back with four times the work,
//! so that wastes a third at most, and a failure leaves nothing behind.

mod flow;
mod given;
mod members;
mod recurrence;
mod scratch;
mod shapes;
mod simplify;
mod unify;
mod walk;

use super::Search;
use crate::draft::{Draft, Result};
use crate::goal::Hint;
use given::Written;
use ohana_kernel::{Error, Expr, Family, Limit, Limits, Premise};
use scratch::Scratch;
use shapes::Shapes;
use simplify::Inside;
use walk::Walk;

/// The work that the first attempt gets at least, if there is so much.
const FIRST_SHARE: u64 = 600;
/// The work with which a flow analysis is worth starting.
const FLOW_SHARE: u64 = 4000;
/// The work that it takes to set up an arena.
const SETUP: u64 = 20;

#[derive(Clone, Copy, Debug)]
enum Strategy<'s> {
    Recurrence,
    Given(&'s [Premise], Written<'s>),
    Flow {
        /// The steps to take first.
        skip: u32,
        depth: u32,
        arguments: usize,
    },
}

enum Attempt {
    Proved(Premise),
    /// The strategy has nothing left to try.
    Failed,
    OutOfWork,
    OutOfMemory,
}

/// A step that proves `unsolvable term`, whose term may have loose indices. It searches until the
/// work runs out, or gives `None` when it has nothing left to try.
pub fn prove(search: &mut Search, term: Expr) -> Result<Option<Premise>> {
    let (draft, lemmas) = (&mut search.draft, &search.lemmas[..]);
    let work = draft.left.work;
    let hints = search.hints.iter().filter_map(|hint| match hint {
        Hint::Family { patterns, sorts } => Some(Written { patterns, sorts }),
        _ => None,
    });
    let mut given = Vec::from_iter(hints);
    if given.is_empty() && lemmas.iter().any(|&l| given::lemma(draft, l).is_some()) {
        given.push(Written::default());
    }
    for inside in [Inside::Nothing, Inside::Shrink, Inside::Normalise] {
        let least = FIRST_SHARE * u64::from(inside == Inside::Nothing);
        match Strategy::Recurrence.attempt(draft, term, inside, (work / 16).max(least))? {
            Attempt::Proved(premise) => return Ok(Some(premise)),
            // It has come to a variable, so the term is solvable.
            Attempt::Failed => return Ok(None),
            Attempt::OutOfWork | Attempt::OutOfMemory => {}
        }
        for &hint in &given {
            let (strategy, share) = (Strategy::Given(lemmas, hint), work / 8 / given.len() as u64);
            if let Attempt::Proved(premise) = strategy.attempt(draft, term, inside, share)? {
                return Ok(Some(premise));
            }
        }
    }
    let (mut open, mut share) = (flows(), (work / 256).max(FLOW_SHARE));
    while !open.is_empty() {
        for (strategy, inside) in std::mem::take(&mut open) {
            match strategy.attempt(draft, term, inside, share)? {
                Attempt::Proved(premise) => return Ok(Some(premise)),
                Attempt::OutOfWork => open.push((strategy, inside)),
                Attempt::Failed | Attempt::OutOfMemory => {}
            }
        }
        share = share.saturating_mul(4);
    }
    Ok(None)
}

/// The flow analyses, the coarse ones first.
fn flows() -> Vec<(Strategy<'static>, Inside)> {
    let mut flows = Vec::new();
    for depth in [1, 2, 3, 4, 6] {
        for skip in [0, 24] {
            for inside in [Inside::Nothing, Inside::Normalise] {
                for arguments in [1, 2, 3, 4, 6] {
                    let flow = Strategy::Flow {
                        skip,
                        depth,
                        arguments,
                    };
                    flows.push((flow, inside));
                }
            }
        }
    }
    flows
}

impl Strategy<'_> {
    /// Runs the strategy in an arena of its own, and charges the draft for the work.
    fn attempt(self, draft: &mut Draft, term: Expr, inside: Inside, share: u64) -> Result<Attempt> {
        draft.spend(SETUP, 0)?;
        let work = share.min(draft.left.work);
        let mut scratch = Scratch::new(Limits { work, ..draft.left });
        scratch.simplifier.inside = inside;
        let found = self.run(&mut scratch, draft, term);
        draft.spend(work - scratch.left.work, 0)?;
        match found {
            Ok(Some(family)) => scratch.export(family, draft, term).map(Attempt::Proved),
            Ok(None) => Ok(Attempt::Failed),
            Err(Error::Declined(Limit::Memory)) => Ok(Attempt::OutOfMemory),
            Err(Error::Declined(Limit::Work)) if work == share => Ok(Attempt::OutOfWork),
            Err(error) => Err(error),
        }
    }

    fn run(self, scratch: &mut Scratch, draft: &Draft, term: Expr) -> Result<Option<Family>> {
        let mut walk = Walk::enter(scratch, draft, term)?;
        match self {
            Strategy::Recurrence => recurrence::find(scratch, walk),
            Strategy::Given(lemmas, hint) => given::find(scratch, walk, draft, lemmas, hint),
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
