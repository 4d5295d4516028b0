//! Reads the items of a text in order, each in the notation that it calls for.

use super::clean::Clean;
use super::parse::{self, Rule, Syntax};
use super::reader::{Fault, Grammar, Read, Reader};
use super::scope::{Definition, Definitions, canonical};
use super::{InputLimits, Notation, Reading};
use crate::diagnostic::{Problem, Span, abridge};
use crate::draft::Draft;
use crate::goal::Goal;
use rustc_hash::FxHashSet;

/// The result of one reading, and the draft that holds its expressions.
pub struct Chosen<T> {
    pub value: T,
    pub draft: Draft,
    notation: Notation,
}

pub struct File<'t> {
    pub definitions: Definitions<'t>,
    pub goals: Vec<Goal>,
    pub notes: Vec<Problem>,
    pub notation: Option<Notation>,
    /// The memory in it is what the claims so far have left.
    limits: InputLimits,
    names: FxHashSet<&'t str>,
}

impl<'t> File<'t> {
    pub fn new(prelude: &'t Clean, reading: Reading) -> File<'t> {
        let mut definitions = Definitions::default();
        for range in parse::items(prelude) {
            let syntax = parse::parse(prelude, range, Rule::item, 100).expect("the prelude parses");
            let (name, notation) = (syntax.get(Rule::name).text(), Notation::Words);
            definitions.push(name, Definition { syntax, notation });
        }
        definitions.prelude = definitions.list.len();
        File {
            definitions,
            goals: Vec::new(),
            notes: Vec::new(),
            notation: reading.notation,
            limits: reading.limits,
            names: FxHashSet::default(),
        }
    }

    pub fn read(&mut self, clean: &'t Clean) -> Result<(), Problem> {
        for range in parse::items(clean) {
            let item = parse::parse(clean, range, Rule::item, self.limits.nesting)?;
            match item.rule() {
                Rule::notation => self.pin(&item.get(Rule::name))?,
                Rule::definition => self.define(item)?,
                _ => self.claim(&item)?,
            }
        }
        Ok(())
    }

    fn pin(&mut self, word: &Syntax) -> Result<(), Problem> {
        self.notation = Some(match word.text() {
            "words" => Notation::Words,
            "compact" => Notation::Compact,
            _ => return Err(word.problem("the notation is `words` or `compact`")),
        });
        Ok(())
    }

    /// A definition must make sense in some grammar; its uses decide in which.
    fn define(&mut self, syntax: Syntax<'t>) -> Result<(), Problem> {
        let read = |reader: &mut Reader<'_, 't>| {
            let mut attempt = |grammar| reader.template(&syntax, grammar).map(|t| t.body.expr);
            let first = match attempt(Grammar::Term) {
                Err(Fault::OtherGrammar(problem)) => problem,
                result => return result,
            };
            match [Grammar::Resource, Grammar::Approximant].map(attempt) {
                [Ok(expr), _] | [_, Ok(expr)] => Ok(expr),
                [Err(Fault::Wrong(problem)), _] | [_, Err(Fault::Wrong(problem))] => {
                    Err(problem.into())
                }
                _ => Err(first.into()),
            }
        };
        let notation = self
            .choose(syntax.span(), read, |draft, &expr| draft.show(expr))?
            .notation;
        let name = canonical(syntax.get(Rule::name).text());
        self.definitions
            .push(&name, Definition { syntax, notation });
        Ok(())
    }

    fn claim(&mut self, claim: &Syntax<'t>) -> Result<(), Problem> {
        let name = claim.get(Rule::claim_name);
        if !self.names.insert(name.text()) {
            let message = format!("an earlier claim is named `{}`", abridge(name.text()));
            return Err(name
                .problem(message)
                .help("give each claim a name of its own"));
        }
        let chosen = self.choose(
            claim.span(),
            |r| r.claim(claim),
            |draft, read| draft.show_fact(&read.0),
        )?;
        let ((fact, written), draft) = (chosen.value, chosen.draft);
        self.limits.memory = draft.left.memory;
        let (name, span) = (name.text().to_owned(), claim.span());
        self.goals.push(Goal {
            name,
            span,
            draft,
            fact,
            written,
        });
        Ok(())
    }

    /// Reads in the pinned notation, or else in the one that makes sense, with a note whenever
    /// the compact one is taken or would have made sense too.
    pub fn choose<T>(
        &mut self,
        span: Span,
        read: impl Fn(&mut Reader<'_, 't>) -> Read<T>,
        show: impl Fn(&Draft, &T) -> String,
    ) -> Result<Chosen<T>, Problem> {
        let attempt = |notation| {
            let mut reader = Reader::new(&self.definitions, notation, self.limits);
            let value = read(&mut reader).map_err(|fault| match fault {
                Fault::Wrong(problem) | Fault::OtherGrammar(problem) => problem,
                Fault::TooLarge => Problem::new(
                    span.clone(),
                    "past the limit on memory for the terms of one file",
                )
                .help("raise the limit with --max-memory"),
            });
            let draft = reader.draft;
            (
                value.map(|value| Chosen {
                    value,
                    draft,
                    notation,
                }),
                reader.signs,
            )
        };
        let (words, signs) = attempt(self.notation.unwrap_or(Notation::Words));
        if self.notation.is_some() || words.is_ok() && signs.long_word.is_none() {
            return words;
        }
        let (Ok(compact), compact_signs) = attempt(Notation::Compact) else {
            return words;
        };
        let place = compact_signs.long_word.or(signs.long_word).unwrap_or(span);
        let text = abridge(&show(&compact.draft, &compact.value));
        // `λx.xx` is a λ-term in words too, but not one that anybody means.
        let idle =
            signs.unused_binder && (compact_signs.bound_letters || !compact_signs.unused_binder);
        match words {
            Ok(words) if !idle => {
                if text != abridge(&show(&words.draft, &words.value)) {
                    let message = format!(
                        "read in word notation; the compact reading is `{text}` (`notation words` or `notation compact` pins one)"
                    );
                    self.notes.push(Problem::new(place, message));
                }
                Ok(words)
            }
            _ => {
                self.notes.push(Problem::new(
                    place,
                    format!("read in compact notation, as `{text}`"),
                ));
                Ok(compact)
            }
        }
    }
}
