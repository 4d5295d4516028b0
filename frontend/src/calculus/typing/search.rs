//! The search for a derivation of a given judgement: a Krivine machine that backtracks.
//!
//! A push is an (@), a pop a (λ) and a look-up an (ax). There are two choices: which resource of
//! a bag an occurrence takes, and which of its types a head variable takes. Each uses something
//! up, so the search ends if head reduction does.
//!
//! A λI-term with redexes is run twice. The first run goes through its head normal forms, which
//! are remembered or proved not to exist, and makes the choices. The second follows those choices
//! through the term itself, and its [`Event`]s give the derivation.

use super::Derivation;
use super::events::{self, Event};
use super::obstacle::Obstacle;
use super::sets::{Equation, Eraser, Solution, UNKNOWN, Unifier, may_equal};
use crate::calculus::derivation::MISFIT;
use crate::calculus::substitution::Degrees;
use crate::draft::{Result, deeper};
use crate::search::Search;
use crate::search::head::Head;
use ohana_kernel::{Expr, Judgement, Kind, Node, Set, System, Variable};
use rustc_hash::FxHashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// Up to so many equations between sets, each new one is solved with the others at once.
const SOLVED_EAGERLY: usize = 32;
/// The stock of an argument that is a λI-term, which can be used any number of times.
const ENDLESS: usize = usize::MAX;

pub enum Outcome {
    Derived(Derivation),
    /// There is no derivation. This stopped the attempt that came furthest.
    Underivable(Obstacle),
    /// A root could not be settled.
    Blocked,
}

/// Searches with about so much work for each root. `has_blanks` says that sets are left off.
pub fn derive(
    search: &mut Search,
    goal: &Judgement,
    has_blanks: bool,
    effort: u64,
) -> Result<Outcome> {
    let has_redex = !search.draft.is(goal.subject, Kind::NORMAL);
    let mut plan = Plan {
        goal,
        has_blanks,
        any_set: false,
        effort: (has_redex && search.draft.is(goal.subject, Kind::TERM)).then_some(effort),
        script: None,
    };
    match Machine::start(search, plan)? {
        Outcome::Underivable(_) | Outcome::Blocked
            if goal.system == System::Printed && has_redex =>
        {
            plan.any_set = true;
            Machine::start(search, plan)
        }
        outcome => Ok(outcome),
    }
}

#[derive(Clone, Copy)]
struct Plan<'p> {
    goal: &'p Judgement,
    has_blanks: bool,
    /// The binder of a redex may have a set other than its argument's, as (λ⁺) allows in print.
    any_set: bool,
    /// In the run through head normal forms, the work for each.
    effort: Option<u64>,
    /// In the run that follows it, the type of each head variable.
    script: Option<&'p [Expr]>,
}

/// A list of cells or of tasks, by the position of its first entry. Tails are shared.
type List = Option<usize>;

/// What a variable stands for.
struct Cell {
    /// An argument with its environment. Without one, the variable is free or its type is given.
    argument: Option<(Expr, List)>,
    /// The resources of the argument, or else the types, each with how many are left.
    stock: Vec<(Expr, usize)>,
    /// What Δ gives the variable.
    set: Set,
}

#[derive(Clone, Copy)]
enum Task {
    /// Gives a type to the argument in this cell.
    Type(usize, Expr),
    /// Ends the scope of a variable whose types are given.
    Discharge(usize),
    /// Ends the scope of a binder with a set of its own. Unless it was used, that is its argument's.
    Release(usize),
}

/// Where the machine is: an environment, the arguments that wait, and the type to give.
#[derive(Clone, Copy)]
struct State {
    environment: List,
    stack: List,
    ty: Expr,
    tasks: List,
}

