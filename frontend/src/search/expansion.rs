//! Carries a normal resource term t ∈ nf T(M) back to M itself, in one pass of a Krivine machine.
//!
//! The machine runs M along the nodes of t. Each of its states is one node of an s ∈ T(M) that
//! reduces to t, and also one rule of a derivation for M: a push is an application, a pop an
//! abstraction, a look-up an axiom. The uses of a closure are the members of its bag, and give its
//! multiset. They all come after it is made, so one backward pass builds s, or the types.

use crate::draft::{Draft, Result};
use ohana_kernel::{Binding, Error, Expr, Inference, Judgement, Name, Node, Set, SummandStep};
use ohana_kernel::{System, Turn, Variable};
use std::collections::BTreeMap;

/// What a normal resource term needs to become a derivation. Lists are in its preorder.
#[derive(Clone, Debug, Default)]
pub struct Decoration {
    /// Δ
    pub delta: BTreeMap<Name, Set>,
    /// The set of each binder.
    pub binders: Vec<Set>,
    /// The type of each `y t̄₁ … t̄ₖ`, with all its arguments.
    pub results: Vec<Expr>,
}

type Environment = Option<u32>;

/// What a variable stands for.
enum Origin {
    Argument(Expr, Environment),
    /// The binder of t with this number.
    Binder(usize),
    Free(Name),
}

struct Cell {
    origin: Origin,
    /// The state in which each use of an argument starts; each occurrence of anything else.
    uses: Vec<u32>,
}

#[derive(Clone, Copy)]
enum State {
    Push(u32),
    /// An abstraction, which takes an argument or is a binder of t.
    Pop(u32),
    /// An occurrence, which is the use of this number of an argument.
    LookUp(Expr, u32, u32),
    /// The head variable of the node of t with this number.
    Head(Expr, u32),
}

#[derive(Default)]
pub struct Expansion {
    states: Vec<State>,
    cells: Vec<Cell>,
    bindings: Vec<(u32, Environment)>,
    free: BTreeMap<Name, u32>,
    binders: usize,
    /// The arguments of each node of t, the last one first.
    arguments: Vec<Vec<u32>>,
    /// Each β-step: the way to its redex from the last one, and its argument.
    steps: Vec<(Vec<Turn>, u32)>,
}

/// A place in the resource term that is being reduced.
#[derive(Default)]
struct Position {
    depth: usize,
    /// The turns since the last β-step.
    turns: Vec<Turn>,
}

impl Position {
    /// Goes up, or down the spine, to this depth.
    fn reach(&mut self, depth: usize) {
        while self.depth > depth {
            if self.turns.pop_if(|turn| *turn != Turn::Up).is_none() {
                self.turns.push(Turn::Up);
            }
            self.depth -= 1;
        }
        self.descend(Turn::Left, depth - self.depth);
    }

    fn descend(&mut self, turn: Turn, times: usize) {
        self.turns.extend(std::iter::repeat_n(turn, times));
        self.depth += times;
    }
}

/// A member of a bag of t, and the argument that must give it.
struct Task {
    target: Expr,
    cell: u32,
    /// The depth of the node that has the bag, the applications above that bag, and the members
    /// before this one.
    place: (usize, usize, usize),
}

const MISMATCH: Error = Error::Rejected("the resource term must be in the normal Taylor expansion");

impl Expansion {
    /// Runs a λI-term without loose indices along a member of its normal Taylor expansion. If
    /// `normal` is not one, the result is an error, or a proof that the kernel rejects.
    pub fn new(draft: &mut Draft, term: Expr, normal: Expr) -> Result<Expansion> {
        let (mut run, mut position, mut tasks) =
            (Expansion::default(), Position::default(), Vec::new());
        run.node(draft, (term, None), normal, &mut position, &mut tasks)?;
        while let Some(Task {
            target,
            cell,
            place: (base, above, before),
        }) = tasks.pop()
        {
            draft.spend((above + before) as u64, tasks.len())?;
            position.reach(base);
            position.descend(Turn::Left, above);
            position.descend(Turn::Right, before + 1);
            position.descend(Turn::Left, 1);
            let closure = run.enter(cell).ok_or(MISMATCH)?;
            run.node(draft, closure, target, &mut position, &mut tasks)?;
        }
        Ok(run)
    }

    fn cell(&mut self, origin: Origin) -> u32 {
        self.cells.push(Cell {
            origin,
            uses: Vec::new(),
        });
        self.cells.len() as u32 - 1
    }

