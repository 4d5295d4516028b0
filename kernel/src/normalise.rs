//! The normal form of a λ-term, by a call-by-need environment machine.
//!
//! Normal forms are unique, so the rule does not depend on this strategy. The machine is here
//! because it is some twenty times faster than substitution.

use crate::error::Result;
use crate::{Arena, Expr, Node, Variable};

/// An index into [`Machine::cells`].
#[derive(Clone, Copy)]
struct Thunk(u32);

/// An index into [`Machine::bindings`].
#[derive(Clone, Copy)]
struct Environment(u32);

/// What a thunk stands for. It is only ever replaced by a reduct.
#[derive(Clone, Copy)]
enum Cell {
    /// A term whose loose indices are given by the environment.
    Closure(Expr, Environment),
    /// The variable of the binder that has this many binders above it in the result.
    Level(u32),
    /// An application whose function is stuck on a variable.
    Stuck(Thunk, Thunk),
}

/// What waits for a weak head normal form.
enum Frame {
    Argument(Thunk),
    Update(Thunk),
}

/// What waits for a normal form.
enum Task {
    Abstract,
    /// The argument of a stuck application, while its function is read.
    ReadArgument(Thunk),
    /// The normal function of a stuck application, while its argument is read.
    Apply(Expr),
}

struct Machine<'a> {
    arena: &'a mut Arena,
    cells: Vec<Cell>,
    /// Linked lists: the value of index 0, and the environment of the other indices.
    bindings: Vec<(Thunk, Environment)>,
    frames: Vec<Frame>,
}

impl Arena {
    /// The β-normal form of a λ-term. If there is none, a limit is reached.
    pub fn normalise(&mut self, term: Expr) -> Result<Expr> {
        let loose = self.reach(self.free(term));
        self.spend(loose, usize::try_from(loose).unwrap_or(usize::MAX))?;
        let mut machine = Machine {
            arena: self,
            cells: Vec::new(),
            bindings: Vec::new(),
            frames: Vec::new(),
        };
        // No index reaches the end of an environment, so what stands for the end is never read.
        let mut environment = Environment(0);
        for level in 0..loose as u32 {
            let variable = machine.store(Cell::Level(level));
            environment = machine.bind(variable, environment);
        }
        let start = machine.store(Cell::Closure(term, environment));
        machine.read(start, loose as u32)
    }
}

impl Machine<'_> {
    /// `spend` keeps every length below 2³¹, so the indices below are exact.
    fn tick(&mut self, work: u64, tasks: usize) -> Result<()> {
        let pending = self.cells.len() + self.bindings.len() + self.frames.len();
        self.arena.spend(work, pending + tasks)
    }

    fn store(&mut self, cell: Cell) -> Thunk {
        self.cells.push(cell);
        Thunk(self.cells.len() as u32 - 1)
    }

    fn bind(&mut self, value: Thunk, rest: Environment) -> Environment {
        self.bindings.push((value, rest));
        Environment(self.bindings.len() as u32 - 1)
    }

    /// A thunk for a term: the one in the environment, if the term is an index.
    fn delay(&mut self, term: Expr, mut environment: Environment) -> Result<Thunk> {
        let Node::Var(Variable::Bound(index)) = self.arena.node(term) else {
            return Ok(self.store(Cell::Closure(term, environment)));
        };
        self.arena.spend(index.into(), 0)?;
        for _ in 0..index {
            environment = self.bindings[environment.0 as usize].1;
        }
        Ok(self.bindings[environment.0 as usize].0)
    }

    /// Starts to evaluate a thunk, which is to be updated if it holds an application.
    fn enter(&mut self, thunk: Thunk) -> Cell {
        let cell = self.cells[thunk.0 as usize];
        if matches!(cell, Cell::Closure(term, _) if matches!(self.arena.node(term), Node::App(..)))
        {
            self.frames.push(Frame::Update(thunk));
        }
        cell
    }

    /// The weak head normal form of a thunk.
    fn force(&mut self, thunk: Thunk) -> Result<Cell> {
        let mut cell = self.enter(thunk);
        loop {
            self.tick(1, 0)?;
            let mut abstraction = None;
            if let Cell::Closure(term, environment) = cell {
                match self.arena.node(term) {
                    Node::App(function, argument) => {
                        let argument = self.delay(argument, environment)?;
                        self.frames.push(Frame::Argument(argument));
                        cell = Cell::Closure(function, environment);
                        continue;
                    }
                    Node::Var(Variable::Bound(_)) => {
                        let value = self.delay(term, environment)?;
                        cell = self.enter(value);
                        continue;
                    }
                    Node::Lam(body) => abstraction = Some((body, environment)),
                    _ => {}
                }
            }
            match (self.frames.pop(), abstraction) {
                (None, _) => return Ok(cell),
                (Some(Frame::Update(thunk)), _) => self.cells[thunk.0 as usize] = cell,
                (Some(Frame::Argument(argument)), Some((body, environment))) => {
                    cell = Cell::Closure(body, self.bind(argument, environment));
                }
                (Some(Frame::Argument(argument)), None) => {
                    cell = Cell::Stuck(self.store(cell), argument);
                }
            }
        }
    }

    /// The normal form of a thunk, under `depth` binders.
    fn read(&mut self, mut thunk: Thunk, mut depth: u32) -> Result<Expr> {
        let mut tasks = Vec::new();
        loop {
            self.tick(1, tasks.len())?;
            let mut term = match self.force(thunk)? {
                Cell::Stuck(function, argument) => {
                    tasks.push(Task::ReadArgument(argument));
                    thunk = function;
                    continue;
                }
                Cell::Level(level) => {
                    let index = Variable::Bound(depth - 1 - level);
                    self.arena.make(Node::Var(index))?
                }
                Cell::Closure(term, environment) => match self.arena.node(term) {
                    Node::Lam(body) => {
                        let variable = self.store(Cell::Level(depth));
                        let inside = self.bind(variable, environment);
                        (thunk, depth) = (self.store(Cell::Closure(body, inside)), depth + 1);
                        tasks.push(Task::Abstract);
                        continue;
                    }
                    _ => term,
                },
            };
            thunk = loop {
                match tasks.pop() {
                    None => return Ok(term),
                    Some(Task::Abstract) => {
                        (term, depth) = (self.arena.make(Node::Lam(term))?, depth - 1);
                    }
                    Some(Task::Apply(head)) => term = self.arena.make(Node::App(head, term))?,
                    Some(Task::ReadArgument(argument)) => break argument,
                }
            };
            tasks.push(Task::Apply(term));
        }
    }
}