struct Machine<'m> {
    search: &'m mut Search,
    plan: Plan<'m>,
    cells: Vec<Cell>,
    links: Vec<(usize, List)>,
    /// Each task with the next, and a number that no other task ever has.
    tasks: Vec<(Task, List, u64)>,
    serial: u64,
    /// The cell and the position of each item that was taken from a stock.
    taken: Vec<(usize, usize)>,
    /// A hash of what is left in all stocks.
    fingerprint: u64,
    /// Tasks that have failed with these stocks. So n equal tasks cost 2ⁿ attempts, and not n!.
    dead_ends: FxHashSet<(u64, u64)>,
    equations: Vec<Equation>,
    /// The failures that were due to the equations, which `dead_ends` knows nothing of.
    conflicts: u64,
    events: Vec<Event>,
    heads: Vec<Expr>,
    shapes: Eraser,
    degrees: Degrees,
    outcome: Outcome,
    furthest: usize,
}

fn mark(cell: usize, position: usize) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one((cell as u64, position as u64))
}

impl<'m> Machine<'m> {
    fn start(search: &'m mut Search, plan: Plan<'m>) -> Result<Outcome> {
        let mut machine = Machine {
            search,
            plan,
            cells: Vec::new(),
            links: Vec::new(),
            tasks: Vec::new(),
            serial: 0,
            taken: Vec::new(),
            fingerprint: 0,
            dead_ends: FxHashSet::default(),
            equations: Vec::new(),
            conflicts: 0,
            events: Vec::new(),
            heads: Vec::new(),
            shapes: Eraser::default(),
            degrees: Degrees::default(),
            outcome: Outcome::Underivable(Obstacle::Sets),
            furthest: 0,
        };
        let mut tasks = None;
        for binding in &plan.goal.environment {
            let cell = machine.cell(
                None,
                binding.types,
                machine.search.draft.free(binding.types),
            )?;
            tasks = machine.task(Task::Discharge(cell), tasks);
        }
        machine.run(plan.goal.subject, State::new(plan.goal.result, tasks))?;
        Ok(match machine.outcome {
            Outcome::Underivable(_) if machine.conflicts > 0 => {
                Outcome::Underivable(Obstacle::Sets)
            }
            outcome => outcome,
        })
    }

    /// A cell that has the members of a bag or multiset in stock, or else a λI-term.
    fn cell(&mut self, argument: Option<(Expr, List)>, items: Expr, set: Set) -> Result<usize> {
        let (cell, mut stock) = (self.cells.len(), vec![(items, ENDLESS)]);
        if !self.search.draft.is(items, Kind::TERM) {
            let mut members = self.search.draft.members(items)?;
            members.sort();
            stock = Vec::from_iter(members.chunk_by(Expr::eq).map(|same| (same[0], same.len())));
            for (position, &(_, count)) in stock.iter().enumerate() {
                let marks = mark(cell, position).wrapping_mul(count as u64);
                self.fingerprint = self.fingerprint.wrapping_add(marks);
            }
        }
        self.cells.push(Cell {
            argument,
            stock,
            set,
        });
        Ok(cell)
    }

    fn link(&mut self, cell: usize, rest: List) -> List {
        self.links.push((cell, rest));
        Some(self.links.len() - 1)
    }

    fn task(&mut self, task: Task, rest: List) -> List {
        self.serial += 1;
        self.tasks.push((task, rest, self.serial));
        Some(self.tasks.len() - 1)
    }

    fn cells_of(&self, list: List) -> impl Iterator<Item = usize> {
        let entry = |list: List| list.map(|at| self.links[at]);
        std::iter::successors(entry(list), move |&(_, rest)| entry(rest)).map(|(cell, _)| cell)
    }

    fn look_up(&mut self, variable: Variable, environment: List) -> Result<usize> {
        let cell = match variable {
            Variable::Free(name) => {
                let bindings = &self.plan.goal.environment;
                bindings.binary_search_by_key(&name, |x| x.variable).ok()
            }
            Variable::Bound(index) => {
                self.search.draft.spend(index.into(), 0)?;
                self.cells_of(environment).nth(index as usize)
            }
        };
        cell.ok_or(MISFIT)
    }

