//! The static site, and an archive with one program that has the site built in.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;

use anyhow::{Context, Result};

use crate::shell::{Run, command, root, say, target_folder};
use crate::site::{Build, Site};
use crate::system::System;

/// Leaves the site in `dist/`, and the archive for this system alone in `archive/` of the target folder.
pub(crate) fn run(system: &System) -> Result<()> {
    Site::prepare(system, Build::Release)?.build()?;
    say("Building the command, with the site in it");
    command("cargo", "build --release --package ss7lab").env("SS7LAB_SITE", root().join("dist")).run()?;

    let name = format!("ss7lab-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let (packages, program) = (target_folder().join("archive"), format!("ss7lab{EXE_SUFFIX}"));
    let folder = packages.join(&name);
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    fs::copy(target_folder().join("release").join(&program), folder.join(&program))?;
    for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(root().join(file), folder.join(file))?;
    }
    command("tar", &format!("-czf {name}.tar.gz {name}")).current_dir(&packages).run()?;
    println!("The site is in {}", root().join("dist").display());
    println!("The archive is {}", packages.join(name + ".tar.gz").display());
    Ok(())
}
