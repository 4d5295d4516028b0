//! Statements about approximants, resource terms and typings, and proofs written by hand.

mod derivations;
mod resources;
mod typings;

use ohana_tests::command::{Desk, Output, assert_all};

fn prove(statement: &str) -> Output {
    Desk::default().prove(format!("notation words\nclaim c: {statement}\n"), &[])
}

/// Asserts the exit code of each statement, and a phrase of its explanation or message.
#[track_caller]
fn assert_each(code: i32, cases: &[(&str, &str)]) {
    for (statement, phrase) in cases {
        println!("{statement}");
        prove(statement).exits(code).says(phrase);
    }
}

/// Asserts that each statement is proved, and that its negation is refuted.
#[track_caller]
fn assert_true(statements: &[&str]) {
    assert_all("proved", statements, &[]);
    let negations = Vec::from_iter(statements.iter().map(|s| format!("not {s}")));
    assert_all("refuted", &negations, &[]);
}

/// Asserts that each statement is refuted for this reason, and that its negation is proved.
#[track_caller]
fn assert_false(cases: &[(&str, &str)]) {
    assert_each(1, cases);
    let negations = Vec::from_iter(cases.iter().map(|case| format!("not {}", case.0)));
    assert_all("proved", &negations, &[]);
}

fn list(member: &str, count: usize) -> String {
    format!("[{}]", vec![member; count].join(", "))
}

/// Its head normal form takes more steps than any budget of these tests.
const SLOW: &str = "(5 5 5 I)";

/// A redex with so many equal resources, and the term that it gives.
fn equal_resources(count: usize) -> (String, String) {
    let (occurrences, bag) = (list("x", count), list("y", count));
    (format!(r"(\x. f {occurrences}) {bag}"), format!("f {bag}"))
}

#[test]
fn approximants_are_decided() {
    assert_true(&[
        "_|_{x} approximates Omega x",
        "f _|_{} (g x) approximates I f Omega (I g (I x))",
        "f^2000 x approximates 2000 f x",
        r"\x y. x _|_{} approximates \x y. K x y (Omega y) in bohm",
        &format!("f _|_{{}} x approximates f {SLOW} (I x)"),
    ]);
    assert_false(&[
        (
            "f _|_{f} approximates Bible<l> f",
            "at the root, the tree remembers {f, l}",
        ),
        (
            "f x (g _|_{x}) approximates f x (Omega g x)",
            "at position 2, the tree has an unsolvable",
        ),
        (
            "f (g x y) approximates f (g y x)",
            "at position 1.1, the tree remembers {y}",
        ),
        ("I approximates K in bohm", "at the root"),
        (
            &format!("f I (x x) approximates f {SLOW} (I x)"),
            "at position 2",
        ),
    ]);
}

#[test]
fn a_root_that_does_not_settle_is_named() {
    for claim in ["f I approximates", "f [I] in nf taylor"] {
        let claims = format!("claim c: {claim} f {SLOW}");
        let output = Desk::default().prove(claims, &["--budget", "0.01"]);
        output.exits(3).says("blocked at position 1");
    }
    let claims = format!("claim c: |- {SLOW} : [a]{{}} -o a");
    let output = Desk::default().prove(claims, &["--budget", "0.01"]);
    output.exits(3).says("blocked at the root");
}

#[test]
fn taylor_membership_is_decided() {
    assert_true(&[
        r"(\x. x [x, x]) 1{y} in taylor D y",
        "f [f [x], f 1{x}, f [x, x]] in nf taylor 2 f x",
        r"\z. z 1{z, l} in nf taylor Y R l",
    ]);
    assert_false(&[
        (
            r"\z. z [f 1{z, x}] in taylor \z. z (f z)",
            "whose free variables are {x0}",
        ),
        ("y [y] in taylor D y", "does not have its shape"),
        (
            "f [I [x]] in nf taylor f (I x)",
            "it has a redex at position 1",
        ),
        (
            "f [x, x [x]] in nf taylor f (I x)",
            "at position 1, the tree has `x` with no argument",
        ),
        ("f [x] in nf taylor f (Omega x)", "unsolvable"),
    ]);
}

#[test]
fn ill_formed_input_gets_a_message_that_names_the_condition() {
    assert_each(
        2,
        &[
            (
                "nf f [x, y] = 0{}",
                "the members of a bag must have the same free variables",
            ),
            ("nf f [] = 0{}", "an empty bag needs its set"),
            ("nf f [x]{x} = 0{}", "only an empty bag has a set"),
            ("nf f x = 0{}", "must be a bag"),
            (r"nf \x y. x 1{} = 0{}", "the binder `y` is not used"),
            ("nf K = K", "not a λI-resource term"),
            (
                "nf x + y = x",
                "the summands of a sum must have the same free variables",
            ),
            ("I x approximates x", "an approximant is a leaf"),
            ("_|_ approximates x", "a leaf needs its set"),
            ("|- K : a", "so the term is not λI"),
            ("|- I : a -o a", "the left of `-o` must be a multiset"),
            ("|- I : [a]{}", "a multiset is not a type"),
            ("|- I : [] -o a", "an empty multiset needs its set"),
            ("|- I : [0{}]{} -o a", "stands only as the whole type"),
            (
                "|- I : [a]{} -o a in printed",
                "only an empty multiset has a set",
            ),
            ("not |- I : [a] -o a", "every multiset needs its set"),
            ("; x : {} |- x [x] : 0{}", "only a λI-term has a type `0"),
            (
                "x : [a] |- x : a",
                "the support of Γ must lie in the domain of Δ",
            ),
            (
                "x : [a], x : [b] ; x : {} |- x : a",
                "the variables of Γ must be distinct",
            ),
            (
                "; x : {}, x : {u} |- x : 0{}",
                "the variables of Δ must be distinct",
            ),
        ],
    );
}