    /// `∪ Δ(fv M)`
    fn label(&mut self, term: Expr, environment: List) -> Result<Set> {
        let (draft, mut members) = (&self.search.draft, Vec::new());
        for variable in draft.variables(draft.free(term)).to_vec() {
            let cell = self.look_up(variable, environment)?;
            self.search.draft.spend(1, members.len())?;
            members.extend(self.search.draft.variables(self.cells[cell].set));
        }
        self.search.draft.set(members)
    }

    /// A set of its own for the variable of a cell.
    fn unknown(&mut self, cell: usize) -> Result<Set> {
        let name = self.search.draft.name(&format!("{UNKNOWN}binder{cell}"));
        self.search.draft.singleton(name)
    }

    fn take(&mut self, cell: usize, position: usize) -> Expr {
        let (item, count) = &mut self.cells[cell].stock[position];
        if *count < ENDLESS / 2 {
            self.fingerprint = self.fingerprint.wrapping_sub(mark(cell, position));
        }
        *count -= 1;
        self.taken.push((cell, position));
        *item
    }

    /// Tries one choice, and undoes it unless it leads to a derivation.
    fn attempt(&mut self, choice: impl FnOnce(&mut Self) -> Result<bool>) -> Result<bool> {
        let (cells, links, tasks) = (self.cells.len(), self.links.len(), self.tasks.len());
        let (equations, events, heads) =
            (self.equations.len(), self.events.len(), self.heads.len());
        let (taken, fingerprint) = (self.taken.len(), self.fingerprint);
        if deeper(|| choice(self))? {
            return Ok(true);
        }
        for (cell, position) in self.taken.drain(taken..) {
            self.cells[cell].stock[position].1 += 1;
        }
        self.cells.truncate(cells);
        self.links.truncate(links);
        self.tasks.truncate(tasks);
        self.equations.truncate(equations);
        self.events.truncate(events);
        self.heads.truncate(heads);
        self.fingerprint = fingerprint;
        Ok(false)
    }

    fn fail(&mut self, obstacle: Obstacle) -> Result<bool> {
        if self.heads.len() >= self.furthest && !matches!(self.outcome, Outcome::Blocked) {
            (self.outcome, self.furthest) = (Outcome::Underivable(obstacle), self.heads.len() + 1);
        }
        Ok(false)
    }

    /// Asks that two sets be equal.
    fn equate(&mut self, equation: Equation) -> Result<bool> {
        let draft = &mut self.search.draft;
        // With any set for the binder of a redex, its normal form says nothing about the sets.
        if equation.0 == equation.1 || self.plan.any_set && self.plan.effort.is_some() {
            return Ok(true);
        } else if !may_equal(draft, equation) {
            return self.fail(Obstacle::Label(equation));
        }
        self.equations.push(equation);
        let solvable = self.equations.len() > SOLVED_EAGERLY
            || Solution::greatest(draft, &self.equations)?.is_some();
        self.conflicts += u64::from(!solvable);
        Ok(solvable)
    }

    /// Runs a term to its head variable, and goes on from there to the end of the derivation.
    fn run(&mut self, mut term: Expr, mut state: State) -> Result<bool> {
        if let Some(effort) = self.plan.effort {
            match self.search.head(term, effort)? {
                Head::Normal(solved) => term = solved.form,
                Head::Unsolvable(_) => return self.fail(Obstacle::Unsolvable(state.ty)),
                Head::Unknown => {
                    self.outcome = Outcome::Blocked;
                    return Ok(false);
                }
            }
        }
        loop {
            let stored = 6 * self.events.len() + 64 * self.heads.len() + self.dead_ends.len();
            self.search.draft.spend(4, stored)?;
            match self.search.draft.node(term) {
                Node::App(function, argument) => {
                    let set = match self.plan.any_set {
                        true => self.unknown(self.cells.len())?,
                        false => self.label(argument, state.environment)?,
                    };
                    let cell = self.cell(Some((argument, state.environment)), argument, set)?;
                    self.events.push(Event::Push(cell, argument));
                    (term, state.stack) = (function, self.link(cell, state.stack));
                }
                Node::Lam(body) => {
                    let Some(cell) = self.bind(body, &mut state)? else {
                        return Ok(false);
                    };
                    self.events.push(Event::Pop(cell, self.cells[cell].set));
                    (term, state.environment) = (body, self.link(cell, state.environment));
                }
                Node::Var(variable) => {
                    let cell = self.look_up(variable, state.environment)?;
                    let Some((argument, environment)) = self.cells[cell].argument else {
                        return self.head(cell, state);
                    };
                    self.events.push(Event::LookUp);
                    if !self.search.draft.is(argument, Kind::TERM) {
                        return self.enter(cell, state);
                    }
                    (term, state.environment) = (self.take(cell, 0), environment);
                    self.events.push(Event::Enter(cell, term));
                }
                _ => return Err(MISFIT),
            }
        }
    }

