//! A plain bounded evaluator, against which verdicts are tested. It shares no code with the
//! kernel, and is written to be obviously right: trees, textbook substitution, and fuel.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Free(Rc<str>),
    Index(usize),
    Lam(Rc<Term>),
    App(Rc<Term>, Rc<Term>),
}

use Term::{App, Free, Index, Lam};

pub fn free(name: &str) -> Term {
    Free(name.into())
}

pub fn lam(body: Term) -> Term {
    Lam(Rc::new(body))
}

pub fn app(function: Term, argument: Term) -> Term {
    App(Rc::new(function), Rc::new(argument))
}

/// Evaluation gives up on a term with more nodes than this.
const LARGEST: usize = 1500;

impl Term {
    pub fn size(&self) -> usize {
        match self {
            Free(_) | Index(_) => 1,
            Lam(body) => 1 + body.size(),
            App(function, argument) => 1 + function.size() + argument.size(),
        }
    }

    /// Its free names, and its loose indices as they are at its root.
    pub fn variables(&self) -> BTreeSet<Term> {
        match self {
            Free(_) | Index(_) => BTreeSet::from([self.clone()]),
            Lam(body) => {
                let outer = body.variables().into_iter().filter(|x| *x != Index(0));
                outer.map(|x| x.substitute(0, &Index(0))).collect()
            }
            App(function, argument) => &function.variables() | &argument.variables(),
        }
    }

    pub fn is_lambda_i(&self) -> bool {
        match self {
            Free(_) | Index(_) => true,
            Lam(body) => body.variables().contains(&Index(0)) && body.is_lambda_i(),
            App(function, argument) => function.is_lambda_i() && argument.is_lambda_i(),
        }
    }

    /// Adds `by` to each index from `from` up.
    pub fn shift(&self, by: usize, from: usize) -> Term {
        match self {
            Index(index) if *index >= from => Index(index + by),
            Free(_) | Index(_) => self.clone(),
            Lam(body) => lam(body.shift(by, from + 1)),
            App(function, argument) => app(function.shift(by, from), argument.shift(by, from)),
        }
    }

    fn substitute(&self, depth: usize, value: &Term) -> Term {
        match self {
            Index(index) if *index == depth => value.shift(depth, 0),
            Index(index) if *index > depth => Index(index - 1),
            Free(_) | Index(_) => self.clone(),
            Lam(body) => lam(body.substitute(depth + 1, value)),
            App(f, argument) => app(
                f.substitute(depth, value),
                argument.substitute(depth, value),
            ),
        }
    }

    pub fn head_step(&self) -> Option<Term> {
        match self {
            Free(_) | Index(_) => None,
            Lam(body) => body.head_step().map(lam),
            App(function, argument) => match &**function {
                Lam(body) => Some(body.substitute(0, argument)),
                _ => Some(App(Rc::new(function.head_step()?), argument.clone())),
            },
        }
    }

    /// Every term that is one β-step away, the leftmost redex first.
    pub fn reducts(&self) -> Vec<Term> {
        match self {
            Free(_) | Index(_) => Vec::new(),
            Lam(body) => body.reducts().into_iter().map(lam).collect(),
            App(function, argument) => {
                let here = matches!(**function, Lam(_))
                    .then(|| self.head_step())
                    .flatten();
                let left = function
                    .reducts()
                    .into_iter()
                    .map(|f| App(Rc::new(f), argument.clone()));
                let right = argument
                    .reducts()
                    .into_iter()
                    .map(|a| App(function.clone(), Rc::new(a)));
                here.into_iter().chain(left).chain(right).collect()
            }
        }
    }

    /// The root of its tree, as far as so many head steps show it.
    pub fn root(&self, fuel: usize) -> Root {
        let (mut term, mut seen) = (self.clone(), BTreeSet::new());
        while let Some(next) = term.head_step() {
            if !seen.insert(term) {
                return Root::Loops;
            } else if seen.len() > fuel || next.size() > LARGEST {
                return Root::Unknown;
            }
            term = next;
        }
        let (mut binders, mut arguments) = (0, Vec::new());
        while let Lam(body) = term {
            (binders, term) = (binders + 1, (*body).clone());
        }
        while let App(function, argument) = term {
            arguments.insert(0, (*argument).clone());
            term = (*function).clone();
        }
        Root::Node(binders, term, arguments)
    }

    fn write(&self, depth: usize, binder: &str, out: &mut String) {
        match self {
            Free(name) => out.push_str(name),
            Index(index) => {
                out.push_str(&format!("{binder}{}", depth as isize - 1 - *index as isize))
            }
            Lam(body) => {
                out.push_str(&format!("(\\{binder}{depth}. "));
                body.write(depth + 1, binder, out);
                out.push(')');
            }
            App(function, argument) => {
                out.push('(');
                function.write(depth, binder, out);
                out.push(' ');
                argument.write(depth, binder, out);
                out.push(')');
            }
        }
    }

    /// In the claims language, with binders named by this word and their depth.
    pub fn text(&self, binder: &str) -> String {
        let mut out = String::new();
        self.write(0, binder, &mut out);
        out
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text("v"))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Root {
    /// The binders, the head variable and the arguments.
    Node(usize, Term, Vec<Term>),
    /// Head reduction came back to an earlier term.
    Loops,
    Unknown,
}

/// What is compared, and how hard.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// Ohana trees, rather than Böhm trees.
    pub memory: bool,
    /// `<=`, rather than `==`.
    pub ordered: bool,
    pub depth: usize,
    pub fuel: usize,
}

impl Question {
    /// `Some` only if the evaluation is conclusive.
    pub fn answer(self, m: &Term, n: &Term) -> Option<bool> {
        if m == n {
            return Some(true);
        } else if self.memory && m.variables() != n.variables() {
            return Some(false);
        }
        let deeper = Question {
            depth: self.depth.checked_sub(1)?,
            ..self
        };
        match (m.root(self.fuel), n.root(self.fuel)) {
            (Root::Loops, Root::Loops) => Some(true),
            (Root::Loops, _) if self.ordered => Some(true),
            (Root::Unknown, _) | (_, Root::Unknown) => None,
            (Root::Node(k, x, ms), Root::Node(l, y, ns))
                if (k, &x, ms.len()) == (l, &y, ns.len()) =>
            {
                let answers = Vec::from_iter(ms.iter().zip(&ns).map(|(m, n)| deeper.answer(m, n)));
                match answers.contains(&Some(false)) {
                    true => Some(false),
                    false => answers.iter().all(Option::is_some).then_some(true),
                }
            }
            _ => Some(false),
        }
    }
}
