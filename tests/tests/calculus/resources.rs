//! Normal forms, coefficients and chains.

use super::{assert_all, assert_each, assert_false, assert_true, equal_resources, list, prove};

#[test]
fn a_wrong_normal_form_is_refuted_with_the_right_one() {
    assert_true(&[r"nf (\x. f [x, x]) [y [y], y] + 3 * f [y, y [y]] = 5 * f [y [y], y]"]);
    assert_false(&[
        ("nf I [x] = 2 * x", "the normal form is `x`"),
        ("nf I [x] = I [x]", "the normal form is `x`"),
        ("nf I [x, x] = 0{}", "the normal form is `0{x}`"),
    ]);
}

#[test]
fn equal_resources_are_counted_and_not_permuted() {
    for count in [12, 30, 34] {
        let ((redex, reduct), factorial) = (
            equal_resources(count),
            (1..=count as u128).product::<u128>(),
        );
        let claims = [
            format!("nf {redex} = {factorial} * {reduct}"),
            format!("{redex} ->r {factorial} * {reduct}"),
        ];
        assert_all(
            "proved",
            &claims,
            &["--budget", "0.002", "--max-work", "100000"],
        );
        let wrong = format!("nf {redex} = {} * {reduct}", factorial + 1);
        assert_all("refuted", &[wrong], &["--budget", "0.002"]);
    }
}

#[test]
fn coefficients_never_wrap() {
    let (redex, reduct) = equal_resources(21);
    let exact = (1..=21).product::<u128>();
    assert!(exact > u64::MAX.into());
    assert_all(
        "refuted",
        &[format!("nf {redex} = {} * {reduct}", exact as u64)],
        &[],
    );
    let (redex, reduct) = equal_resources(35);
    let wrapped = (1..=35).fold(1_u128, u128::wrapping_mul);
    let sum = format!("nf {} * I [x] + x = 0{{x}}", u128::MAX);
    assert_each(
        3,
        &[
            (&format!("nf {redex} = {wrapped} * {reduct}"), "2^128"),
            (&sum, "2^128"),
        ],
    );
    // A summand that is going to vanish is not expanded first.
    assert_all(
        "proved",
        &[format!("nf ({redex}) [I 1{{}}] = 0{{f, y}}")],
        &[],
    );
}

#[test]
fn an_arrow_is_any_steps_on_any_copies() {
    let (both, left, right) = ("f [I [x]] [I [y]]", "f [x] [I [y]]", "f [I [x]] [y]");
    let distinct = Vec::from_iter((1..=12).map(|n| format!("y {}", list("y", n)))).join(", ");
    let costly = format!(r"(\x. f {}) [{distinct}]", list("x", 12));
    assert_true(&[
        &format!("{both} ->r {right} ->r f [x] [y]"),
        &format!("{both} ->r f [x] [y]"),
        &format!("3 * {both} ->r {both} + {left} + {right}"),
        &format!("5 * {both} ->r 2 * {left} + 2 * {right} + f [x] [y]"),
        &format!(
            "{} * {both} ->r {} * {left} + {} * {right} + 2 * f [x] [y]",
            1_u128 << 100,
            (1_u128 << 99) - 2,
            1_u128 << 99
        ),
        "I [x, x] + I [x] ->r I [x]",
        &format!("{costly} [I [z]] ->r {costly} [z]"),
    ]);
}

#[test]
fn a_wrong_arrow_is_reported_at_its_line() {
    let refuted = prove("I [I [x]]\n  ->r I [x]\n  ->r 2 * x").exits(1);
    refuted
        .says("claims.ohana:4:3: wrong `->r`: the normal form is `x` before it")
        .says("one step gives `x`");
    assert_each(
        3,
        &[
            ("I [x] ->r I [x]", "it must take a step"),
            ("I [x] ->r I [I [x]]", "no reduction leads"),
            (
                "f [I [x]] [y] ->r f [x] [I [y]]",
                "one step gives `f [x] [y]`",
            ),
        ],
    );
    assert!(!prove("not I [x] ->r 2 * x").exits(0).err.contains("wrong"));
    assert_all(
        "refuted",
        &[format!(
            "{} * f [I [x]] [I [y]] ->r f [x] [y]",
            1_u128 << 80
        )],
        &[],
    );
}