    /// The cell for a binder: the first argument that waits, or else the domain of the type.
    fn bind(&mut self, body: Expr, state: &mut State) -> Result<Option<usize>> {
        let draft = &mut self.search.draft;
        if let Some((cell, rest)) = state.stack.map(|top| self.links[top]) {
            let (argument, _) = self.cells[cell].argument.ok_or(MISFIT)?;
            if draft.is(argument, Kind::BAG) {
                let counts = (
                    self.degrees.of(draft, body, 0)?,
                    draft.members(argument)?.len(),
                );
                if counts.0 != counts.1 {
                    return self.fail(Obstacle::Degree(counts)).map(|_| None);
                }
            }
            if self.plan.any_set {
                state.tasks = self.task(Task::Release(cell), state.tasks);
            }
            state.stack = rest;
            return Ok(Some(cell));
        }
        let Node::Arrow(domain, rest) = draft.node(state.ty) else {
            return self.fail(Obstacle::Atom(state.ty)).map(|_| None);
        };
        let set = match (self.plan.goal.system, draft.node(domain)) {
            (System::Printed, Node::Cons(..)) => self.unknown(self.cells.len())?,
            _ => draft.free(domain),
        };
        let cell = self.cell(None, domain, set)?;
        (state.ty, state.tasks) = (rest, self.task(Task::Discharge(cell), state.tasks));
        Ok(Some(cell))
    }

    /// Tries each resource that an argument has left.
    fn enter(&mut self, cell: usize, mut state: State) -> Result<bool> {
        state.environment = self.cells[cell].argument.ok_or(MISFIT)?.1;
        self.choose(cell, |machine, resource| {
            machine.events.push(Event::Enter(cell, resource));
            machine.run(resource, state)
        })
    }

