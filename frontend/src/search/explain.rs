//! Says where two trees differ, or how far they were seen to agree, as a person would.

use super::difference::{Difference, Place, Walk};
use super::head::{FIRST_EFFORT, Head};
use super::{Search, Trees};
use crate::diagnostic::abridge;
use crate::render::names::{self, Binders};
use ohana_kernel::{Expr, Limits, Mode};

/// How many stretches of a long path are told at each end.
const STRETCHES: usize = 4;

impl Search {
    /// The root of a head normal form that stands under so many binders.
    pub(crate) fn describe(&self, form: Expr, depth: u64) -> String {
        let spine = self.draft.spine(form);
        let root = Binders::new(&self.draft).root(&spine, depth);
        match spine.arguments.len() {
            0 => format!("`{root}` with no argument"),
            1 => format!("`{root}` with 1 argument"),
            count => format!("`{root}` with {count} arguments"),
        }
    }

    /// The way to a place in words, and the binders above it.
    fn directions(&self, place: &Place) -> (String, u64) {
        let (binders, mut depth) = (Binders::new(&self.draft), 0);
        let mut stretches: Vec<(String, u64)> = Vec::new();
        for passage in &place.path {
            let spine = self.draft.spine(passage.sides[0].form);
            let turn = format!(
                "argument {} of `{}`",
                passage.argument + 1,
                abridge(&binders.root(&spine, depth))
            );
            depth += u64::from(spine.binders);
            match stretches.last_mut() {
                Some((last, times)) if *last == turn => *times += 1,
                _ => stretches.push((turn, 1)),
            }
        }
        if stretches.len() > 2 * STRETCHES + 1 {
            let middle = STRETCHES..stretches.len() - STRETCHES;
            let skipped: u64 = stretches[middle.clone()]
                .iter()
                .map(|stretch| stretch.1)
                .sum();
            stretches.splice(middle, [(format!("{skipped} more levels"), 1)]);
        }
        let told = stretches.into_iter().map(|(turn, times)| match times {
            1 => turn,
            _ => format!("{turn} ({times} times)"),
        });
        let way = Vec::from_iter(told).join(", then ");
        let text = match place.path.len() {
            0 => "at the root".to_owned(),
            length => format!("at depth {length}: {way}"),
        };
        (text, depth)
    }

    /// Runs something that only serves the explanation, on a little work of its own.
    fn aside<T>(&mut self, look: impl FnOnce(&mut Search) -> T) -> T {
        let extra = Limits {
            work: 64 * FIRST_EFFORT,
            memory: 16 << 20,
        };
        let left = std::mem::replace(&mut self.draft.left, extra);
        let result = look(self);
        self.draft.left = left;
        result
    }

    pub(super) fn explain_difference(&mut self, trees: Trees, difference: &Difference) {
        let (way, depth) = self.directions(&difference.place);
        let what = if difference.heads.is_some() {
            ""
        } else {
            " in their free variables"
        };
        self.explanation
            .push(format!("the trees differ{what} {way}"));
        for (side, term) in ["left: ", "right:"].into_iter().zip(difference.place.sides) {
            let head = self.aside(|search| search.head(term, FIRST_EFFORT));
            let set = abridge(&Binders::new(&self.draft).set(self.draft.free(term), depth));
            let has = match (head.unwrap_or(Head::Unknown), trees.mode) {
                (Head::Unsolvable(_), Mode::Ohana) => format!("`_|_{set}`, an unsolvable term"),
                (Head::Unsolvable(_), Mode::Bohm) => "`_|_`, an unsolvable term".to_owned(),
                (Head::Normal(solved), _) if difference.heads.is_some() => {
                    self.describe(solved.form, depth)
                }
                (Head::Normal(solved), _) => format!(
                    "{}, which remembers {set}",
                    self.describe(solved.form, depth)
                ),
                (Head::Unknown, _) => format!("a subtree that remembers {set}"),
            };
            self.explanation.push(format!("{side} {}", abridge(&has)));
        }
    }

    pub(super) fn explain_unknown(&mut self, walk: &Walk) {
        let obstacle = walk.obstacle();
        let depths = [
            walk.frontier(),
            obstacle.as_ref().map(|place| place.path.len() as u64),
        ];
        self.explanation
            .push(match depths.into_iter().flatten().min() {
                Some(0) => "the trees were not seen to agree even at the root".to_owned(),
                Some(depth) => format!("the trees agree above depth {depth}"),
                None => {
                    "the trees were seen to agree everywhere, but no proof fitted in the budget"
                        .to_owned()
                }
            });
        let Some(place) = obstacle else {
            let advice = "no cyclic proof was found: try a larger --budget, prove a more general equation as an earlier claim, or add `hint A == B`";
            return self.explanation.push(advice.to_owned());
        };
        let (way, depth) = self.directions(&place);
        for (side, term) in ["left", "right"].into_iter().zip(place.sides) {
            if self
                .aside(|search| search.head(term, 1))
                .is_ok_and(|head| head != Head::Unknown)
            {
                continue;
            }
            let text = self.aside(|search| names::open(&mut search.draft, term, depth));
            let text = abridge(&text);
            let steps = self.steps_taken(term);
            self.explanation.push(format!("blocked on the {side} {way}: `{text}` has no head normal form in {steps} steps, and is not proved unsolvable"));
        }
        let advice = "try a larger --budget, prove that subterm `unsolvable` as an earlier claim, or add `hint unsolvable` with patterns that recur";
        self.explanation.push(advice.to_owned());
    }
}
