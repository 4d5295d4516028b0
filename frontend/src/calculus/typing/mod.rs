//! Multi-types: deciding a judgement, checking a derivation, and operations on derivations.
//!
//! The search for a derivation is complete, so it can tell that there is none. That is not yet a
//! refutation. The kernel has one only for the annotated rules and λI-terms, from an observation
//! of the tree, so the search for one takes turns with it.

mod events;
mod obstacle;
pub mod principal;
mod refutation;
mod search;
pub(crate) mod sets;
mod store;
pub mod transform;
mod written;

pub use obstacle::counted;

use super::derivation::Writer;
use super::observation::Observation;
use crate::diagnostic::abridge;
use crate::draft::{Draft, Result};
use crate::goal::Written;
use crate::search::head::FIRST_EFFORT;
use crate::search::{Search, Stop, rounds};
use obstacle::Obstacle;
use ohana_kernel::{Binding, Error, Expr, Failure, Limits};
use ohana_kernel::{
    Inference, Judgement, Kind, Node, Premise, Rule, Set, Statement, System, Variable,
};
use refutation::Answer;
use search::Outcome;
use sets::Solution;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub judgement: Judgement,
    pub inferences: Vec<Inference>,
}

impl Derivation {
    pub fn step(self, draft: &mut Draft) -> Premise {
        let statement = Statement::Typed(self.judgement);
        draft.step(true, statement, Rule::Derive(self.inferences))
    }

    /// Whether the kernel accepts it.
    pub fn is_valid(&self, draft: &mut Draft, limits: Limits) -> Result<bool> {
        let step = self.clone().step(draft);
        match ohana_kernel::check(&draft.export(step), limits) {
            Err(Failure::Tables(error) | Failure::Step(_, _, error)) => match error {
                Error::Rejected(_) => Ok(false),
                Error::Declined(_) => Err(error),
            },
            Ok(_) => Ok(true),
        }
    }
}

/// What a search has learnt about a judgement.
pub enum Finding {
    Derived(Derivation),
    /// This step denies it, with ∅ for each set that was left off.
    Refuted(Premise),
    /// It has no derivation, and no rule certifies that.
    Underivable,
    Unknown,
}

pub(super) fn decide(
    search: &mut Search,
    goal: &Judgement,
    written: &Written,
) -> std::result::Result<Option<Premise>, Stop> {
    Ok(match settle(search, goal, written)? {
        Finding::Derived(derivation) => Some(derivation.step(&mut search.draft)),
        Finding::Refuted(step) => Some(step),
        Finding::Underivable | Finding::Unknown => None,
    })
}

/// Checks the derivation that a claim has after `by`, or else searches.
pub fn settle(
    search: &mut Search,
    goal: &Judgement,
    written: &Written,
) -> std::result::Result<Finding, Stop> {
    Ok(match &written.derivation[..] {
        [] => find(search, goal, !written.blanks.is_empty())?,
        lines => Finding::Derived(written::check(&mut search.draft, goal, lines)?),
    })
}

/// The multisets of the first so many arrows of a type, and the rest of it.
fn after_arguments(
    draft: &mut Draft,
    mut ty: Expr,
    count: usize,
) -> Result<Option<(Vec<Expr>, Expr)>> {
    let mut domains = Vec::new();
    while let (true, Node::Arrow(domain, rest)) = (domains.len() < count, draft.node(ty)) {
        domains.push(domain);
        ty = rest;
    }
    draft.spend(1 + domains.len() as u64, 0)?;
    Ok((domains.len() == count).then_some((domains, ty)))
}

/// `∪ im Δ`
fn image(draft: &mut Draft, of: &Judgement) -> Result<Set> {
    let sets = of.environment.iter().map(|x| draft.free(x.types));
    let members = sets.flat_map(|set| draft.variables(set)).copied().collect();
    draft.set(members)
}

/// The condition on Δ, or on the rule (0), that a judgement fails whatever its subject does.
fn unmet_condition(draft: &mut Draft, goal: &Judgement) -> Result<Option<String>> {
    let names = goal.environment.iter().map(|x| Variable::Free(x.variable));
    let (domain, free) = (draft.set(names.collect())?, draft.free(goal.subject));
    let (image, writer) = (image(draft, goal)?, Writer::new(draft));
    let is_used = |x: &Binding| matches!(draft.node(x.types), Node::Cons(..));
    let set = |set| abridge(&writer.set(set));
    Ok(match draft.node(goal.result) {
        _ if domain != free => Some(format!(
            "the domain of Δ must be the free variables {}, and it is {}",
            set(free),
            set(domain)
        )),
        Node::Zero(_) if goal.environment.iter().any(is_used) => {
            Some("the type 0 needs an empty Γ".to_owned())
        }
        Node::Zero(own) if own != image => Some(format!(
            "the set of the type 0 must be the union of those in Δ, which is {}",
            set(image)
        )),
        _ => None,
    })
}

