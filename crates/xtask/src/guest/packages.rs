//! Debian packages that are fetched and unpacked, but not installed: installing osmo-stp would start it as a service.
//! None of this needs privileges.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command, say, target_folder};
use crate::system::System;

/// Packages that are unpacked into one folder.
pub(super) struct Set {
    /// Its folder, in `guest` of the target folder.
    pub name: &'static str,
    pub packages: &'static str,
    /// Of all that these depend on and this computer lacks, which to fetch.
    pub needs: fn(&str) -> bool,
}

impl Set {
    /// The folder that stands for `/` to these packages. They are fetched if it is not there yet.
    pub(super) fn require(&self, system: &System) -> Result<PathBuf> {
        let (home, packages) = (target_folder().join("guest"), self.packages);
        let folder = home.join(self.name);
        if folder.is_dir() {
            return Ok(folder);
        }
        let need = format!("The guest needs Debian's packages {packages}");
        ensure!(!system.installs_nothing, "{need}. `cargo xtask guest true` fetches them, and installs nothing");
        ensure!(which::which("apt-get").is_ok(), "{need}, and this computer has no apt-get");
        say(&format!("Unpacking {packages} into {}", folder.display()));
        fs::create_dir_all(&home).with_context(|| format!("cannot make {}", home.display()))?;
        let work = tempfile::tempdir_in(&home)?;
        let unpacked = self.unpack(work.path()).context(need)?;
        // The folder appears whole or not at all. If another process was quicker, its copy is as good.
        match fs::rename(unpacked, &folder) {
            Err(error) if !folder.is_dir() => Err(error).with_context(|| format!("cannot make {}", folder.display())),
            _ => Ok(folder),
        }
    }

    fn unpack(&self, work: &Path) -> Result<PathBuf> {
        let (archives, unpacked) = (work.join("archives"), work.join("unpacked"));
        fs::create_dir_all(work.join("lists/partial"))?;
        fs::create_dir(&archives)?;
        apt_get(work, "update").stdout(Stdio::null()).run()?;
        let plan = format!("install --simulate --no-install-recommends {}", self.packages);
        let plan = apt_get(work, &plan).answer().with_context(|| format!("`apt-get {plan}` failed"))?;
        let mut names: Vec<_> = lacking(&plan).filter(|name| (self.needs)(name)).collect();
        names.extend(self.packages.split(' '));
        names.sort_unstable();
        names.dedup();
        apt_get(work, "download").args(names).current_dir(&archives).stdout(Stdio::null()).run()?;
        for archive in fs::read_dir(&archives)? {
            command("dpkg-deb", "--extract").arg(archive?.path()).arg(&unpacked).run()?;
        }
        Ok(unpacked)
    }
}

/// With lists of its own in `work`, since the system's may be absent or stale, and only root can renew them.
fn apt_get(work: &Path, words: &str) -> Command {
    let mut apt_get = command("apt-get", "-qq -o Acquire::Languages=none -o Debug::NoLocking=true");
    for (option, folder) in [("Dir::State::Lists=", work.join("lists")), ("Dir::Cache=", work.to_owned())] {
        apt_get.arg("-o").arg(OsString::from_iter([option.into(), folder.into_os_string()]));
    }
    apt_get.args(words.split_whitespace());
    apt_get
}

/// The packages that a simulated installation would add or renew.
fn lacking(plan: &str) -> impl Iterator<Item = &str> {
    plan.lines().filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next())
}

#[cfg(test)]
mod tests {
    use super::lacking;

    #[test]
    fn takes_only_what_would_be_installed() {
        let plan = "Remv old [1.0]\nInst libone (1.0 Debian [amd64])\nInst two [1] (2)\nConf libone (1.0)";
        assert_eq!(Vec::from_iter(lacking(plan)), ["libone", "two"]);
    }
}