    /// Records that the next state uses the cell, and gives its closure if it has one.
    fn enter(&mut self, cell: u32) -> Option<(Expr, Environment)> {
        let cell = &mut self.cells[cell as usize];
        cell.uses.push(self.states.len() as u32);
        match cell.origin {
            Origin::Argument(term, environment) => Some((term, environment)),
            _ => None,
        }
    }

    fn look_up(&self, draft: &mut Draft, index: u32, environment: Environment) -> Result<u32> {
        draft.spend(index.into(), 0)?;
        let binding = |at: Environment| at.map(|at| self.bindings[at as usize]);
        let mut chain = std::iter::successors(binding(environment), |entry| binding(entry.1));
        chain
            .nth(index as usize)
            .map(|entry| entry.0)
            .ok_or(MISMATCH)
    }

    /// Runs a closure to its head variable, and queues the members of the bags of `target`.
    fn node(
        &mut self,
        draft: &mut Draft,
        closure: (Expr, Environment),
        target: Expr,
        position: &mut Position,
        tasks: &mut Vec<Task>,
    ) -> Result<()> {
        let ((mut term, mut environment), mut base, mut stack) =
            (closure, position.depth, Vec::new());
        let head = loop {
            draft.spend(1, 3 * self.states.len())?;
            match draft.node(term) {
                Node::App(function, argument) => {
                    let cell = self.cell(Origin::Argument(argument, environment));
                    self.states.push(State::Push(cell));
                    stack.push(cell);
                    term = function;
                }
                Node::Lam(body) => {
                    let cell = if let Some(cell) = stack.pop() {
                        position.reach(base + stack.len());
                        self.steps.push((std::mem::take(&mut position.turns), cell));
                        cell
                    } else {
                        (base, self.binders) = (base + 1, self.binders + 1);
                        self.cell(Origin::Binder(self.binders - 1))
                    };
                    self.states.push(State::Pop(cell));
                    self.bindings.push((cell, environment));
                    (term, environment) = (body, Some(self.bindings.len() as u32 - 1));
                }
                Node::Var(Variable::Bound(index)) => {
                    let cell = self.look_up(draft, index, environment)?;
                    let Cell {
                        origin: Origin::Argument(..),
                        uses,
                    } = &self.cells[cell as usize]
                    else {
                        break cell;
                    };
                    self.states
                        .push(State::LookUp(term, cell, uses.len() as u32));
                    (term, environment) = self.enter(cell).ok_or(MISMATCH)?;
                }
                Node::Var(Variable::Free(name)) => {
                    let known = self.free.get(&name).copied();
                    let cell = known.unwrap_or_else(|| self.cell(Origin::Free(name)));
                    self.free.insert(name, cell);
                    break cell;
                }
                _ => return Err(MISMATCH),
            }
        };
        self.enter(head);
        self.states
            .push(State::Head(term, self.arguments.len() as u32));
        position.reach(base);
        let bags = draft.spine(target).arguments;
        if bags.len() != stack.len() {
            return Err(MISMATCH);
        }
        for (above, (&bag, &cell)) in bags.iter().rev().zip(&stack).enumerate() {
            let task = |(before, target)| Task {
                target,
                cell,
                place: (base, above, before),
            };
            tasks.extend(draft.members(bag)?.into_iter().enumerate().rev().map(task));
        }
        self.arguments.push(stack);
        Ok(())
    }

    /// The states in the preorder of s, which is that of the derivation.
    fn preorder(&self) -> impl Iterator<Item = State> {
        let mut pending = vec![0];
        std::iter::from_fn(move || {
            let index = pending.pop()?;
            let state = self.states[index as usize];
            if let State::Push(cell) = state {
                pending.extend(self.cells[cell as usize].uses.iter().rev());
            }
            pending.extend(matches!(state, State::Push(_) | State::Pop(_)).then_some(index + 1));
            Some(state)
        })
    }

    /// What `made` holds for each use of a cell.
    fn of_uses(&self, cell: u32, made: &[Expr]) -> Vec<Expr> {
        self.cells[cell as usize]
            .uses
            .iter()
            .map(|&state| made[state as usize])
            .collect()
    }

