//! Finds the shapes in `nf T(M)` with a Krivine machine, which contracts no β-redex.
//!
//! A run of the machine is a resource term: each push is a bag, with one member for each look-up
//! of its closure. So this side of the commutation theorem owes nothing to the head reduction that
//! computes the tree.

use super::derivation::gather;
use crate::draft::{Draft, Result, Spine, deeper};
use ohana_kernel::{Error, Expr, Node, Set, Variable};
use std::ops::Range;

/// A list of cells, by the position of the first.
type Environment = Option<usize>;

/// What a variable stands for. In this file, `Variable::Bound` in a set counts from the root.
#[derive(Clone, Copy)]
struct Cell {
    /// `None` for a binder of the result.
    closure: Option<(Expr, Environment)>,
    free: Set,
    rest: Environment,
}

/// Where a run ends: binders, a head variable, and the positions of its arguments.
type Root = (u32, Expr, Range<usize>);

struct Position {
    closure: (Expr, Environment),
    depth: u32,
    /// `Some(None)` if the run did not end.
    root: Option<Option<Root>>,
}

pub struct Machine {
    effort: u64,
    cells: Vec<Cell>,
    positions: Vec<Position>,
    /// Whether some run did not end.
    pub has_stalled: bool,
}

impl Machine {
    pub fn new(term: Expr, effort: u64) -> Machine {
        let mut machine = Machine {
            effort,
            cells: Vec::new(),
            positions: Vec::new(),
            has_stalled: false,
        };
        machine.add((term, None), 0);
        machine
    }

    fn add(&mut self, closure: (Expr, Environment), depth: u32) {
        let root = None;
        self.positions.push(Position {
            closure,
            depth,
            root,
        });
    }

    fn look_up(&self, draft: &mut Draft, index: u32, environment: Environment) -> Result<Cell> {
        draft.spend(index.into(), 0)?;
        let cell = |at: Environment| at.map(|at| self.cells[at]);
        let mut cells = std::iter::successors(cell(environment), |last| cell(last.rest));
        cells
            .nth(index as usize)
            .ok_or(Error::Rejected("an index must have its binder"))
    }

    fn free(&self, draft: &mut Draft, (term, environment): (Expr, Environment)) -> Result<Set> {
        gather(draft, term, |draft, variable| match variable {
            Variable::Bound(index) => Ok(self.look_up(draft, index, environment)?.free),
            name => draft.set(vec![name]),
        })
    }

    fn run(&mut self, draft: &mut Draft, at: usize) -> Result<Root> {
        let Position {
            closure: (mut term, mut environment),
            depth: start,
            ..
        } = self.positions[at];
        let (mut stack, mut depth) = (Vec::new(), start);
        let head = loop {
            draft.spend(
                1,
                stack.len() + 2 * (self.cells.len() + self.positions.len()),
            )?;
            match draft.node(term) {
                Node::App(function, argument) => {
                    stack.push((argument, environment));
                    term = function;
                }
                Node::Lam(body) => {
                    let (closure, rest) = (stack.pop(), environment);
                    let free = match closure {
                        Some(closure) => self.free(draft, closure)?,
                        None => draft.set(vec![Variable::Bound(depth)])?,
                    };
                    depth += u32::from(closure.is_none());
                    self.cells.push(Cell {
                        closure,
                        free,
                        rest,
                    });
                    (term, environment) = (body, Some(self.cells.len() - 1));
                }
                Node::Var(Variable::Bound(index)) => {
                    match self.look_up(draft, index, environment)? {
                        Cell {
                            closure: Some(closure),
                            ..
                        } => (term, environment) = closure,
                        Cell { free, .. } => {
                            let binder = as_index(draft.variables(free)[0], depth);
                            break draft.make(Node::Var(binder))?;
                        }
                    }
                }
                _ => break term,
            }
        };
        let first = self.positions.len();
        stack
            .into_iter()
            .rev()
            .for_each(|closure| self.add(closure, depth));
        Ok((depth - start, head, first..self.positions.len()))
    }

    /// An approximant whose Taylor expansion has the results of all runs, up to this size.
    pub fn shapes(&mut self, draft: &mut Draft, size: usize) -> Result<Expr> {
        self.shapes_at(draft, 0, size)
    }

    fn shapes_at(&mut self, draft: &mut Draft, at: usize, size: usize) -> Result<Expr> {
        if size > 0 && self.positions[at].root.is_none() {
            let cells = self.cells.len();
            let root = draft.within(self.effort, |draft| self.run(draft, at))?;
            if root.is_none() {
                self.cells.truncate(cells);
                self.has_stalled = true;
            }
            self.positions[at].root = Some(root);
        }
        if let Some(Some((binders, head, below))) = self.positions[at].root.clone()
            && let Some(rest) = size.checked_sub(binders as usize + 1 + below.len())
        {
            let arguments = below.map(|at| deeper(|| self.shapes_at(draft, at, rest)));
            let arguments = arguments.collect::<Result<_>>()?;
            return draft.assemble(&Spine {
                binders,
                head,
                arguments,
            });
        }
        let Position { closure, depth, .. } = self.positions[at];
        let levels = self.free(draft, closure)?;
        let indices = draft
            .variables(levels)
            .iter()
            .map(|&x| as_index(x, depth))
            .collect();
        let set = draft.set(indices)?;
        draft.make(Node::Bottom(set))
    }
}

fn as_index(variable: Variable, depth: u32) -> Variable {
    match variable {
        Variable::Bound(level) => Variable::Bound(depth - 1 - level),
        name => name,
    }
}