    fn choose(
        &mut self,
        cell: usize,
        then: impl Fn(&mut Self, Expr) -> Result<bool>,
    ) -> Result<bool> {
        for position in 0..self.cells[cell].stock.len() {
            self.search.draft.spend(1, 0)?;
            let choice = |machine: &mut Self| {
                let item = machine.take(cell, position);
                then(machine, item)
            };
            if self.cells[cell].stock[position].1 > 0 && self.attempt(choice)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries each type that a head variable has left.
    fn head(&mut self, cell: usize, state: State) -> Result<bool> {
        let arguments = Vec::from_iter(self.cells_of(state.stack));
        let found = self.choose(cell, |machine, ty| {
            let (draft, mut result) = (&mut machine.search.draft, ty);
            let scripted = machine
                .plan
                .script
                .map(|script| script.get(machine.heads.len()));
            let mut domains = Vec::new();
            while let (true, Node::Arrow(domain, rest)) =
                (domains.len() < arguments.len(), draft.node(result))
            {
                domains.push((arguments[domains.len()], domain));
                result = rest;
            }
            draft.spend(domains.len() as u64, 0)?;
            let may_fit = result == state.ty || machine.plan.has_blanks;
            if domains.len() < arguments.len()
                || !may_fit
                || scripted.is_some_and(|wanted| wanted != Some(&ty))
            {
                return Ok(false);
            }
            let mut unifier = Unifier::new(vec![(result, state.ty)]);
            while let Some(equations) =
                unifier.next(&mut machine.search.draft, &mut machine.shapes)?
            {
                let choice = |machine: &mut Self| {
                    machine.heads.push(ty);
                    machine.events.push(Event::Head(cell, ty));
                    machine.apply(&equations, &domains, state.tasks)
                };
                if machine.attempt(choice)? {
                    return Ok(true);
                }
            }
            Ok(false)
        })?;
        let name = self.plan.goal.environment.get(cell).map(|x| x.variable);
        Ok(found || self.fail(Obstacle::NoType(name, arguments.len(), state.ty))?)
    }

    /// Gives each argument of a head variable the multiset that its type asks for.
    fn apply(
        &mut self,
        equations: &[Equation],
        domains: &[(usize, Expr)],
        mut tasks: List,
    ) -> Result<bool> {
        let mut equations = equations.to_vec();
        for &(cell, domain) in domains.iter().rev() {
            let (argument, environment) = self.cells[cell].argument.ok_or(MISFIT)?;
            let draft = &mut self.search.draft;
            let types = draft.members(domain)?;
            let counts = (draft.members(argument)?.len(), types.len());
            if draft.is(argument, Kind::BAG) && counts.0 != counts.1 {
                return self.fail(Obstacle::Count(counts));
            }
            if types.is_empty() || self.plan.goal.system == System::Annotated {
                equations.push((draft.free(domain), self.label(argument, environment)?));
            }
            for ty in types.into_iter().rev() {
                tasks = self.task(Task::Type(cell, ty), tasks);
            }
        }
        for equation in equations {
            if !self.equate(equation)? {
                return Ok(false);
            }
        }
        self.resume(tasks)
    }

    fn resume(&mut self, mut tasks: List) -> Result<bool> {
        while let Some((task, rest, serial)) = tasks.map(|first| self.tasks[first]) {
            self.search.draft.spend(1, 0)?;
            match task {
                Task::Type(cell, ty) => {
                    let (key, conflicts) = ((serial, self.fingerprint), self.conflicts);
                    let found =
                        !self.dead_ends.contains(&key) && self.enter(cell, State::new(ty, rest))?;
                    if !found && conflicts == self.conflicts {
                        self.dead_ends.insert(key);
                    }
                    return Ok(found);
                }
                Task::Discharge(cell) => {
                    if let Some(&(ty, _)) = self.cells[cell].stock.iter().find(|item| item.1 > 0) {
                        let name = self.plan.goal.environment.get(cell).map(|x| x.variable);
                        return self.fail(Obstacle::LeftOver(name, ty));
                    }
                }
                Task::Release(cell) => {
                    let (argument, environment) = self.cells[cell].argument.ok_or(MISFIT)?;
                    let label = self.label(argument, environment)?;
                    let is_unused = self.cells[cell].stock.iter().all(|item| item.1 == ENDLESS);
                    if is_unused && !self.equate((self.cells[cell].set, label))? {
                        return Ok(false);
                    }
                }
            }
            tasks = rest;
        }
        self.finish()
    }

    /// Every variable has used its types. It remains to find the sets.
    fn finish(&mut self) -> Result<bool> {
        let draft = &mut self.search.draft;
        let outcome = match Solution::tidy(draft, &self.equations)? {
            None => None,
            Some(mut solution) if self.plan.effort.is_none() => {
                let derivation =
                    events::derivation(draft, self.plan.goal, &self.events, &mut solution)?;
                Some(Outcome::Derived(derivation))
            }
            Some(_) => {
                let plan = Plan {
                    effort: None,
                    script: Some(&self.heads),
                    ..self.plan
                };
                Some(Machine::start(self.search, plan)?)
            }
        };
        match outcome {
            Some(derived @ Outcome::Derived(_)) => self.outcome = derived,
            _ => self.conflicts += 1,
        }
        Ok(matches!(self.outcome, Outcome::Derived(_)))
    }
}

impl State {
    fn new(ty: Expr, tasks: List) -> State {
        State {
            environment: None,
            stack: None,
            ty,
            tasks,
        }
    }
}
