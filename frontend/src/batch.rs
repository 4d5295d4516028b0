//! Decides the claims of a file on all cores, with the same result as on one.
//!
//! Each claim is first tried alone. One that stays unknown is tried again, with the earlier claims
//! as lemmas, for as long as there are new ones. So no verdict depends on which thread ends first.

use crate::decide::{Decision, INTERNAL_ERROR, Settings, Verdict, decide};
use crate::diagnostic::Problem;
use crate::goal::Goal;
use ohana_kernel::{Proof, Statement};
use rayon::iter::{ParallelBridge, ParallelIterator};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// How many of the latest lemmas a claim is offered.
const LEMMAS: usize = 64;
/// The share of its budget that a claim gets again when it has lemmas.
const RETRY_SHARE: f64 = 0.25;

pub type Outcome = Result<Decision, Problem>;

/// Gives each claim's outcome to `report`, with its index, as soon as it is final.
pub fn decide_all(goals: &[Goal], settings: &Settings, report: impl Fn(usize, Outcome) + Sync) {
    let mut lemmas: BTreeMap<usize, Proof> = BTreeMap::new();
    let mut offered = vec![0; goals.len()];
    let mut unknown: Vec<Option<Decision>> = vec![None; goals.len()];
    let (mut pending, mut settings) = (Vec::from_iter(0..goals.len()), *settings);
    let retry = Settings {
        budget: settings.budget * RETRY_SHARE,
        ..settings
    };
    while !pending.is_empty() {
        let attempt = |index: usize| {
            let mut earlier = Vec::from_iter(
                lemmas
                    .range(..index)
                    .map(|lemma| lemma.1)
                    .rev()
                    .take(LEMMAS),
            );
            earlier.reverse();
            match decide(&goals[index], &earlier, &settings) {
                Ok(decision) if decision.verdict == Verdict::Unknown => {
                    (index, None, Some(decision))
                }
                outcome => {
                    let lemma = outcome.as_ref().ok().and_then(Decision::lemma).cloned();
                    report(index, outcome);
                    (index, lemma, None)
                }
            }
        };
        // The bridge hands the claims out in order, so the first verdicts come first.
        let results: Vec<_> = match pending.len() > 1 && has_threads() {
            true => pending.into_iter().par_bridge().map(attempt).collect(),
            false => pending.into_iter().map(attempt).collect(),
        };
        for (index, lemma, decision) in results {
            lemmas.extend(lemma.map(|lemma| (index, lemma)));
            // The first attempt had the larger budget, so it explains best, unless this one failed.
            let is_faulty =
                |latest: &Decision| latest.explanation.concat().contains(INTERNAL_ERROR);
            let first = unknown[index]
                .take()
                .filter(|_| !decision.as_ref().is_some_and(is_faulty));
            unknown[index] = decision.map(|latest| first.unwrap_or(latest));
        }
        let mut available = 0;
        pending = Vec::from_iter((0..goals.len()).filter(|&index| {
            let more = std::mem::replace(&mut offered[index], available) < available;
            available += usize::from(lemmas.contains_key(&index));
            more && unknown[index].is_some() && takes_lemmas(&goals[index])
        }));
        settings = retry;
    }
    for (index, decision) in unknown.into_iter().enumerate() {
        if let Some(decision) = decision {
            report(index, Ok(decision));
        }
    }
}

/// The decisions in order, or the first problem.
pub fn decide_each(goals: &[Goal], settings: &Settings) -> Result<Vec<Decision>, Problem> {
    let outcomes = Vec::from_iter(goals.iter().map(|_| OnceLock::new()));
    decide_all(goals, settings, |index, outcome| {
        drop(outcomes[index].set(outcome))
    });
    outcomes
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

fn takes_lemmas(goal: &Goal) -> bool {
    use Statement::{Chain, InTaylor, NormalForm};
    !matches!(
        goal.fact.statement,
        Chain(..) | InTaylor(..) | NormalForm(..)
    )
}

/// Starts the pool. False if the system gives no threads, as it may under a cap on memory.
pub fn has_threads() -> bool {
    static STARTED: OnceLock<bool> = OnceLock::new();
    // An error without a cause only says that the program has already started the pool itself.
    let start = || rayon::ThreadPoolBuilder::new().build_global();
    *STARTED.get_or_init(|| {
        start()
            .err()
            .is_none_or(|error| std::error::Error::source(&error).is_none())
    })
}
