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
    println!("cargo::rerun-if-changed=spec/page");
    println!("cargo::rerun-if-changed=spec/check.mjs");
    let folder = Path::new("spec/page");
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
        .replacen("/*CHECKER*/", &inline(Path::new("spec/check.mjs"))?, 1)
        .replacen(
            "/*STYLE*/",
            &fs::read_to_string(folder.join("style.css"))?,
            1,
        );
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(PathBuf::from(out).join("page.html"), page)
}
