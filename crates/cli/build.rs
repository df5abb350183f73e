//! Builds the page into the command, for `ss7lab serve`.
//!
//! `SS7LAB_SITE` names a site that is built already, as `cargo xtask dist` does. Without it, the
//! page is built here when cargo is installing from a git repository, provided that the tools are
//! present. In every other case the command is built without it, and says how to get it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

const FROM_A_CHECKOUT: &str =
    "In a checkout, `cargo xtask serve` opens the lab, and `cargo xtask dist` makes an ss7lab that has it built in.";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=SS7LAB_SITE");
    let folder =
        |name| env::var_os(name).map(PathBuf::from).ok_or_else(|| io::Error::other(format!("{name} is not set")));
    let (package, out) = (folder("CARGO_MANIFEST_DIR")?, folder("OUT_DIR")?);
    let root = package.ancestors().nth(2).unwrap_or(&package);
    let site = match folder("SS7LAB_SITE") {
        Ok(site) => Ok(site),
        // Cargo leaves this mark in each checkout of its own.
        Err(_) if root.join(".cargo-ok").exists() => build_site(root, &out.join("source")),
        Err(_) => Err(FROM_A_CHECKOUT.to_owned()),
    };
    let code = match site {
        Ok(site) => {
            println!("cargo::rerun-if-changed={}", site.display());
            let entry = |name: &PathBuf| {
                format!("({:?}, include_bytes!({:?})),", name.to_string_lossy().replace('\\', "/"), site.join(name))
            };
            format!("Ok(&[{}])", files_in(&site, Path::new(""))?.iter().map(entry).collect::<String>())
        }
        Err(why) => format!("Err({why:?})"),
    };
    fs::write(out.join("site.rs"), code)
}

/// The files under `root.join(within)`, named from `root`.
fn files_in(root: &Path, within: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root.join(within))? {
        let name = within.join(entry?.file_name());
        if !root.join(&name).is_dir() {
            files.push(name);
        } else if !name.ends_with(".git") && !name.ends_with("target") {
            files.extend(files_in(root, &name)?);
        }
    }
    files.sort();
    Ok(files)
}

/// Works on a copy, since cargo's checkout must not be changed.
fn build_site(root: &Path, copy: &Path) -> Result<PathBuf, String> {
    let attempt = || {
        for file in files_in(root, Path::new(""))? {
            fs::create_dir_all(copy.join(&file).parent().unwrap_or(copy))?;
            fs::copy(root.join(&file), copy.join(&file))?;
        }
        let mut xtask = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        // What cargo has set for this build would mislead the one inside it.
        let is_of_this_build = |name: &str| {
            ["CARGO_CFG_", "CARGO_ENCODED_", "CARGO_MAKEFLAGS", "CARGO_TARGET_DIR", "CARGO_BUILD_", "RUSTC", "RUSTDOC"]
                .iter()
                .any(|it| name.starts_with(it))
        };
        for (name, _) in env::vars_os().filter(|(name, _)| is_of_this_build(&name.to_string_lossy())) {
            xtask.env_remove(name);
        }
        xtask.args(["xtask", "build", "--install-nothing"]).current_dir(copy).stdin(Stdio::null()).output()
    };
    let output = attempt().map_err(|error| format!("The page could not be built: {error}.\n{FROM_A_CHECKOUT}"))?;
    if output.status.success() {
        return Ok(copy.join("dist"));
    }
    let said = String::from_utf8_lossy(&output.stderr);
    let cause = said.rfind("error: ").map_or(&*said, |at| &said[at + "error: ".len()..]).trim();
    println!("cargo::warning=The page was not built. `ss7lab serve` says what to install.");
    Err(format!("{cause}\nThen run the same `cargo install` again, with --force."))
}
