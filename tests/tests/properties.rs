//! Seeded properties of the whole pipeline, against the plain evaluator.

use ohana::{Evidence, Limits, Options, Verdict, Verified, prove, verify};
use ohana_certs::Certificate;
use ohana_tests::generate::{AnyTerm, LambdaI, Neighbours, check, reduce, sample};
use ohana_tests::oracle::{Question, Root};
use quickcheck::Gen;

/// The verdict on one statement, and its certificate.
fn decide(statement: &str, evidence: Option<Evidence>) -> (Verdict, Option<Vec<u8>>) {
    let mut options = Options::default();
    (options.budget, options.evidence) = (0.003, evidence);
    let outcome = prove(&format!("notation words\nclaim c: {statement}"), &options).unwrap();
    let answer = &outcome.answers[0];
    assert!(
        !answer.explanation.concat().contains("internal error"),
        "{statement}: {answer:?}"
    );
    (answer.verdict, outcome.certificate)
}

fn theorem(statement: &str) -> Option<Verified> {
    decide(statement, None)
        .1
        .map(|bytes| verify(&bytes, Limits::default()).unwrap().remove(0))
}

#[test]
fn no_verdict_on_trees_contradicts_evaluation() {
    let mut conclusive = [0, 0];
    for (index, Neighbours(m, n)) in sample(1, 600).into_iter().enumerate() {
        let (memory, ordered) = (index % 4 > 0, index % 3 == 0);
        let evidence = [None, Some(Evidence::Resource), Some(Evidence::Beta)][index / 4 % 3]
            .filter(|_| memory);
        let statement = format!(
            "{m} {} {n} {}",
            if ordered { "<=" } else { "==" },
            if memory { "" } else { "in bohm" }
        );
        let verdict = decide(&statement, evidence).0;
        let answer = Question {
            memory,
            ordered,
            depth: 5,
            fuel: 40,
        }
        .answer(&m, &n);
        if let Some(holds) = answer.filter(|_| verdict != Verdict::Unknown) {
            assert_eq!(verdict == Verdict::Proved, holds, "{statement}");
            conclusive[usize::from(holds)] += usize::from(m != n);
        }
    }
    assert!(conclusive[0] > 100 && conclusive[1] > 60, "{conclusive:?}");
}

#[test]
fn no_verdict_on_solvability_contradicts_evaluation() {
    fn property(AnyTerm(m): AnyTerm) -> bool {
        let verdict = decide(&format!("solvable {m}"), None).0;
        match m.root(60) {
            Root::Node(..) => verdict == Verdict::Proved,
            Root::Loops => verdict == Verdict::Refuted,
            Root::Unknown => true,
        }
    }
    check(2, 400, property as fn(AnyTerm) -> bool);
}

#[test]
fn reducts_are_found() {
    let (mut source, mut moved) = (Gen::from_size_and_seed(12, 3), 0);
    for AnyTerm(m) in sample(3, 300) {
        let [n, p] = [3, 2].map(|steps| reduce(&mut source, m.clone(), steps));
        assert_eq!(
            decide(&format!("{m} ->> {n}"), None).0,
            Verdict::Proved,
            "{m} ->> {n}"
        );
        assert_eq!(
            decide(&format!("{n} =beta {p}"), None).0,
            Verdict::Proved,
            "{n} =beta {p}"
        );
        moved += usize::from(m != n && n != p);
    }
    assert!(moved > 100, "{moved}");
}

#[test]
fn encoding_round_trips() {
    fn property(Neighbours(m, n): Neighbours) -> bool {
        let same = |bytes: Vec<u8>| Certificate::decode(&bytes).unwrap().encode() == bytes;
        decide(&format!("{m} == {n}"), None).1.is_none_or(same)
    }
    check(4, 200, property as fn(Neighbours) -> bool);
}

#[test]
fn printing_round_trips() {
    fn property(Neighbours(m, n): Neighbours) -> bool {
        // The free name x1 makes the printer move its binders out of the way.
        let first = theorem(&format!("{m} <= {n}").replace('c', "x1"));
        first.is_none_or(|first| theorem(&first.statement) == Some(first))
    }
    check(5, 200, property as fn(Neighbours) -> bool);
}

#[test]
fn long_statements_round_trip_through_let() {
    fn property(LambdaI(m): LambdaI) -> bool {
        let doubled =
            String::from_iter((1..30).map(|k| format!("let T{k} = T{} (\\w. w T{0}) in ", k - 1)));
        let first = theorem(&format!("solvable \\u. let T0 = u {m} in {doubled} T29")).unwrap();
        first.statement.contains("<x0> = ")
            && theorem(&first.statement).unwrap().digest == first.digest
    }
    check(6, 20, property as fn(LambdaI) -> bool);
}

#[test]
fn digests_ignore_bound_names_and_nothing_else() {
    fn property(AnyTerm(m): AnyTerm, AnyTerm(n): AnyTerm) -> bool {
        let digest =
            |left: String, right: String| theorem(&format!("{left} ->> {right}")).unwrap().digest;
        let first = digest(m.text("u"), m.text("long"));
        first == digest(m.text("x"), m.text("y"))
            && (m == n) == (first == digest(n.text("u"), n.text("u")))
    }
    check(7, 200, property as fn(AnyTerm, AnyTerm) -> bool);
}
