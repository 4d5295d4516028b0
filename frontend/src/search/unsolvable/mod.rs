//! The search for closed families (rule 6).

use super::Search;
use super::head::HeadReduction;
use crate::draft::Result;
use ohana_kernel::{Case, Descent, Expr, Family, Move, Node, Premise, Rule, Statement, Target};
use rustc_hash::FxHashMap;

/// A step that proves `unsolvable term`, whose term may have loose indices. It searches until the
/// work runs out, or gives `None` when it has nothing left to try.
pub fn prove(search: &mut Search, term: Expr) -> Result<Option<Premise>> {
    let draft = &mut search.draft;
    let (mut reduction, mut seen) = (HeadReduction::new(term), FxHashMap::default());
    loop {
        let (mut subterm, mut depth) = (reduction.term(draft)?, 0);
        while let Node::Lam(body) = draft.node(subterm) {
            (subterm, depth) = (body, depth + 1);
        }
        let state = (subterm, depth);
        while let Node::App(function, _) = draft.node(subterm) {
            if let Some(&(steps, start)) = seen.get(&subterm)
                && draft.reach(draft.free(subterm)) == 0
            {
                let descent = |steps: u64, depth| Descent {
                    trace: Vec::from_iter((steps > 0).then_some(Move::Head(steps))),
                    depth,
                    target: Target::Pattern(0),
                    values: Vec::new(),
                };
                let again = Case::Descend(descent(reduction.steps - steps, depth - start));
                let family = Family {
                    sorts: Vec::new(),
                    variables: Vec::new(),
                    members: Vec::new(),
                    patterns: vec![(subterm, vec![again])],
                    entry: descent(steps, start),
                };
                return Ok(Some(draft.step(
                    false,
                    Statement::Solvable(term),
                    Rule::Family(Box::new(family)),
                )));
            }
            (subterm, depth) = (function, depth + 1);
        }
        seen.insert(state.0, (reduction.steps, state.1));
        if !reduction.step(draft)? {
            return Ok(None);
        }
    }
}
