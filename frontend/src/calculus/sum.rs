//! Sums of resource terms in a form that can be compared and changed: each term has its bags
//! sorted, and its exact coefficient.

use crate::draft::{Draft, Result};
use ohana_kernel::{Error, Expr, Limit, Set, Sum, SumStep};
use std::collections::BTreeMap;

pub(super) const OVERFLOW: Error = Error::Declined(Limit::Coefficient);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Totals {
    pub memory: Set,
    /// No coefficient is 0.
    pub terms: BTreeMap<Expr, u128>,
}

impl Totals {
    /// `0_X`
    pub fn zero(memory: Set) -> Totals {
        let terms = BTreeMap::new();
        Totals { memory, terms }
    }

    pub fn of(draft: &mut Draft, sum: &Sum) -> Result<Totals> {
        let mut totals = Totals::zero(sum.memory);
        for &(coefficient, term) in &sum.summands {
            totals.add(draft.sort_bags(term)?, coefficient, 1)?;
        }
        Ok(totals)
    }

    pub fn sum(&self) -> Sum {
        Sum {
            memory: self.memory,
            summands: self.terms.iter().map(|(&term, &n)| (n, term)).collect(),
        }
    }

    /// The coefficient of a sorted term.
    pub fn count(&self, term: Expr) -> u128 {
        self.terms.get(&term).copied().unwrap_or(0)
    }

    /// Adds a sorted term, with the product of two positive numbers as its coefficient.
    pub fn add(&mut self, term: Expr, coefficient: u128, times: u128) -> Result<()> {
        let added = coefficient.checked_mul(times).ok_or(OVERFLOW)?;
        let total = self.count(term).checked_add(added).ok_or(OVERFLOW)?;
        self.terms.insert(term, total);
        Ok(())
    }

    /// Replaces each of so many copies of a sorted term by the same sum.
    pub fn replace(&mut self, term: Expr, copies: u128, by: &[(u128, Expr)]) -> Result<()> {
        let missing = Error::Rejected("a step must reduce copies that the sum has");
        match self.count(term).checked_sub(copies).ok_or(missing)? {
            0 => self.terms.remove(&term),
            rest => self.terms.insert(term, rest),
        };
        by.iter()
            .try_for_each(|&(coefficient, term)| self.add(term, coefficient, copies))
    }

    /// Takes one step, and gives what one copy of its summand became.
    pub fn step(&mut self, draft: &mut Draft, step: &SumStep) -> Result<Vec<(u128, Expr)>> {
        let reducts = draft.contract(step.summand, &step.path)?;
        self.replace(draft.sort_bags(step.summand)?, step.copies, &reducts)?;
        Ok(reducts)
    }
}

/// A resource term as a sum.
pub fn single(draft: &Draft, term: Expr) -> Sum {
    Sum {
        memory: draft.free(term),
        summands: vec![(1, term)],
    }
}
