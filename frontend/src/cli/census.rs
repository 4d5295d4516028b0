//! `ohana census`

use super::context::{Context, Exit, Failure};
use super::files;
use crate::census::{self, Certified, Finding, Id, Place};
use indicatif::{ProgressBar, ProgressStyle};
use ohana_certs::{Certificate, Claim};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// The largest sizes, for classes and for solvability alone. Each size has over four times the
/// terms of the last.
const LARGEST: [usize; 2] = [18, 20];
/// The terms that are examined at a time.
const BATCH: u64 = 1 << 15;
/// The bytes of one part of the certificate, and the characters of its statements: a quarter of
/// what the verifier takes by default.
const PART: usize = 16 << 20;
/// The unknown terms that are shown below the table.
const SHOWN: usize = 20;

/// Sort the closed λI-terms of up to N nodes into Ohana classes
#[derive(clap::Args)]
#[command(after_help = "\
A variable, an abstraction and an application count as one node each.

Exit: 0 all decided, 2 bad usage, 3 some term stays unknown

Examples:
  ohana census 12
  ohana census 12 -o census.ohc
  ohana census 16 --solvability
  ohana census 13 --list unsolvable")]
pub struct Census {
    /// The largest size
    #[arg(value_name = "N")]
    size: usize,
    /// Decide only which terms are solvable, which is faster
    #[arg(long)]
    solvability: bool,
    /// Print a list in the place of the table
    #[arg(long, value_enum, value_name = "WHAT")]
    list: Option<List>,
    /// Write the certificate; a large one goes on in OUT.2.ohc, OUT.3.ohc, …
    #[arg(short, long, value_name = "OUT.ohc")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum List {
    /// Every term, with its class
    Terms,
    /// The first term of each class, with the number of its terms
    Classes,
    /// The unsolvable terms
    Unsolvable,
    /// The terms that stay unknown, and why
    Unknown,
}

/// The counts for one size, or for all.
#[derive(Clone, Copy, Default, serde::Serialize)]
struct Row {
    size: usize,
    terms: u64,
    solvable: u64,
    unsolvable: u64,
    unknown: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    new_classes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown_class: Option<u64>,
}

impl Row {
    fn count(&mut self, finding: &Finding) {
        self.terms += 1;
        match finding.solvable {
            Some(true) => self.solvable += 1,
            Some(false) => self.unsolvable += 1,
            None => self.unknown += 1,
        }
        let add = |count: Option<u64>, more: bool| count.map(|count| count + u64::from(more));
        self.new_classes = add(self.new_classes, finding.place == Place::Class(finding.id));
        self.unknown_class = add(
            self.unknown_class,
            matches!(finding.place, Place::Unknown(_)),
        );
    }

    fn line(&self, label: &str) -> String {
        let counts = [self.terms, self.solvable, self.unsolvable, self.unknown];
        let classes = self.new_classes.into_iter().chain(self.unknown_class);
        line(label, counts.into_iter().chain(classes))
    }
}

const HEADINGS: [&str; 6] = [
    "terms",
    "solvable",
    "unsolvable",
    "unknown",
    "new classes",
    "no class",
];

fn line(label: &str, cells: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let cells = cells.into_iter().map(|cell| format!(" {cell:>11}"));
    format!("{label:>4}{}", String::from_iter(cells))
}

/// One term of a list.
#[derive(serde::Serialize)]
struct Entry {
    name: String,
    term: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    solvability: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    members: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    question: Option<String>,
}

impl Entry {
    fn new(census: &census::Census, id: Id) -> Entry {
        Entry {
            name: id.to_string(),
            term: census.text(id),
            solvability: None,
            class: None,
            members: None,
            question: None,
        }
    }

    fn of(census: &census::Census, finding: &Finding) -> Entry {
        let mut entry = Entry::new(census, finding.id);
        entry.solvability = Some(match finding.solvable {
            Some(true) => "solvable",
            Some(false) => "unsolvable",
            None => "unknown",
        });
        match &finding.place {
            Place::Class(class) => entry.class = Some(class.to_string()),
            Place::Unknown(question) => entry.question = Some(question.clone()),
            _ => {}
        }
        entry
    }

    fn print(&self, context: &Context) -> Result<(), Failure> {
        if context.json {
            return context.print_json(self);
        }
        let class = self.class.as_ref().map(|class| format!("class {class}"));
        let members = self.members.map(|count| format!("terms: {count}"));
        let remarks = [self.solvability, class.as_deref(), members.as_deref()];
        let remarks = Vec::from_iter(remarks.into_iter().flatten()).join(", ");
        context.print(&format!("{} = {}  # {remarks}", self.name, self.term))?;
        let question = self.question.as_ref();
        question.map_or(Ok(()), |text| context.print(&format!("    # {text}")))
    }
}

/// A certificate that is written in parts as it grows, so that each is quick to verify.
struct Parts {
    path: PathBuf,
    written: usize,
    claims: Vec<Claim>,
    /// The bytes of the claims that wait, and the characters of their statements.
    sizes: [usize; 2],
}

