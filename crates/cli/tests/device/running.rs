//! Running the command in real time, on a host that may be busy.

use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const INCONCLUSIVE: i32 = 3;
const ATTEMPTS: u32 = 3;
/// A host that has kept a sleeping thread waiting this long may have kept the command for a whole lead.
const LATE: Duration = Duration::from_millis(50);
/// For a bridge to see that its caller has gone.
const REST: Duration = Duration::from_secs(1);

pub(crate) fn ss7lab(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ss7lab"));
    command.args(words.split(' ')).stdin(Stdio::null());
    command
}

/// The exit status and all that it printed, its remarks first.
pub(crate) fn finished(command: &mut Command) -> (i32, String) {
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stderr, output.stdout].concat()).unwrap())
}

/// Also returns the most that the host was late meanwhile.
fn watched<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let (running, ended) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        let (mut worst, mut slept) = (Duration::ZERO, Instant::now());
        while ended.recv_timeout(Duration::from_millis(1)) == Err(RecvTimeoutError::Timeout) {
            worst = worst.max(std::mem::replace(&mut slept, Instant::now()).elapsed());
        }
        worst
    });
    let result = work();
    drop(running);
    (result, watchdog.join().unwrap())
}

/// An inconclusive run is tried again only if the host was measured to be late during it.
pub(crate) fn judged(mut command: Command) -> (i32, String) {
    for _ in 1..ATTEMPTS {
        let ((status, text), lateness) = watched(|| finished(&mut command));
        if status != INCONCLUSIVE || lateness < LATE {
            return (status, text);
        }
        // The harness hides what a passing test prints with `println`.
        let remark = format!("Trying again, as the host was {lateness:.0?} late: {command:?}\n");
        std::io::Write::write_all(&mut std::io::stderr(), remark.as_bytes()).unwrap();
        thread::sleep(REST);
    }
    finished(&mut command)
}
