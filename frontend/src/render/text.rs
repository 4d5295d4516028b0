//! A certificate as a claims file: each step is a claim, with its derivation or its chain of
//! resource steps in the syntax for proofs by hand, and everything else in comments.

use super::outline::{Outline, Told};
use crate::calculus::derivation;
use crate::diagnostic::abridge;

/// An auxiliary statement with more characters is only quoted.
const LONGEST: usize = 20_000;

pub const HEADER: &str = "notation words";

pub fn claim(outline: &Outline) -> String {
    let name = &outline.claim.name;
    let mut lines = vec![
        String::new(),
        format!("# {name} has the digest {}", outline.claim.digest),
    ];
    for (index, step) in outline.steps.iter().enumerate() {
        let Told {
            statement,
            rule,
            remarks,
            derivation,
            chain,
        } = step;
        let label = format!("{name}.{index}");
        lines.push(match statement.len() {
            _ if index + 1 == outline.steps.len() => format!("claim {name}: {statement}"),
            length if length > LONGEST && derivation.is_empty() => {
                format!("# {label}: {}", abridge(statement))
            }
            _ => format!("claim {label}: {statement}"),
        });
        lines.push(format!("  # step {index}, rule {rule}"));
        let remark = |(indent, text): &(usize, String)| {
            format!("  #   {}{}", "  ".repeat(*indent), text.replace('`', ""))
        };
        lines.extend(remarks.iter().map(remark));
        lines.extend((!derivation.is_empty()).then(|| "  by".to_owned()));
        lines.extend(
            derivation::print(&outline.draft, derivation)
                .iter()
                .map(|line| format!("    {line}")),
        );
        lines.extend(
            (!chain.is_empty()).then(|| format!("claim {label}.trace: {}", chain.join("\n  ->r "))),
        );
    }
    lines.extend(
        outline
            .steps
            .is_empty()
            .then(|| format!("claim {name}: {}", outline.claim.statement)),
    );
    lines.join("\n")
}
