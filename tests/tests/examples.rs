//! Every example, and the corpora about resource terms and pitfalls, is proved and verified.

use ohana_tests::command::{Desk, root};
use std::path::Path;

/// Gives the number of claims.
fn prove_all(path: &Path) -> usize {
    println!("{}", path.display());
    let text = std::fs::read_to_string(path).expect("the file is text");
    let claims = text
        .lines()
        .filter(|line| line.starts_with("claim "))
        .count();
    let verdicts = Desk::default().prove(text, &[]).exits(0).field("verdict");
    assert_eq!(verdicts, vec!["proved"; claims]);
    claims
}

#[test]
fn every_example_is_proved() {
    let entries = std::fs::read_dir(root().join("examples")).expect("the folder exists");
    let paths = entries.map(|entry| entry.expect("the folder can be read").path());
    let examples = paths.filter(|path| path.extension().is_some_and(|end| end == "ohana"));
    let counts = Vec::from_iter(examples.map(|path| prove_all(&path)));
    assert!(counts.len() >= 9 && !counts.contains(&0));
}

#[test]
fn every_resource_normal_form_of_the_corpus_is_proved() {
    assert_eq!(prove_all(&root().join("tests/corpus/resource.ohana")), 211);
}

#[test]
fn every_pitfall_is_avoided() {
    assert_eq!(prove_all(&root().join("tests/corpus/pitfalls.ohana")), 8);
}
