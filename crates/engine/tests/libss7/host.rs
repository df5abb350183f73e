//! The process that libss7 runs in. `host.c` lists its commands.

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libss7-host");
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/libss7/host.c");
    let status = Command::new("cc").args(["-O1", "-rdynamic", "-o"]).args([&program, &source]).arg("-lss7").status();
    assert!(
        status.is_ok_and(|status| status.success()),
        "this test needs libss7-dev, which `cargo xtask test` installs"
    );
    program
});

pub struct Host {
    child: Child,
    commands: BufWriter<ChildStdin>,
    answers: BufReader<ChildStdout>,
}

impl Host {
    pub fn start() -> Self {
        let mut child = Command::new(&*PROGRAM).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self {
            commands: BufWriter::new(child.stdin.take().unwrap()),
            answers: BufReader::new(child.stdout.take().unwrap()),
            child,
        }
    }

    /// A host that has died is found by [`Self::hear`].
    pub fn tell(&mut self, command: impl std::fmt::Display) {
        let _ = writeln!(self.commands, "{command}");
    }

    pub fn hear(&mut self) -> io::Result<String> {
        self.commands.flush()?;
        let mut line = String::new();
        match self.answers.read_line(&mut line)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(line.trim_end().into()),
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}
