//! Checks a derivation that its author wrote after `by`.
//!
//! The kernel would only say that it is wrong. Here each line is compared with what its rule
//! makes of its premises, so that a message can name the line and the part that differs.

use super::{Derivation, counted, image, unmet_condition};
use crate::calculus::derivation::{
    MISFIT, TypingRule, Writer, abstracted, copies, gamma, multiset,
};
use crate::diagnostic::{Problem, abridge};
use crate::draft::Draft;
use crate::goal::Line;
use crate::search::Stop;
use ohana_kernel::{Binding, Expr, Inference, Judgement, Kind, Name, Node, Set};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Why a line is not accepted.
enum Flaw {
    Wrong(String),
    Exhausted(ohana_kernel::Error),
}

impl From<ohana_kernel::Error> for Flaw {
    fn from(error: ohana_kernel::Error) -> Flaw {
        Flaw::Exhausted(error)
    }
}

type Checked<T> = Result<T, Flaw>;

fn require(holds: bool, condition: &str) -> Checked<()> {
    holds
        .then_some(())
        .ok_or_else(|| Flaw::Wrong(condition.to_owned()))
}

pub fn check(draft: &mut Draft, claim: &Judgement, lines: &[Line]) -> Result<Derivation, Stop> {
    let report = |line: &Line, subject: String, flaw| match flaw {
        Flaw::Wrong(message) => Stop::Wrong(Problem::new(
            line.span.clone(),
            format!("{subject} {message}"),
        )),
        Flaw::Exhausted(error) => Stop::Exhausted(error),
    };
    for line in lines {
        let Some((rule, is_empty)) = rule(&line.rule) else {
            let message = format!("`{}` is not a rule", abridge(&line.rule));
            let help = "the rules are `zero`, `ax`, `lam N`, `app N, N` and `bang N, …`";
            return Err(Stop::Wrong(
                Problem::new(line.span.clone(), message).help(help),
            ));
        };
        check_line(draft, lines, line, rule, is_empty)
            .map_err(|flaw| report(line, format!("rule ({})", rule.word()), flaw))?;
    }
    let last = &lines[lines.len() - 1];
    compare(draft, claim, &last.judgement, "has").map_err(|flaw| {
        report(
            last,
            "the last line must be the claim, which".to_owned(),
            flaw,
        )
    })?;
    Ok(Derivation {
        judgement: claim.clone(),
        inferences: fold(draft, lines, claim.subject)?,
    })
}

/// The rule of a name. The paper's `λ⁰`, `λ⁺`, `!⁰` and `!⁺` also say whether the multiset is empty.
fn rule(word: &str) -> Option<(TypingRule, Option<bool>)> {
    let word = word
        .strip_suffix("_r")
        .unwrap_or(word)
        .replace(['^', '{', '}'], "");
    let (stem, is_empty) = match word.split_at(word.len().saturating_sub(1)) {
        (stem, "0") if !stem.is_empty() => (stem, Some(true)),
        (stem, "+") => (stem, Some(false)),
        _ => (&word[..], None),
    };
    let rule = match (stem, is_empty) {
        ("zero" | "0", None) => TypingRule::Zero,
        ("ax", None) => TypingRule::Axiom,
        ("app" | "@", None) => TypingRule::Apply,
        ("lam" | "lambda" | "\\", _) => TypingRule::Abstract,
        ("bang" | "!", _) => TypingRule::Bang,
        _ => return None,
    };
    Some((rule, is_empty))
}

fn check_line(
    draft: &mut Draft,
    lines: &[Line],
    line: &Line,
    rule: TypingRule,
    is_empty: Option<bool>,
) -> Checked<()> {
    let (own, count) = (&line.judgement, line.premises.len());
    let premises = Vec::from_iter(line.premises.iter().map(|&at| &lines[at].judgement));
    let wanted = match rule {
        TypingRule::Zero | TypingRule::Axiom => 0,
        TypingRule::Abstract => 1,
        TypingRule::Apply => 2,
        TypingRule::Bang => count,
    };
    let takes = format!("takes {}, and is given {count}", counted(wanted, "premise"));
    require(count == wanted, &takes)?;
    let turnstile = if line.bang {
        "concludes with `|-`"
    } else {
        "concludes with `|-!`"
    };
    require(line.bang == (rule == TypingRule::Bang), turnstile)?;
    for (position, premise) in premises.iter().enumerate() {
        match (rule, position) {
            (TypingRule::Apply, 1) => require(
                draft.is(premise.result, Kind::MULTISET),
                "needs a line with `|-!` as its second premise, which (bang) gives",
            )?,
            _ => require(
                draft.is(premise.result, Kind::TYPE),
                &format!(
                    "needs a type in premise {}, not `0` or a multiset",
                    position + 1
                ),
            )?,
        }
    }
    let expected = match rule {
        TypingRule::Zero => {
            let set = image(draft, own)?;
            let result = draft.make(Node::Zero(set))?;
            without_premises(draft, own, result)?
        }
        TypingRule::Axiom => axiom(draft, own)?,
        TypingRule::Abstract => abstraction(draft, own, premises[0])?,
        TypingRule::Apply => application(draft, premises[0], premises[1])?,
        TypingRule::Bang => bang(draft, own, &premises)?,
    };
    compare(draft, &expected, own, "gives")?;
    let multiset = match draft.node(own.result) {
        Node::Arrow(domain, _) => domain,
        _ => own.result,
    };
    let agrees =
        is_empty.is_none_or(|wanted| wanted == matches!(draft.node(multiset), Node::Empty(_)));
    require(
        agrees,
        "is written with 0 for an empty multiset, and with + for any other",
    )
}