/// Searches for a derivation or a refutation, and explains in `search` why there is no derivation.
pub fn find(search: &mut Search, goal: &Judgement, has_blanks: bool) -> Result<Finding> {
    let mut seen = Observation::new(goal.subject);
    let is_term = search.draft.is(goal.subject, Kind::TERM);
    let refutable = goal.system == System::Annotated && is_term;
    let (sentence, refuted) = match unmet_condition(&mut search.draft, goal)? {
        Some(sentence) => (sentence, refutable),
        None if matches!(search.draft.node(goal.result), Node::Zero(_)) => {
            return Ok(Finding::Derived(Derivation {
                judgement: goal.clone(),
                inferences: vec![Inference::Zero],
            }));
        }
        None => {
            let mut race = Race::new(goal, has_blanks, refutable);
            let ended = race.run(search, &mut seen);
            let sentence = |obstacle: Obstacle| obstacle.sentence(&search.draft, goal.system);
            match (race.outcome, race.answer) {
                (Outcome::Derived(derivation), _) => return Ok(Finding::Derived(derivation)),
                (Outcome::Underivable(Obstacle::Sets), Answer::RuledOut(..)) if race.is_filled => {
                    (sentence(Obstacle::Sets), true)
                }
                (_, Answer::RuledOut(at, obstacle)) => {
                    (format!("{}, {}", seen.place(at), sentence(obstacle)), true)
                }
                (Outcome::Underivable(obstacle), _) => (sentence(obstacle), false),
                (Outcome::Blocked, _) => {
                    ended?;
                    if !seen.explain_blocked(search) {
                        let sentence = "the budget ran out before a derivation was found: try a larger --budget";
                        search.explanation.push(sentence.to_owned());
                    }
                    return Ok(Finding::Unknown);
                }
            }
        }
    };
    if refuted {
        let choice = if has_blanks {
            "whatever the sets left off, "
        } else {
            ""
        };
        search.explanation.push(format!("{choice}{sentence}"));
        let denied = Solution::default().judgement(&mut search.draft, goal)?;
        let step = search
            .draft
            .step(false, Statement::Typed(denied), seen.rule());
        return Ok(Finding::Refuted(step));
    }
    let limit = match goal.system {
        System::Printed => "no rule refutes a typing `in printed`",
        _ if !is_term => "no rule refutes a typing of a resource term",
        _ => "the rule that refutes a typing does not count the uses of a type",
    };
    search.explanation.extend([
        format!("the search shows that there is no derivation: {sentence}"),
        format!("that is not certified, since {limit}"),
    ]);
    Ok(Finding::Underivable)
}

/// The two searches, and what each has found.
struct Race<'g> {
    goal: &'g Judgement,
    has_blanks: bool,
    outcome: Outcome,
    answer: Answer,
    /// The answer is about the goal with ∅ for each set that was left off.
    is_filled: bool,
}

impl<'g> Race<'g> {
    fn new(goal: &'g Judgement, has_blanks: bool, refutable: bool) -> Self {
        Race {
            goal,
            has_blanks,
            outcome: Outcome::Blocked,
            answer: if refutable {
                Answer::Open
            } else {
                Answer::Admitted
            },
            is_filled: false,
        }
    }

    fn run(&mut self, search: &mut Search, seen: &mut Observation) -> Result<()> {
        let mut observed = self.goal.clone();
        // The observation is small beside the search, so that one gets all of each round.
        for share in rounds(search.draft.left.work / 8 * 7) {
            let effort = FIRST_EFFORT.max(share / 4);
            if matches!(self.outcome, Outcome::Blocked) {
                let derive = |s: &mut Search| search::derive(s, self.goal, self.has_blanks, effort);
                self.outcome = search.within(share, derive)?.unwrap_or(Outcome::Blocked);
            }
            match (&self.outcome, self.answer) {
                (Outcome::Derived(_), _) => break,
                // No one observation rules every choice out, so the certificate denies one choice.
                (Outcome::Underivable(Obstacle::Sets), Answer::Admitted)
                    if self.has_blanks && !self.is_filled =>
                {
                    observed = Solution::default().judgement(&mut search.draft, self.goal)?;
                    self.is_filled = true;
                    if search.draft.is(observed.subject, Kind::TERM) {
                        self.answer = Answer::Open;
                    }
                }
                (Outcome::Underivable(_), Answer::Admitted) => break,
                _ => {}
            }
            if self.answer == Answer::Open {
                let part = if matches!(self.outcome, Outcome::Blocked) {
                    share / 8
                } else {
                    share
                };
                let observe =
                    |s: &mut Search| refutation::observe(s, seen, &observed, effort.min(part / 2));
                self.answer = search.within(part, observe)?.unwrap_or(Answer::Open);
            }
            if matches!(self.answer, Answer::RuledOut(..)) {
                break;
            }
        }
        Ok(())
    }
}
