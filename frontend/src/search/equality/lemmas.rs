//! The earlier claims that a comparison may cite.

use super::Pair;
use crate::search::{Search, Trees};
use ohana_kernel::{Premise, Statement};

/// An earlier comparison, read in one direction.
#[derive(Clone, Copy)]
pub struct Lemma {
    pub step: Premise,
    pub sides: Pair,
    pub swapped: bool,
}

pub fn usable(search: &Search, trees: Trees) -> Vec<Lemma> {
    let mut lemmas = Vec::new();
    for &step in &search.lemmas {
        let (sides, directions) = match search.draft.fact(step).statement {
            Statement::Equal(mode, m, n) if mode == trees.mode => ([m, n], &[false, true][..]),
            Statement::Below(mode, m, n) if mode == trees.mode && trees.ordered => {
                ([m, n], &[false][..])
            }
            _ => continue,
        };
        lemmas.extend(directions.iter().map(|&swapped| Lemma {
            step,
            sides,
            swapped,
        }));
    }
    lemmas
}
