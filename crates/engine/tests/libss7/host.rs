//! The process that libss7 runs in. `host.c` lists its commands.

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

use ss7lab_wire::hex;
use ss7lab_wire::time::{Duration, Time};

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libss7-host");
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/libss7/host.c");
    let status =
        Command::new("cc").args(["-O1", "-rdynamic", "-o"]).args([&program, &source]).args(["-lss7", "-ldl"]).status();
    assert!(
        status.is_ok_and(|status| status.success()),
        "this test needs libss7-dev, which `cargo xtask test` installs"
    );
    program
});

pub(crate) enum Said {
    /// On a link, with no FCS.
    Unit(usize, Vec<u8>),
    /// The SIO and SIF of a message that it has handed up.
    User(Vec<u8>),
    /// A line of its log, or the name of an event.
    Log(String),
    /// A line of its console's answer.
    Shown(String),
}

pub(crate) struct Host {
    child: Child,
    commands: BufWriter<ChildStdin>,
    answers: BufReader<ChildStdout>,
}

impl Host {
    pub(crate) fn start() -> Self {
        let mut child = Command::new(&*PROGRAM).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self {
            commands: BufWriter::new(child.stdin.take().unwrap()),
            answers: BufReader::new(child.stdout.take().unwrap()),
            child,
        }
    }

    /// A host that has died is found by [`Self::sync`].
    pub(crate) fn tell(&mut self, command: impl std::fmt::Display) {
        let _ = writeln!(self.commands, "{command}");
    }

    /// For a command that ends in octets.
    pub(crate) fn give(&mut self, command: impl std::fmt::Display, octets: &[u8]) {
        self.tell(format_args!("{command} {}", hex::spaced(octets).replace(' ', "")));
    }

    /// All that it has said since the last time, and when its next timer is due.
    pub(crate) fn sync(&mut self) -> io::Result<(Vec<Said>, Time)> {
        self.tell("sync");
        self.commands.flush()?;
        let mut all = Vec::new();
        for line in (&mut self.answers).lines() {
            let line = line?;
            let (word, rest) = line.split_once(' ').unwrap_or_default();
            all.push(match (word, rest.split_once(' ')) {
                ("next", _) => {
                    let due = rest.parse().map_or(Time::NEVER, |micros| Time::START + Duration::from_micros(micros));
                    return Ok((all, due));
                }
                ("unit", Some((link, unit))) => Said::Unit(link.parse().unwrap(), octets(unit)),
                ("user", _) => Said::User(octets(rest)),
                ("shown", _) => Said::Shown(rest.trim().into()),
                _ => Said::Log(rest.into()),
            });
        }
        Err(io::ErrorKind::UnexpectedEof.into())
    }
}

fn octets(text: &str) -> Vec<u8> {
    hex::parse(text).unwrap_or_default().to_vec()
}

impl Drop for Host {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}