    /// The s ∈ T(M), and its one-summand trace to t.
    pub fn resource(&self, draft: &mut Draft) -> Result<(Expr, Vec<SummandStep>)> {
        let mut terms = vec![Expr(0); self.states.len()];
        for (index, &state) in self.states.iter().enumerate().rev() {
            terms[index] = match state {
                State::LookUp(variable, ..) | State::Head(variable, _) => variable,
                State::Pop(_) => draft.lam(terms[index + 1])?,
                State::Push(cell) => {
                    let Origin::Argument(argument, _) = self.cells[cell as usize].origin else {
                        return Err(MISMATCH);
                    };
                    let memory = draft.free(argument);
                    let bag = draft.list(&self.of_uses(cell, &terms), memory)?;
                    draft.app(terms[index + 1], bag)?
                }
            };
        }
        // No step reorders the occurrences of a variable, so their order in s is the one to use.
        let mut permutations = vec![Vec::new(); self.cells.len()];
        for state in self.preorder() {
            if let State::LookUp(_, cell, position) = state {
                permutations[cell as usize].push(position);
            }
        }
        let step = |(path, cell): &(Vec<Turn>, u32)| SummandStep {
            path: path.clone(),
            permutation: std::mem::take(&mut permutations[*cell as usize]),
        };
        Ok((terms[0], self.steps.iter().map(step).collect()))
    }

    /// The decoration that forgets nothing: Δ gives each variable itself, each binder has a name
    /// of its own, and each node an atom of its own.
    pub fn principal(&self, draft: &mut Draft, term: Expr) -> Result<Decoration> {
        let mut decoration = Decoration::default();
        for name in draft.names_in(draft.free(term)) {
            decoration.delta.insert(name, draft.singleton(name)?);
        }
        for _ in 0..self.binders {
            let name = draft.fresh("z");
            decoration.binders.push(draft.singleton(name)?);
        }
        for _ in &self.arguments {
            let name = draft.fresh("a");
            decoration.results.push(draft.make(Node::Atom(name))?);
        }
        Ok(decoration)
    }

    /// The set that Δ gives to each cell.
    fn labels(&self, draft: &mut Draft, decoration: &Decoration) -> Result<Vec<Set>> {
        let delta = |name| decoration.delta.get(&name).copied().ok_or(MISMATCH);
        let mut labels: Vec<Set> = Vec::with_capacity(self.cells.len());
        for cell in &self.cells {
            let label = match cell.origin {
                Origin::Free(name) => delta(name)?,
                Origin::Binder(number) => *decoration.binders.get(number).ok_or(MISMATCH)?,
                Origin::Argument(term, environment) => {
                    let mut members = Vec::new();
                    for variable in draft.variables(draft.free(term)).to_vec() {
                        let part = match variable {
                            Variable::Free(name) => delta(name)?,
                            Variable::Bound(index) => {
                                labels[self.look_up(draft, index, environment)? as usize]
                            }
                        };
                        members.extend(draft.variables(part));
                    }
                    draft.set(members)?
                }
            };
            labels.push(label);
        }
        Ok(labels)
    }

    /// The judgement for M that the decorated t has, and its derivation in the annotated rules.
    pub fn derivation(
        &self,
        draft: &mut Draft,
        subject: Expr,
        decoration: &Decoration,
    ) -> Result<(Judgement, Vec<Inference>)> {
        let labels = self.labels(draft, decoration)?;
        let mut types = vec![Expr(0); self.states.len()];
        let arrow = |draft: &mut Draft, types: &[Expr], cell: u32, result| {
            let domain = draft.multiset(self.of_uses(cell, types), labels[cell as usize])?;
            draft.make(Node::Arrow(domain, result))
        };
        for (index, &state) in self.states.iter().enumerate().rev() {
            types[index] = match state {
                State::LookUp(..) => types[index + 1],
                State::Pop(cell) => arrow(draft, &types, cell, types[index + 1])?,
                State::Push(_) => match draft.node(types[index + 1]) {
                    Node::Arrow(_, result) => result,
                    _ => return Err(MISMATCH),
                },
                State::Head(_, node) => {
                    let result = *decoration.results.get(node as usize).ok_or(MISMATCH)?;
                    let mut arguments = self.arguments[node as usize].iter();
                    arguments.try_fold(result, |rest, &cell| arrow(draft, &types, cell, rest))?
                }
            };
        }
        let mut environment = Vec::new();
        for (&variable, &set) in &decoration.delta {
            let used = self
                .free
                .get(&variable)
                .map(|&cell| self.of_uses(cell, &types));
            let types = draft.multiset(used.unwrap_or_default(), set)?;
            environment.push(Binding { variable, types });
        }
        let inferences = self.preorder().map(|state| match state {
            State::Push(cell) => Inference::Apply(self.of_uses(cell, &types)),
            State::Pop(cell) => Inference::Abstract(labels[cell as usize]),
            State::LookUp(..) | State::Head(..) => Inference::Axiom,
        });
        let judgement = Judgement {
            system: System::Annotated,
            environment,
            subject,
            result: types[0],
        };
        Ok((judgement, inferences.collect()))
    }
}
