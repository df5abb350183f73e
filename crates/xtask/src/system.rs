//! Programs that come from the operating system's packages.

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{Run, command, say};

const OLDEST_NODE: u32 = 20;
const BROWSER_SETTING: &str = "SS7LAB_CHROMIUM";
const BROWSERS: [&str; 4] = ["chromium", "chromium-browser", "google-chrome", "chrome"];

/// What may be installed on this computer.
pub(crate) struct System {
    is_root: bool,
    may_install: bool,
    /// Not even what needs no privileges is installed.
    pub installs_nothing: bool,
}

impl System {
    /// Packages are installed unasked only with `yes`, or as root where `CI` is set.
    pub(crate) fn new(yes: bool, installs_nothing: bool) -> Self {
        let is_root = command("id", "-u").answer().as_deref() == Some("0");
        let in_ci = env::var("CI").is_ok_and(|value| !matches!(&*value, "" | "0" | "false"));
        Self { is_root, may_install: yes || (is_root && in_ci), installs_nothing }
    }

    /// Installs Debian packages, with the user's consent. `purpose` follows "needed".
    pub(crate) fn install(&self, packages: &str, purpose: &str) -> Result<()> {
        let need = format!("needed {purpose}: {packages}");
        ensure!(!self.installs_nothing, "System packages are {need}. Install them.");
        ensure!(which::which("apt-get").is_ok(), "{need}. Install that, then run this again");
        if !self.may_install {
            ensure!(io::stdin().is_terminal(), "{need}. Install that, or give --yes to have apt-get do it");
            eprint!("System packages are {need}\nInstall them with apt-get? [y/N] ");
            let mut reply = String::new();
            io::stdin().read_line(&mut reply)?;
            if !matches!(&*reply.trim().to_lowercase(), "y" | "yes") {
                bail!("{need}. Nothing was installed");
            }
        }
        say(&format!("Installing {packages}"));
        self.apt_get("update")?;
        self.apt_get(&format!("install --yes --no-install-recommends {packages}"))
    }

    fn apt_get(&self, words: &str) -> Result<()> {
        let line = format!("DEBIAN_FRONTEND=noninteractive apt-get {words}");
        command(if self.is_root { "env" } else { "sudo" }, &line).run()
    }

    /// Any version on the `PATH` will do.
    pub(crate) fn require_tshark(&self) -> Result<()> {
        match which::which("tshark") {
            Ok(_) => Ok(()),
            Err(_) => self.install("tshark", "to check the captures that the lab writes"),
        }
    }

    /// A Python that can make a virtual environment, which Debian packages apart.
    pub(crate) fn require_python(&self) -> Result<()> {
        match command("python3", "-m ensurepip --version").answer() {
            Some(_) => Ok(()),
            None => self.install("python3 python3-venv", "to check TCAP messages against pycrate"),
        }
    }

    /// What uses these runs on Linux only. It builds with `cc`, which Rust itself links with.
    pub(crate) fn require_header(&self, header: &str, package: &str, purpose: &str) -> Result<()> {
        match command("cc", &format!("-E -include {header} -x c /dev/null")).answer() {
            None if cfg!(target_os = "linux") => self.install(package, purpose),
            _ => Ok(()),
        }
    }

    /// Node and npm. A Node that is too old is an error, and is not replaced.
    pub(crate) fn require_node(&self) -> Result<()> {
        if which::which("node").is_err() || which::which("npm").is_err() {
            self.install("nodejs npm", "to bundle the editor")?;
        }
        let version = command("node", "--version").answer().context("node does not run")?;
        let major = version.trim_start_matches('v').split('.').next();
        ensure!(
            major.and_then(|major| major.parse().ok()) >= Some(OLDEST_NODE),
            "Node {OLDEST_NODE} or later is needed, and this is {version}. See https://nodejs.org"
        );
        Ok(())
    }

    /// The browser for tests: the one that the setting names, or the first on `PATH`.
    pub(crate) fn require_browser(&self) -> Result<PathBuf> {
        if let Some(named) = env::var_os(BROWSER_SETTING) {
            return which::which(&named)
                .with_context(|| format!("{BROWSER_SETTING} names {named:?}, which does not run"));
        }
        let find = || BROWSERS.iter().find_map(|name| which::which(name).ok());
        if find().is_none() {
            let purpose = format!("for the browser tests (or set {BROWSER_SETTING})");
            self.install("chromium", &purpose)?;
        }
        find().context("chromium is installed, but not on PATH")
    }
}
