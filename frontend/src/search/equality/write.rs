//! Turns the proved part of the graph into a block of equations and the links of the claim.

use super::Pair;
use super::graph::{How, Id, Role};
use super::lemmas::Rewrite;
use super::prover::Prover;
use crate::draft::{Result, deeper};
use crate::search::Trees;
use ohana_kernel::{Equation, Instance, Link, Move, Node, Premise, Rule, Turn};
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
    /// The step for a vertex that is proved.
    pub(super) fn write(&mut self, root: Id) -> Result<Premise> {
        if let Some(&step) = self.written.get(&root) {
            return Ok(step);
        }
        self.search.draft.spend(self.graph.size() as u64, 0)?;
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
        let step = self.step(
            self.graph.vertices[root].sides,
            Rule::Cyclic(equations, links),
        );
        self.written.insert(root, step);
        Ok(step)
    }

    fn step(&mut self, sides: Pair, rule: Rule) -> Premise {
        let statement = Trees {
            sides,
            ..self.trees
        }
        .statement();
        self.search.draft.step(true, statement, rule)
    }

    /// The step that chains a rewriting of one side with the proof of what is left.
    fn chain(&mut self, sides: Pair, rewrite: Rewrite, parts: &[Id]) -> Result<Premise> {
        let (side, mut steps) = (rewrite.side, [0, 0]);
        steps[side] = rewrite.steps;
        let (mut links, mut later) = (Vec::from_iter(head_steps(steps)), 0);
        for (term, turn) in rewrite.path {
            match (self.search.draft.node(term), turn) {
                (Node::Lam(_), _) => links.push(Link::Abstract),
                (_, Turn::Left) => {
                    links.push(Link::Apply);
                    later += 1;
                }
                _ => links.extend([Link::Apply, Link::Same]),
            }
        }
        let lemma = match rewrite.lemma.step {
            Some(step) => step,
            None => self.write(parts[1])?,
        };
        later += rewrite.instance.values.len();
        links.push(Link::Lemma(lemma, Box::new(rewrite.instance)));
        links.extend(std::iter::repeat_n(Link::Same, later));
        let mut rewritten = sides;
        rewritten[1 - side] = self.graph.vertices[parts[0]].sides[side];
        let mut chain = [self.write(parts[0])?; 2];
        chain[side] = self.step(rewritten, Rule::Cyclic(Vec::new(), links));
        Ok(self.step(sides, Rule::Transitive(chain[0], chain[1])))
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
                How::Rewrite(rewrite) => {
                    let (sides, rewrite, parts) = (vertex.sides, *rewrite.clone(), parts.to_vec());
                    let step = deeper(|| self.chain(sides, rewrite, &parts))?;
                    links.push(Link::Lemma(step, Box::new(instance(Vec::new()))));
                    continue;
                }
            }
            pending.extend(parts.iter().rev().map(|&part| (part, guarded)));
        }
        Ok(links)
    }
}
