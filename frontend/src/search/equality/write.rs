//! Turns the proved part of the graph into a block of equations and the links of the claim.

use super::graph::{How, Id, Role};
use super::prover::Prover;
use crate::draft::Result;
use ohana_kernel::{Equation, Instance, Link, Move, Premise, Rule};
use rustc_hash::FxHashMap;

/// The equations that are cited so far.
struct Block {
    ids: Vec<Id>,
    indices: FxHashMap<Id, u32>,
    /// How many times each vertex is needed.
    uses: Vec<u32>,
}

impl Block {
    fn assume(&mut self, id: Id, instance: Instance) -> Link {
        let index = *self.indices.entry(id).or_insert_with(|| {
            self.ids.push(id);
            self.ids.len() as u32 - 1
        });
        Link::Assume(index, Box::new(instance))
    }
}

fn head_steps(steps: [u64; 2]) -> Option<Link> {
    let traces = steps.map(|count| Vec::from_iter((count > 0).then_some(Move::Head(count))));
    (steps != [0, 0]).then(|| Link::Reduce(Box::new(traces.into())))
}

impl Prover<'_> {
    /// The step for the claim, if its vertex is proved.
    pub(super) fn write(&mut self, root: Id) -> Result<Option<Premise>> {
        if self.graph.proof(root).is_none() {
            return Ok(None);
        }
        let mut block = Block {
            ids: Vec::new(),
            indices: FxHashMap::default(),
            uses: self.uses(root),
        };
        let (links, mut equations) = (self.links(&mut block, root, true)?, Vec::new());
        while let Some(&id) = block.ids.get(equations.len()) {
            let sides @ [left, right] = self.graph.vertices[id].sides;
            equations.push(Equation {
                left,
                right,
                passive: self.variables.declared(&mut self.search.draft, sides)?,
                proof: self.links(&mut block, id, false)?,
            });
        }
        let (statement, rule) = (self.trees.statement(), Rule::Cyclic(equations, links));
        Ok(Some(self.search.draft.step(true, statement, rule)))
    }

    /// A goal is written out wherever it is needed, so each of its parts counts as shared.
    fn uses(&self, root: Id) -> Vec<u32> {
        let (mut uses, mut pending) = (vec![0; self.graph.vertices.len()], vec![root]);
        while let Some(id) = pending.pop() {
            uses[id] += 1;
            let is_goal = self.graph.vertices[id].role == Role::Goal;
            if uses[id] <= 1 + u32::from(is_goal) {
                pending.extend(self.graph.proof(id).iter().flat_map(|way| &way.parts));
            }
        }
        uses
    }

    /// The proof of a vertex. An equation that is needed only once is proved on the spot.
    fn links(&mut self, block: &mut Block, root: Id, guarded: bool) -> Result<Vec<Link>> {
        let (mut links, mut pending) = (Vec::new(), vec![(root, guarded)]);
        let instance = |values| Instance {
            swapped: false,
            values,
        };
        while let Some((id, mut guarded)) = pending.pop() {
            let draft = &mut self.search.draft;
            draft.spend(1, links.len())?;
            let vertex = &self.graph.vertices[id];
            let way = self.graph.proof(id).expect("a proof has proved parts");
            let mut parts = &way.parts[..];
            let shared = vertex.role == Role::Equation && block.uses[id] > 1;
            match &way.how {
                _ if guarded && shared && !parts.is_empty() => {
                    links.push(block.assume(id, instance(Vec::new())));
                    continue;
                }
                How::Same(steps) => {
                    links.extend(head_steps(*steps).into_iter().chain([Link::Same]))
                }
                How::Bottom(left, right) => links.push(Link::Bottom(*left, *right)),
                How::Itself => {}
                How::Shrink => {
                    let [m, n] = vertex.sides.map(|side| self.shrinker.trace(draft, side));
                    links.push(Link::Reduce(Box::new((m?, n?))));
                }
                How::Apply(steps) => {
                    links.extend(head_steps(*steps).into_iter().chain([Link::Apply]));
                    guarded = true;
                }
                How::Abstract(steps, name) => {
                    let binder = draft.bound(0)?;
                    let body = block.assume(parts[0], instance(vec![(*name, binder, binder)]));
                    links.extend(head_steps(*steps));
                    links.extend([Link::Abstract, body, Link::Same]);
                    continue;
                }
                How::Assume(instance) => {
                    links.push(block.assume(parts[0], *instance.clone()));
                    parts = &parts[1..];
                }
                How::Lemma(step, instance) => links.push(Link::Lemma(*step, instance.clone())),
            }
            pending.extend(parts.iter().rev().map(|&part| (part, guarded)));
        }
        Ok(links)
    }
}
