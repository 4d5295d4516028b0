//! Runs what the manual shows.
//!
//! In a `console` block, each `$` line is a command, and the lines after it must be in its output,
//! in order; `...` stands for any text. A block headed `ohana NAME` is written to that file first,
//! and the claims of one headed `ohana` alone must be proved.

use ohana_tests::command::{Desk, Output, binary, root};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn files(folder: &str) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(
        fs::read_dir(root().join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.sort();
    paths
}

fn pages() -> Vec<PathBuf> {
    let all = ["docs", "spec", ""].into_iter().flat_map(files);
    all.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .collect()
}

fn matches(pattern: &str, line: &str) -> bool {
    let (pattern, line) = (pattern.trim_end(), line.trim_end());
    match pattern.split_once("...") {
        None => pattern == line,
        Some((start, rest)) => line.strip_prefix(start).is_some_and(|line| {
            let mut ends = line.char_indices().map(|(at, _)| at).chain([line.len()]);
            ends.any(|at| matches(rest, &line[at..]))
        }),
    }
}

fn run(page: &Path, desk: &Desk, command: &str, expected: &str) {
    // The tests need nothing but Rust, so a command of Node.js is run only where that is installed.
    if command.starts_with("node ") && Command::new("node").arg("--version").output().is_err() {
        return;
    }
    let search = format!(
        "{}:{}",
        binary("").display(),
        std::env::var("PATH").unwrap_or_default()
    );
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", search)
        .current_dir(desk.path(""));
    let output = Output::of(&mut shell);
    let context = format!("{}: $ {command}\n{}", page.display(), output.out);
    let may_fail = ["error", "refuted", "unknown", "rejected", "fails"]
        .iter()
        .any(|word| expected.contains(word));
    assert!(output.code == 0 || may_fail, "{context}");
    let mut lines = output.out.lines();
    for pattern in expected.lines() {
        assert!(
            pattern.trim() == "..." || lines.any(|line| matches(pattern, line)),
            "no {pattern:?} in {context}"
        );
    }
}

#[test]
fn the_commands_print_what_is_shown() {
    let mut count = 0;
    for page in pages() {
        let desk = Desk::default();
        fs::create_dir(desk.path("examples")).unwrap();
        for example in files("examples") {
            fs::copy(
                &example,
                desk.path("examples").join(example.file_name().unwrap()),
            )
            .unwrap();
        }
        for block in fs::read_to_string(&page)
            .unwrap()
            .split("```")
            .skip(1)
            .step_by(2)
        {
            let (heading, body) = block.split_once('\n').unwrap();
            if let Some(name) = heading.strip_prefix("ohana ") {
                desk.write(name, body);
            } else if heading == "ohana" {
                desk.prove(body, &[]).exits(0);
            }
            for entry in format!("\n{body}")
                .split("\n$ ")
                .skip(1)
                .filter(|_| heading == "console")
            {
                let (command, expected) = entry.split_once('\n').unwrap_or((entry, ""));
                run(&page, &desk, command, expected);
                count += 1;
            }
        }
    }
    assert!(count > 25, "{count}");
}

#[test]
fn the_pictures_are_what_tree_draws() {
    for (term, file) in [("E<x>", "docs/even.svg"), ("O<x>", "docs/odd.svg")] {
        let drawn = Desk::default()
            .ohana(&["tree", term, "--depth", "3", "--format", "svg"])
            .out;
        assert_eq!(drawn, fs::read_to_string(root().join(file)).unwrap());
    }
}

#[test]
fn every_link_has_its_target() {
    for page in pages() {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                page.with_file_name("").join(target).exists(),
                "{} links to {target}",
                page.display()
            );
        }
    }
}