impl Parts {
    fn add(&mut self, context: &Context, (claim, characters): Certified) -> Result<(), Failure> {
        let mut alone = Certificate {
            claims: vec![claim],
        };
        let bytes = alone.encode().len();
        if (self.sizes[0] + bytes).max(self.sizes[1] + characters) > PART {
            self.write(context)?;
        }
        self.sizes = [self.sizes[0] + bytes, self.sizes[1] + characters];
        self.claims.append(&mut alone.claims);
        Ok(())
    }

    fn write(&mut self, context: &Context) -> Result<(), Failure> {
        (self.written, self.sizes) = (self.written + 1, [0, 0]);
        let path = match self.written {
            1 => self.path.clone(),
            part => self.path.with_extension(format!("{part}.ohc")),
        };
        context.write_certificate(std::mem::take(&mut self.claims), &path)
    }
}

impl Census {
    fn refuse(&self) -> Result<(), Failure> {
        let [classes, solvability] = LARGEST;
        let reason = if self.size < 2 {
            "the smallest closed term has 2 nodes".to_owned()
        } else if self.size > LARGEST[usize::from(self.solvability)] {
            format!(
                "a census goes up to {classes} nodes, or {solvability} with --solvability: \
                 there are half a million terms of 15 nodes, and each node more gives four times as many"
            )
        } else if self.solvability && self.list == Some(List::Classes) {
            "--solvability finds no classes to list".to_owned()
        } else if self.output.as_deref().is_some_and(files::is_standard) {
            "standard output carries the census: name a file with -o".to_owned()
        } else {
            return Ok(());
        };
        Err(Failure::usage(reason))
    }

    pub fn run(self, context: &mut Context) -> Result<Exit, Failure> {
        self.refuse()?;
        let (context, classes) = (&*context, !self.solvability);
        let mut census =
            census::Census::new(self.size, context.settings, classes, self.output.is_some());
        let mut parts = self.output.clone().map(|path| Parts {
            path,
            written: 0,
            claims: Vec::new(),
            sizes: [0, 0],
        });
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} terms, {elapsed}");
        let bar = ProgressBar::new((2..=self.size).map(|size| census.count(size)).sum())
            .with_style(style.expect("the template is valid"))
            .with_finish(indicatif::ProgressFinish::AndClear);
        let table = self.list.is_none() && !context.json;
        if table {
            context.print(&line("size", &HEADINGS[..if classes { 6 } else { 4 }]))?;
        }
        let empty = Row {
            new_classes: classes.then_some(0),
            unknown_class: classes.then_some(0),
            ..Row::default()
        };
        let (mut total, mut unknown, mut members) = (empty, Vec::new(), BTreeMap::new());
        for size in 2..=self.size {
            let (mut row, count) = (Row { size, ..empty }, census.count(size));
            while row.terms < count {
                let findings = census.examine(size, row.terms..count.min(row.terms + BATCH));
                bar.inc(findings.len() as u64);
                bar.suspend(|| {
                    findings.into_iter().try_for_each(|finding| {
                        row.count(&finding);
                        total.count(&finding);
                        let open = finding.solvable.is_none()
                            || matches!(finding.place, Place::Unknown(_));
                        match (self.list, &finding.place) {
                            (None, _) if open => unknown.push(Entry::of(&census, &finding)),
                            (Some(List::Classes), &Place::Class(class)) => {
                                *members.entry(class).or_insert(0) += 1;
                            }
                            (None | Some(List::Classes), _) => {}
                            (Some(List::Unsolvable), _) if finding.solvable != Some(false) => {}
                            (Some(List::Unknown), _) if !open => {}
                            _ => Entry::of(&census, &finding).print(context)?,
                        }
                        let mut claims = finding.claims.into_iter();
                        let parts = parts.as_mut();
                        parts.map_or(Ok(()), |p| claims.try_for_each(|c| p.add(context, c)))
                    })
                })?;
            }
            bar.suspend(|| match self.list {
                None if table => context.print(&row.line(&size.to_string())),
                None => context.print_json(&row),
                Some(_) => Ok(()),
            })?;
        }
        drop(bar);
        if table {
            context.print(&total.line("all"))?;
        }
        for (id, count) in members {
            let members = Some(count);
            Entry {
                members,
                ..Entry::new(&census, id)
            }
            .print(context)?;
        }
        print_unknown(context, &unknown)?;
        parts.map_or(Ok(()), |mut parts| parts.write(context))?;
        Ok(match total.unknown + total.unknown_class.unwrap_or(0) {
            0 => Exit::Success,
            _ => Exit::Unknown,
        })
    }
}

fn print_unknown(context: &Context, unknown: &[Entry]) -> Result<(), Failure> {
    if context.json || unknown.is_empty() {
        return unknown.iter().try_for_each(|entry| entry.print(context));
    }
    context.print("\nunknown:")?;
    let mut shown = unknown.iter().take(SHOWN);
    shown.try_for_each(|entry| entry.print(context))?;
    if unknown.len() > SHOWN {
        let more = unknown.len() - SHOWN;
        context.print(&format!("and {more} more: see --list unknown"))?;
    }
    context.print("a larger --budget may settle some")
}
