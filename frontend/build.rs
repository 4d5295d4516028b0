//! Joins the checker, the style and the scripts of `spec/page/` into one HTML template.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A module as part of a larger one: without its shebang, and its imports of its neighbours.
fn inline(path: &Path) -> io::Result<String> {
    let local = |line: &str| {
        line.starts_with("import ") && (line.contains(" from '.") || line.contains(" from \"."))
    };
    let text = fs::read_to_string(path)?;
    let lines = text
        .lines()
        .filter(|line| !line.starts_with("#!") && !local(line));
    Ok(lines.flat_map(|line| [line, "\n"]).collect())
}

fn main() -> io::Result<()> {
    // A packaged crate has its own copy of `spec`. A checkout has a link, where the system has links.
    let root = env::current_dir()?.join(if Path::new("spec").is_dir() {
        "."
    } else {
        ".."
    });
    let (folder, checker) = (&root.join("spec/page"), root.join("spec/check.mjs"));
    println!("cargo::rustc-env=OHANA_ROOT={}", root.display());
    println!("cargo::rerun-if-changed={}", folder.display());
    println!("cargo::rerun-if-changed={}", checker.display());
    let mut scripts = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    scripts.retain(|path| path.extension().is_some_and(|ending| ending == "mjs"));
    scripts.sort();
    let scripts = scripts
        .iter()
        .map(|path| inline(path))
        .collect::<io::Result<String>>()?;
    let page = fs::read_to_string(folder.join("index.html"))?
        .replacen("/*PAGE*/", &scripts, 1)
        .replacen("/*CHECKER*/", &inline(&checker)?, 1)
        .replacen(
            "/*STYLE*/",
            &fs::read_to_string(folder.join("style.css"))?,
            1,
        );
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(PathBuf::from(out).join("page.html"), page)
}