/// Says how a line differs from what `verb` gives or has.
fn compare(draft: &mut Draft, expected: &Judgement, found: &Judgement, verb: &str) -> Checked<()> {
    let same_subject = draft.sort_bags(expected.subject)? == draft.sort_bags(found.subject)?;
    if same_subject
        && (&expected.environment, expected.result) == (&found.environment, found.result)
    {
        return Ok(());
    }
    let writer = Writer::new(draft);
    let both = |text: &dyn Fn(&Judgement) -> String| [expected, found].map(text);
    let (part, [expected, found]) = if !same_subject {
        ("the subject", both(&|side| writer.subject(side.subject)))
    } else if writer.delta(expected) != writer.delta(found) {
        ("Δ =", both(&|side| writer.delta(side)))
    } else if expected.result != found.result {
        (
            "the type",
            both(&|side| writer.ty(side.result, side.system)),
        )
    } else {
        ("Γ =", both(&|side| writer.gamma(side)))
    };
    let quote = |text: &str| match text {
        "" => "nothing".to_owned(),
        _ => format!("`{}`", abridge(text)),
    };
    let (expected, found) = (quote(&expected), quote(&found));
    Err(Flaw::Wrong(format!(
        "{verb} {part} {expected}, and this line has {found}"
    )))
}

/// (0) and the empty (!): the line's own Δ, and no Γ.
fn without_premises(draft: &mut Draft, own: &Judgement, result: Expr) -> Checked<Judgement> {
    let mut expected = Judgement {
        result,
        ..own.clone()
    };
    for binding in &mut expected.environment {
        let set = draft.free(binding.types);
        binding.types = draft.list(&[], set)?;
    }
    match unmet_condition(draft, &expected)? {
        Some(condition) => Err(Flaw::Wrong(format!("does not apply: {condition}"))),
        None => Ok(expected),
    }
}

fn axiom(draft: &mut Draft, own: &Judgement) -> Checked<Judgement> {
    let is_variable = matches!(draft.node(own.subject), Node::Var(_));
    require(is_variable, "needs a variable as its subject")?;
    require(
        draft.is(own.result, Kind::TYPE),
        "does not give the type `0`",
    )?;
    let mut expected = without_premises(draft, own, own.result)?;
    let types = &mut expected.environment[0].types;
    *types = draft.make(Node::Cons(own.result, *types))?;
    Ok(expected)
}

fn abstraction(draft: &mut Draft, own: &Judgement, premise: &Judgement) -> Checked<Judgement> {
    let Node::Lam(body) = draft.node(own.subject) else {
        return Err(Flaw::Wrong(
            "needs an abstraction as its subject".to_owned(),
        ));
    };
    let Some(Binding { variable, types }) = abstracted(own, premise) else {
        return Err(Flaw::Wrong(
            "takes a variable out of Δ, and this line keeps them all".to_owned(),
        ));
    };
    let x = draft.named(variable)?;
    let body = draft.beta(body, x)?;
    let captures = draft.names_in(draft.free(own.subject)).contains(&variable);
    if captures || draft.sort_bags(body)? != draft.sort_bags(premise.subject)? {
        let (x, body) = (
            draft.spelling(variable),
            abridge(&draft.show(premise.subject)),
        );
        return Err(Flaw::Wrong(format!(
            "takes `{x}` out of Δ, so it gives the subject `\\{x}. {body}`"
        )));
    }
    let (members, set) = (draft.members(types)?, draft.free(types));
    let domain = multiset(draft, own.system, members, set)?;
    let mut expected = premise.clone();
    expected
        .environment
        .retain(|binding| binding.variable != variable);
    (expected.subject, expected.result) = (
        own.subject,
        draft.make(Node::Arrow(domain, premise.result))?,
    );
    Ok(expected)
}

