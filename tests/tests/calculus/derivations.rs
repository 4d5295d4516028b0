//! Derivations written after `by`.

use super::{Output, prove};

const LINES: [&str; 5] = [
    "1. f : [[a]{u} -o b] ; f : {} |- f : [a]{u} -o b (ax)",
    "2. x : [a] ; x : {u} |- x : a (ax)",
    "3. x : [a] ; x : {u} |-! x : [a]{u} (bang 2)",
    "4. f : [[a]{u} -o b], x : [a] ; f : {}, x : {u} |- f x : b (app 1, 3)",
    r"5. f : [[a]{u} -o b] ; f : {} |- \z. f z : [a]{u} -o b (lam 4)",
];

/// The derivation of `LINES`, with a replacement in the line of this number.
fn altered(number: usize, old: &str, new: &str) -> Output {
    let mut lines = LINES.map(str::to_owned);
    assert!(lines[number - 1].contains(old));
    lines[number - 1] = lines[number - 1].replace(old, new);
    prove(&format!(
        "f : [[a]{{u}} -o b] ; f : {{}} |- \\x. f x : [a]{{u}} -o b by\n  {}",
        lines.join("\n  ")
    ))
}

#[test]
fn rules_have_the_names_of_the_paper_too() {
    let names = [
        (2, "ax", "ax_r"),
        (3, "bang", "!"),
        (3, "bang", "!⁺"),
        (3, "bang", "!^+_r"),
        (4, "app", "@"),
    ];
    let more = [
        (5, "lam", "λ"),
        (5, "lam", "λ⁺"),
        (5, "lam", r"\lambda^{+}"),
        (4, "app", "@ᵣ"),
    ];
    for (number, old, new) in names.into_iter().chain(more) {
        altered(number, old, new).exits(0);
    }
    prove("|- Omega : 0{} by 1. |- Omega : 0{} (0)").exits(0);
}

#[test]
fn a_wrong_line_is_reported_with_its_rule_and_what_was_expected() {
    let cases = [
        (
            2,
            "x : [a]",
            "x : [a, a]",
            2,
            "rule (ax) gives Γ = `x : [a]`, and this line has `x : [a, a]`",
        ),
        (
            2,
            "x : {u}",
            "x : {u}, y : {}",
            2,
            "the domain of Δ must be the free variables",
        ),
        (2, "(ax)", "(axe)", 2, "`axe` is not a rule"),
        (2, "(ax)", "(ax 1)", 2, "rule (ax) takes 0 premises"),
        (2, "(ax)", "(zero)", 2, "rule (zero) gives the type `0{u}`"),
        (
            3,
            "[a]{u}",
            "[a]{v}",
            3,
            "rule (bang) gives the type `[a]{u}`, and this line has `[a]{v}`",
        ),
        (
            3,
            "bang 2",
            "bang 1",
            3,
            "needs every premise to be about its own subject",
        ),
        (3, "bang 2", "!⁰ 2", 3, "0 for an empty multiset"),
        (
            3,
            "[a] ; x : {u} |-! x : [a]{u} (bang 2",
            "[a, a] ; x : {u} |-! x : [a, a]{u} (bang 2, 2",
            4,
            "needs `[a]{u}` for the argument",
        ),
        (
            4,
            "app 1, 3",
            "app 1, 2",
            4,
            "needs a line with `|-!` as its second premise",
        ),
        (4, "app 1, 3", "app 2, 3", 4, "needs an arrow type"),
        (4, "f x : b", "f x : c", 4, "rule (app) gives the type `b`"),
        (
            4,
            "f x : b",
            "x f : b",
            4,
            "rule (app) gives the subject `f x`",
        ),
        (
            4,
            "f : {}",
            "f : {v}",
            4,
            "rule (app) gives Δ = `f : {}, x : {u}`",
        ),
        (
            5,
            "z : [a]{u}",
            "z : [a]{}",
            5,
            "rule (lam) gives the type `[a]{u} -o b`",
        ),
        (5, "f z", "z f", 5, r"gives the subject `\x. f x`"),
        (
            5,
            r"\z. f z : [a]{u} -o b (lam 4)",
            "f : [a]{u} -o b (ax)",
            5,
            "the last line must be the claim",
        ),
    ];
    for (number, old, new, wrong, phrase) in cases {
        altered(number, old, new)
            .exits(2)
            .says(&format!("claims.ohana:{}:3:", wrong + 2))
            .says(phrase);
    }
    let incoherent = "x : [[]{v} -o a] ; x : {u} |- x x : a by
      1. x : [[]{v} -o a] ; x : {u} |- x : []{v} -o a (ax)
      2. ; x : {v} |-! x : []{v} (bang)
      3. x : [[]{v} -o a] ; x : {u} |- x x : a (app 1, 2)";
    prove(incoherent)
        .exits(2)
        .says("needs coherent Δs, and its premises give `x` both {u} and {v}");
}

#[test]
fn a_derivation_need_not_follow_the_order_in_a_bag() {
    let claim = "f : [[a, b]{} -o c], x : [a, []{} -o b] ; f : {}, x : {} |- f [x, x 1{x}] : c by
      1. f : [[a, b]{} -o c] ; f : {} |- f : [a, b]{} -o c (ax)
      2. x : [[]{} -o b] ; x : {} |- x : []{} -o b (ax)
      3. ; x : {} |-! 1{x} : []{} (bang)
      4. x : [[]{} -o b] ; x : {} |- x 1{x} : b (app 2, 3)
      5. x : [a] ; x : {} |- x : a (ax)
      6. x : [a, []{} -o b] ; x : {} |-! [x 1{x}, x] : [a, b]{} (bang 4, 5)
      7. f : [[a, b]{} -o c], x : [a, []{} -o b] ; f : {}, x : {} |- f [x 1{x}, x] : c (app 1, 6)";
    prove(claim).exits(0);
}
