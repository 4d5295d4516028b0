//! The search for cyclic proofs (rule 7).

use super::{Search, Trees, reduction};
use crate::draft::Result;
use ohana_kernel::{Link, Premise, Rule};

/// A step that proves `trees`. It searches until the work runs out, or gives `None` when it has
/// nothing left to try.
pub fn prove(search: &mut Search, trees: Trees) -> Result<Option<Premise>> {
    let [left, right] = reduction::join(&mut search.draft, trees.sides, true)?;
    let proof = vec![Link::Reduce(Box::new((left, right))), Link::Same];
    Ok(Some(search.draft.step(
        true,
        trees.statement(),
        Rule::Cyclic(Vec::new(), proof),
    )))
}
