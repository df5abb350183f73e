//! The fall-back where rustup cannot fetch the wasm target: Debian's compiler, which comes with
//! the source of the standard library and can build it for any target.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::shell::{Run, command, say, target_folder};
use crate::system::System;
use crate::wasm::Toolchain;

const PACKAGES: &str = "rustc-web cargo-web rust-web-src rust-web-clippy";
const PROGRAMS: [&str; 4] = ["cargo", "rustc", "cargo-clippy", "clippy-driver"];
const PROGRAM_FOLDER: &str = "/usr/bin";
const LIBRARY_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

/// Two compilers that shared a folder would undo each other's work.
fn build_folder() -> PathBuf {
    target_folder().join("debian")
}

fn program(name: &str) -> PathBuf {
    Path::new(PROGRAM_FOLDER).join(name)
}

fn is_installed() -> bool {
    Path::new(LIBRARY_SOURCE).is_dir() && PROGRAMS.iter().all(|name| program(name).exists())
}

/// Whether this clone already builds this way, so that rustup need not be asked again.
pub(crate) fn is_set_up() -> bool {
    is_installed() && build_folder().is_dir()
}

/// Installs Debian's packages if they are missing. This toolchain builds `std` from source, in a folder of its own.
pub(crate) fn toolchain(system: &System) -> Result<Toolchain> {
    say("The wasm target is not to be had from rustup, so Debian's compiler builds the page");
    if !is_installed() {
        system
            .install(PACKAGES, "to build for the browser, unless `rustup target add wasm32-unknown-unknown` works")?;
    }
    Ok(Toolchain {
        cargo: program("cargo"),
        folders: vec![link_programs()?],
        environment: vec![
            ("CARGO", program("cargo").into()),
            ("RUSTC", program("rustc").into()),
            ("RUSTC_BOOTSTRAP", "1".into()),
            ("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort".into()),
            ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker()?.into()),
            ("CARGO_TARGET_DIR", build_folder().into()),
        ],
    })
}

/// A folder with Debian's Rust programs alone: all of `/usr/bin` in front of `PATH` would hide
/// the user's own Node as well.
fn link_programs() -> Result<PathBuf> {
    let folder = build_folder().join("bin");
    fs::create_dir_all(&folder)?;
    command("ln", "-sf").args(PROGRAMS.map(program)).arg(&folder).run()?;
    Ok(folder)
}

/// Debian's compiler has no linker for wasm, and rustup's has.
fn linker() -> Result<PathBuf> {
    let libraries = command("rustc", "--print target-libdir").answer();
    libraries
        .map(|folder| Path::new(&folder).with_file_name("bin").join("rust-lld"))
        .filter(|linker| linker.exists())
        .context("no rust-lld to link wasm with. Install Rust by rustup: https://rustup.rs")
}
