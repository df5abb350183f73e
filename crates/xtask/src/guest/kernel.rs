//! The two ways to boot a kernel that has SCTP. Each has this computer's files as its root, and no network but its
//! own loopback.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;

use super::packages::Set;
use super::{LIBRARIES, quoted, write_program};
use crate::shell::{Run, command};
use crate::system::System;

const MEMORY: &str = "512M";

const USER_MODE: Set = Set { name: "user-mode-linux", packages: "user-mode-linux", needs: |_| false };
/// The smaller kernel for clouds has no 9p, by which the guest sees this computer's files.
const QEMU: Set = Set {
    name: "qemu",
    packages: "qemu-system-x86 qemu-system-common qemu-system-data seabios linux-image-amd64",
    needs: |name| name.starts_with("lib") || name.starts_with("linux-image-"),
};

/// In the order in which they must be loaded.
const USER_MODE_MODULES: &str =
    "lib/crc-ccitt net/ipv6/ipv6 net/ipv4/udp_tunnel net/ipv6/ip6_udp_tunnel crypto/hmac net/sctp/sctp";
const QEMU_MODULES: &str = "drivers/virtio/virtio_ring drivers/virtio/virtio drivers/virtio/virtio_pci_modern_dev \
    drivers/virtio/virtio_pci_legacy_dev drivers/virtio/virtio_pci net/9p/9pnet net/9p/9pnet_virtio fs/netfs/netfs \
    fs/fscache/fscache fs/9p/9p crypto/crc32c_generic lib/libcrc32c net/ipv4/udp_tunnel net/ipv6/ip6_udp_tunnel \
    net/sctp/sctp";

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Kernel {
    /// Linux as an ordinary process
    UserModeLinux,
    /// Linux on an emulated PC, which is slower
    Qemu,
}

impl Kernel {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::UserModeLinux => "user-mode-linux",
            Self::Qemu => "qemu",
        }
    }

    /// The command that boots this kernel, loads SCTP, and then runs `init` of `folder` as process 1.
    pub(super) fn boot(self, system: &System, busybox: &Path, folder: &Path) -> Result<Command> {
        // user-mode-linux leaves our session, so an interrupt at the terminal would not reach it.
        let mut boot = command("setpriv", "--pdeathsig TERM");
        let start = folder.join("start");
        let then = format!("/bin/sh {}", quoted(folder.join("init"))?);
        match self {
            Self::UserModeLinux => {
                let root = USER_MODE.require(system)?;
                let (busybox, modules) = (quoted(busybox)?, quoted(root.join("usr/lib/uml/modules"))?);
                let load = format!("{busybox} insmod {modules}/*/kernel/$module.ko");
                let script = format!("#!/bin/sh\nfor module in {USER_MODE_MODULES}; do {load}; done\nexec {then}\n");
                write_program(&start, &script)?;
                boot.arg(root.join("usr/bin/linux.uml"))
                    .args([format!("mem={MEMORY}"), format!("uml_dir={}", folder.display())])
                    .args("root=/dev/root rootfstype=hostfs rootflags=/ rw con=null con0=null,fd:1 quiet".split(' '))
                    .arg(format!("init=\"{}\"", start.display()));
            }
            Self::Qemu => {
                let root = QEMU.require(system)?;
                let versions = fs::read_dir(root.join("lib/modules")).ok().and_then(|mut all| all.next());
                let version = versions.with_context(|| format!("{} has no kernel", root.display()))??;
                pack_first_root(&start, busybox, &version.path().join("kernel"), &then)?;
                let files = "local,path=/,mount_tag=host,security_model=none,multidevs=remap";
                boot.arg(root.join("usr/bin/qemu-system-x86_64"))
                    .args("-accel tcg -nodefaults -nic none -display none -serial stdio -no-reboot".split(' '))
                    .args(["-m", MEMORY, "-virtfs", files, "-append", "console=ttyS0 panic=-1 quiet"])
                    .args(["-L", "usr/share/qemu", "-L", "usr/share/seabios", "-kernel"])
                    .arg(format!("boot/vmlinuz-{}", version.file_name().display()))
                    .arg("-initrd")
                    .arg(start.with_extension("cpio"))
                    .env("LD_LIBRARY_PATH", root.join(LIBRARIES))
                    .env("QEMU_MODULE_DIR", root.join(LIBRARIES).join("qemu"))
                    .current_dir(root);
            }
        }
        Ok(boot)
    }
}

/// Writes `folder.cpio`, an initramfs that mounts this computer's files and goes on with the command `then`.
fn pack_first_root(folder: &Path, busybox: &Path, modules: &Path, then: &str) -> Result<()> {
    fs::create_dir_all(folder.join("host"))?;
    fs::copy(busybox, folder.join("busybox"))?;
    let mut script = String::from("#!/busybox sh\n");
    for module in QEMU_MODULES.split_whitespace() {
        let (file, name) = (modules.join(module).with_extension("ko"), module.replace('/', "-"));
        fs::copy(&file, folder.join(&name)).with_context(|| format!("cannot read {}", file.display()))?;
        script += &format!("/busybox insmod /{name}\n");
    }
    script += "/busybox mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,cache=mmap host /host\n";
    write_program(&folder.join("init"), &format!("{script}exec /busybox switch_root /host {then}\n"))?;
    let pack = "./busybox find . | ./busybox cpio -o -H newc >\"$0\" 2>/dev/null";
    command("sh", "-c").arg(pack).arg(folder.with_extension("cpio")).current_dir(folder).run()
}
