//! `ohana archive`, and `ohana verify` on a folder.

use ohana_certs::sha256;
use ohana_tests::command::Desk;
use std::collections::BTreeMap;
use std::fs;

const CLAIMS: &str = "claim same: Y == Turing\nclaim apart: E<x> != O<x>\n";

fn archived(options: &[&str]) -> Desk {
    let desk = Desk::default();
    desk.write("paper.ohana", CLAIMS);
    desk.ohana(&[&["archive", "paper.ohana", "-o", "anc"], options].concat())
        .exits(0);
    desk
}

fn contents(desk: &Desk) -> BTreeMap<String, Vec<u8>> {
    let names = fs::read_dir(desk.path("anc"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .map(|name| (name.clone(), desk.read(&format!("anc/{name}"))))
        .collect()
}

/// What `sha256sum` writes for the files as they are.
fn sums(desk: &Desk) -> String {
    let files = contents(desk)
        .into_iter()
        .filter(|file| file.0 != "SHA256SUMS");
    files
        .map(|(name, bytes)| format!("{}  {name}\n", sha256(&bytes)))
        .collect()
}

#[test]
fn an_archive_is_flat_whole_and_reproducible() {
    let desk = archived(&[]);
    let files = contents(&desk);
    assert!(files == contents(&archived(&[])));
    let plain = |name: &String| {
        !name.starts_with('.')
            && name
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "_+-.,=".contains(c))
    };
    assert!(files.keys().all(plain));
    assert_eq!(files["claims.ohana"], CLAIMS.as_bytes());
    assert_eq!(files["SHA256SUMS"], sums(&desk).as_bytes());
    let digests = desk
        .ohana(&["verify", "anc", "--json"])
        .exits(0)
        .field("digest");
    assert!(
        digests
            .iter()
            .all(|digest| String::from_utf8_lossy(&files["README.md"]).contains(digest))
    );
    assert_eq!(digests.len(), 2);
}

#[test]
fn the_links_of_the_specification_stay_inside() {
    let files = contents(&archived(&[]));
    for (name, text) in files.iter().filter(|file| file.0.ends_with(".md")) {
        for link in String::from_utf8_lossy(text).split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.is_empty() || files.contains_key(target),
                "{name} links to {target}"
            );
        }
    }
}

#[test]
fn verify_reports_missing_changed_and_extra_files() {
    let desk = archived(&[]);
    fs::remove_file(desk.path("anc/rules.md")).unwrap();
    desk.write("anc/check.mjs", "// gone");
    desk.write("anc/.notes", "");
    desk.ohana(&["verify", "anc"])
        .exits(1)
        .says("missing: rules.md")
        .says("changed: check.mjs")
        .says("extra: .notes");
    fs::remove_file(desk.path("anc/SHA256SUMS")).unwrap();
    desk.ohana(&["verify", "anc"])
        .exits(1)
        .says("missing: SHA256SUMS");
}

#[test]
fn new_sums_do_not_hide_a_change() {
    let cases = [
        ("claims.ohana", "claim same: Y == I", "not every claim"),
        ("certificate.json", "{}", "changed: certificate.json"),
        ("index.html", "", "changed: index.html"),
    ];
    for (name, text, reason) in cases {
        let desk = archived(&[]);
        desk.write(&format!("anc/{name}"), text);
        desk.write("anc/SHA256SUMS", sums(&desk));
        desk.ohana(&["verify", "anc"]).exits(1).says(reason);
    }
}

#[test]
fn only_its_own_files_are_replaced() {
    let (desk, again) = (archived(&[]), ["archive", "paper.ohana", "-o", "anc"]);
    desk.write("paper.ohana", "claim other: I != D");
    desk.write("anc/figure.png", "mine");
    desk.ohana(&again).exits(0).says("other files");
    desk.write("anc/README.md", "mine too");
    let before = contents(&desk);
    desk.write("paper.ohana", CLAIMS);
    desk.ohana(&again).exits(2).says("README.md");
    assert!(contents(&desk) == before && before["figure.png"] == b"mine");

    let desk = Desk::default();
    desk.write("paper.ohana", CLAIMS);
    fs::create_dir(desk.path("anc")).unwrap();
    desk.write("anc/README.md", "mine");
    desk.write("anc/SHA256SUMS", sums(&desk));
    desk.ohana(&again).exits(2);
    assert_eq!(contents(&desk).len(), 2);
}

#[test]
fn an_unproved_claim_is_refused() {
    let desk = Desk::default();
    for (claim, code) in [("claim c: x == y", 1), ("claim c: Y ->> Turing", 3)] {
        desk.pipe(claim, &["archive", "-", "-o", "anc", "--budget", "0.001"])
            .exits(code)
            .says("no archive is written");
        assert!(!desk.path("anc").exists());
    }
}

#[test]
fn a_pinned_notation_goes_into_the_archive() {
    let desk = Desk::default();
    desk.pipe(
        "claim c: λxy.xy != I",
        &["archive", "-", "-o", "anc", "--notation", "compact"],
    )
    .exits(0);
    desk.ohana(&["verify", "anc"]).exits(0);
}

#[test]
fn a_title_stays_text() {
    let files = contents(&archived(&[
        "--title",
        "</title><img src=x> {{CERTIFICATE}}\n# more",
    ]));
    let [page, readme] =
        ["index.html", "README.md"].map(|name| String::from_utf8_lossy(&files[name]));
    assert!(
        !page.contains("<img src=x>")
            && page.contains("&lt;img src=x&gt; &#123;&#123;CERTIFICATE}}")
    );
    assert!(readme.starts_with("# \\</title\\>\\<img src=x\\>") && !readme.contains("\n# more"));
}