/// `ΣΓᵢ ; ∨Δᵢ`
fn merge(draft: &mut Draft, premises: &[&Judgement]) -> Checked<Vec<Binding>> {
    let mut merged = BTreeMap::<Name, (Set, Vec<Expr>)>::new();
    for premise in premises {
        for &Binding { variable, types } in &premise.environment {
            let set = draft.free(types);
            let entry = merged.entry(variable).or_insert((set, Vec::new()));
            if entry.0 != set {
                let [first, second] =
                    [entry.0, set].map(|set| abridge(&Writer::new(draft).set(set)));
                return Err(Flaw::Wrong(format!(
                    "needs coherent Δs, and its premises give `{}` both {first} and {second}",
                    draft.spelling(variable)
                )));
            }
            entry.1.extend(gamma(draft, premise, variable)?);
        }
    }
    let binding = |(variable, (set, types))| {
        Ok(Binding {
            variable,
            types: draft.multiset(types, set)?,
        })
    };
    merged.into_iter().map(binding).collect()
}

fn application(
    draft: &mut Draft,
    function: &Judgement,
    argument: &Judgement,
) -> Checked<Judgement> {
    let Node::Arrow(domain, result) = draft.node(function.result) else {
        return Err(Flaw::Wrong(
            "needs an arrow type in its first premise".to_owned(),
        ));
    };
    if domain != argument.result {
        let text = |ty| abridge(&Writer::new(draft).ty(ty, function.system));
        return Err(Flaw::Wrong(format!(
            "needs `{}` for the argument, and its second premise has `{}`",
            text(domain),
            text(argument.result)
        )));
    }
    Ok(Judgement {
        system: function.system,
        environment: merge(draft, &[function, argument])?,
        subject: draft.app(function.subject, argument.subject)?,
        result,
    })
}

fn bang(draft: &mut Draft, own: &Judgement, premises: &[&Judgement]) -> Checked<Judgement> {
    let types = Vec::from_iter(premises.iter().map(|premise| premise.result));
    let set = image(draft, premises.first().unwrap_or(&own))?;
    let result = multiset(draft, own.system, types, set)?;
    let mut subjects = Vec::from_iter(premises.iter().map(|premise| premise.subject));
    let mut wanted = copies(draft, own.subject, premises.len())?;
    for side in [&mut subjects, &mut wanted] {
        for subject in side.iter_mut() {
            *subject = draft.sort_bags(*subject)?;
        }
        side.sort();
    }
    let condition = match draft.is(own.subject, Kind::BAG) {
        true => "needs one premise about each member of its bag",
        false => "needs every premise to be about its own subject",
    };
    require(subjects == wanted, condition)?;
    if premises.is_empty() {
        return without_premises(draft, own, result);
    }
    Ok(Judgement {
        environment: merge(draft, premises)?,
        result,
        ..own.clone()
    })
}

/// The inferences of lines that have been checked. They follow the order of the bags in `subject`,
/// which a line need not.
fn fold(draft: &mut Draft, lines: &[Line], subject: Expr) -> crate::draft::Result<Vec<Inference>> {
    let (mut inferences, mut pending) = (Vec::new(), vec![(subject, &lines[lines.len() - 1])]);
    while let Some((subject, line)) = pending.pop() {
        draft.spend(1, pending.len() + 2 * inferences.len())?;
        inferences.push(match (draft.node(subject), &line.premises[..]) {
            (Node::Lam(body), &[premise]) => {
                let binding =
                    abstracted(&line.judgement, &lines[premise].judgement).ok_or(MISFIT)?;
                let x = draft.named(binding.variable)?;
                pending.push((draft.beta(body, x)?, &lines[premise]));
                Inference::Abstract(draft.free(binding.types))
            }
            (Node::App(function, argument), &[first, bang]) => {
                let (mut cited, mut types) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
                for premise in lines[bang].premises.iter().map(|&at| &lines[at]) {
                    let sorted = draft.sort_bags(premise.judgement.subject)?;
                    cited.entry(sorted).or_default().push(premise);
                }
                for member in copies(draft, argument, lines[bang].premises.len())?
                    .into_iter()
                    .rev()
                {
                    let premise = cited
                        .get_mut(&draft.sort_bags(member)?)
                        .and_then(Vec::pop)
                        .ok_or(MISFIT)?;
                    types.push(premise.judgement.result);
                    pending.push((member, premise));
                }
                pending.push((function, &lines[first]));
                types.reverse();
                Inference::Apply(types)
            }
            _ if draft.is(line.judgement.result, Kind::TYPE) => Inference::Axiom,
            _ => Inference::Zero,
        });
    }
    Ok(inferences)
}
