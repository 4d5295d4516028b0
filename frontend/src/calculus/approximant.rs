//! Approximants with memory: the direct one, their order and joins, and App(M) up to a size.

use super::listing::{Bounds, Lister, Listing, effort};
use crate::draft::{Draft, Result, Spine, deeper};
use crate::search::Search;
use crate::search::head::Head;
use ohana_kernel::{Expr, Kind, Node, Variable};
use rustc_hash::FxHashMap;

/// `⊥_X`, for a term with the free variables X.
pub fn leaf(draft: &mut Draft, term: Expr) -> Result<Expr> {
    let set = draft.free(term);
    draft.make(Node::Bottom(set))
}

/// Rebuilds a head normal form with the images of its arguments, and gives `other` for any other term.
fn map_nodes(
    draft: &mut Draft,
    term: Expr,
    known: &mut FxHashMap<Expr, Expr>,
    other: &impl Fn(&mut Draft, Expr) -> Result<Expr>,
) -> Result<Expr> {
    draft.spend(1, known.len())?;
    if let Some(&image) = known.get(&term) {
        return Ok(image);
    } else if !draft.is(term, Kind::HEAD_NORMAL) {
        return other(draft, term);
    }
    let mut spine = draft.spine(term);
    for argument in &mut spine.arguments {
        *argument = deeper(|| map_nodes(draft, *argument, known, other))?;
    }
    let image = draft.assemble(&spine)?;
    known.insert(term, image);
    Ok(image)
}

/// `ω(M)`: what a term shows of its tree without a reduction.
pub fn direct(draft: &mut Draft, term: Expr) -> Result<Expr> {
    map_nodes(draft, term, &mut FxHashMap::default(), &leaf)
}

/// A λI-term whose tree is this approximant: `Ω x₁ … xₙ` stands for each leaf.
pub fn term_of(draft: &mut Draft, approximant: Expr) -> Result<Expr> {
    map_nodes(
        draft,
        approximant,
        &mut FxHashMap::default(),
        &|draft, leaf| {
            let x = draft.bound(0)?;
            let half = draft.app(x, x).and_then(|body| draft.lam(body))?;
            let mut term = draft.app(half, half)?;
            for variable in Vec::<Variable>::from(draft.variables(draft.free(leaf))) {
                let variable = draft.make(Node::Var(variable))?;
                term = draft.app(term, variable)?;
            }
            Ok(term)
        },
    )
}

/// `A ⊔ B`, if the two have an upper bound.
pub fn join(draft: &mut Draft, a: Expr, b: Expr) -> Result<Option<Expr>> {
    join_shared(draft, (a, b), &mut FxHashMap::default())
}

fn join_shared(
    draft: &mut Draft,
    (a, b): (Expr, Expr),
    known: &mut FxHashMap<(Expr, Expr), Expr>,
) -> Result<Option<Expr>> {
    draft.spend(1, known.len())?;
    match (draft.node(a), draft.node(b), known.get(&(a, b))) {
        _ if draft.free(a) != draft.free(b) => return Ok(None),
        (Node::Bottom(_), ..) => return Ok(Some(b)),
        (_, Node::Bottom(_), _) => return Ok(Some(a)),
        (.., Some(&join)) => return Ok(Some(join)),
        _ => {}
    }
    let (mut spine, other) = (draft.spine(a), draft.spine(b));
    if !spine.has_root_of(&other) {
        return Ok(None);
    }
    for (mine, theirs) in spine.arguments.iter_mut().zip(other.arguments) {
        match deeper(|| join_shared(draft, (*mine, theirs), known))? {
            Some(join) => *mine = join,
            None => return Ok(None),
        }
    }
    let join = draft.assemble(&spine)?;
    known.insert((a, b), join);
    Ok(Some(join))
}

/// `A ⊑ B`
pub fn is_below(draft: &mut Draft, a: Expr, b: Expr) -> Result<bool> {
    Ok(join(draft, a, b)? == Some(b))
}

impl Spine {
    /// The size of the node alone: its binders, its head and its applications.
    pub(super) fn weight(&self) -> usize {
        self.binders as usize + 1 + self.arguments.len()
    }

    pub(super) fn has_root_of(&self, other: &Spine) -> bool {
        (self.binders, self.head, self.arguments.len())
            == (other.binders, other.head, other.arguments.len())
    }
}

/// `App(M)`, as far as the bounds allow.
pub fn list(search: &mut Search, term: Expr, bounds: Bounds) -> Listing {
    below_tree(search, term, bounds, Lister::approximants())
}

/// What a lister finds below the approximants of a term.
pub(super) fn below_tree(
    search: &mut Search,
    term: Expr,
    bounds: Bounds,
    mut lister: Lister,
) -> Listing {
    let mut pruner = Pruner::new(effort(&search.draft));
    let mut listing = Listing::new(search, bounds, |search, size| {
        let top = pruner.prune(search, term, size)?;
        lister.list(&mut search.draft, top, size)
    });
    listing.is_unsure = pruner.is_unsure;
    listing
}

/// Cuts trees down to what an approximant of some size can reach.
pub(super) struct Pruner {
    effort: u64,
    known: FxHashMap<(Expr, usize), Expr>,
    /// Whether a leaf stands for a subterm that is neither solved nor proved unsolvable.
    pub is_unsure: bool,
}

impl Pruner {
    pub fn new(effort: u64) -> Pruner {
        Pruner {
            effort,
            known: FxHashMap::default(),
            is_unsure: false,
        }
    }

    /// The join of the approximants of a term that have at most this size.
    pub fn prune(&mut self, search: &mut Search, term: Expr, size: usize) -> Result<Expr> {
        search.draft.spend(1, self.known.len())?;
        if let Some(&known) = self.known.get(&(term, size)) {
            return Ok(known);
        }
        let mut pruned = leaf(&mut search.draft, term)?;
        match (size > 0)
            .then(|| search.head(term, self.effort))
            .transpose()?
        {
            Some(Head::Normal(solved)) => {
                let mut spine = search.draft.spine(solved.form);
                if let Some(rest) = size.checked_sub(spine.weight()) {
                    for argument in &mut spine.arguments {
                        *argument = deeper(|| self.prune(search, *argument, rest))?;
                    }
                    pruned = search.draft.assemble(&spine)?;
                }
            }
            head => self.is_unsure |= head == Some(Head::Unknown),
        }
        self.known.insert((term, size), pruned);
        Ok(pruned)
    }
}
