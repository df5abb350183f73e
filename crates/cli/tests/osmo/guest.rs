//! Running cards against Osmocom's programs, in guest kernels that `cargo xtask guest` boots.

use std::fmt::Debug;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, thread};

use serde::Deserialize;

pub(crate) const SS7LAB: &str = env!("CARGO_BIN_EXE_ss7lab");
/// They mostly wait, so this may be more than there are processors.
const GUESTS: usize = 4;
/// What an operator would change for a card that needs another setting: that setting, and then the old and new words
/// of the configuration and of the profile.
const CHANGES: [(&str, [(&str, &str); 2]); 3] = [
    ("m3ua.mode=loadshare", [("override", "loadshare"); 2]),
    ("m3ua.mode=broadcast", [("override", "broadcast"); 2]),
    ("m3ua.rkm=provisioned", [("dynamic-permitted", "static-only"), ("dynamic", "provisioned")]),
];
const ATTEMPTS: usize = 3;

/// A program as point A. Its files are those that the manual gives to users.
#[derive(Clone, Copy)]
pub(crate) struct Peer<'a> {
    pub program: &'a str,
    pub configuration: &'a str,
    pub profile: &'a str,
    pub line: &'a str,
}

pub(crate) const STP: Peer = Peer {
    program: "osmo-stp",
    configuration: "examples/osmocom/stp.cfg",
    profile: "examples/osmocom/stp.profile",
    line: "m3ua:127.0.0.1:2905@3001,127.0.0.1:2905@3002,127.0.0.1:2905@3003",
};

pub(crate) const MSC: Peer = Peer {
    program: "osmo-msc",
    configuration: "examples/osmocom/msc.cfg",
    profile: "examples/osmocom/msc.profile",
    line: "m3ua:listen:2905",
};

/// One result of `ss7lab run --json`.
#[derive(Debug, Deserialize)]
pub(crate) struct Outcome {
    pub id: String,
    pub verdict: String,
    pub reason: Option<String>,
    pub judged: u64,
}

#[derive(Deserialize)]
struct Report {
    results: Vec<Outcome>,
}

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// In milliseconds. A guest's clock is coarser than the host's.
pub(crate) fn lead() -> String {
    env::var("INTEROP_LEAD").unwrap_or("200".into())
}

/// What `sh` prints with these arguments, in the repository's root. It must succeed.
pub(crate) fn shell(arguments: &[&str]) -> String {
    let mut xtask = Command::new(env!("CARGO"));
    xtask.args(["xtask", "guest", "sh"]).args(arguments).current_dir(root()).stdin(Stdio::null());
    let output = xtask.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{arguments:?} failed in the guest ({}):\n{out}{err}", output.status);
    if env::var_os("SS7LAB_PEER_LOG").is_some() {
        println!("{err}");
    }
    out
}

/// The results of several runs, one after another.
pub(crate) fn outcomes(json: &str) -> Vec<Outcome> {
    let reports = serde_json::Deserializer::from_str(json).into_iter::<Report>();
    reports.flat_map(|report| report.unwrap_or_else(|error| panic!("{error} in {json}")).results).collect()
}

/// Runs `work` while no other test has a guest, so that they do not make each other late.
pub(crate) fn alone<T>(work: impl FnOnce() -> T) -> T {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

impl Peer<'_> {
    /// What `ss7lab run` prints for each card, with these further options.
    pub(crate) fn transcript(&self, cards: &[&str], options: &str) -> String {
        let Self { program, configuration, profile, line } = self;
        let options = format!("--device A={line} --profile {profile} --unattended --lead {} {options}", lead());
        shell(&[&["crates/cli/tests/osmo/each_card.sh", program, configuration, &options, SS7LAB], cards].concat())
    }

    /// In the order of `cards`, which are ids or files.
    pub(crate) fn judge(&self, cards: &[&str]) -> Vec<Outcome> {
        let share = |first: usize| Vec::from_iter(cards.iter().copied().skip(first).step_by(GUESTS));
        let mut shares: Vec<_> = thread::scope(|scope| {
            let guests =
                Vec::from_iter((0..GUESTS.min(cards.len())).map(|at| scope.spawn(move || self.run(&share(at)))));
            guests.into_iter().map(|guest| guest.join().unwrap().into_iter()).collect()
        });
        (0..cards.len()).map(|at| shares[at % GUESTS].next().unwrap()).collect()
    }

    fn run(&self, cards: &[&str]) -> Vec<Outcome> {
        let first = outcomes(&self.transcript(cards, "--json"));
        assert_eq!(first.len(), cards.len(), "of {cards:?}");
        let settle = |(outcome, card): (Outcome, &&str)| {
            let outcome =
                in_time(outcome, || outcomes(&self.transcript(&[card], "--json")).remove(0), Outcome::was_late);
            match CHANGES.iter().find(|(setting, _)| outcome.needs(setting)) {
                Some((_, changes)) if self.program == STP.program => self.run_changed(card, changes),
                _ => outcome,
            }
        };
        first.into_iter().zip(cards).map(settle).collect()
    }

    fn run_changed(&self, card: &str, changes: &[(&str, &str); 2]) -> Outcome {
        let files = [(self.configuration, changes[0]), (self.profile, changes[1])].map(|(original, (old, new))| {
            let file = tempfile::NamedTempFile::new().unwrap();
            fs::write(&file, fs::read_to_string(root().join(original)).unwrap().replace(old, new)).unwrap();
            file
        });
        let [configuration, profile] = files.each_ref().map(|file| file.path().to_str().unwrap());
        let run = || outcomes(&Peer { configuration, profile, ..*self }.transcript(&[card], "--json")).remove(0);
        in_time(run(), run, Outcome::was_late)
    }
}

impl Outcome {
    fn needs(&self, setting: &str) -> bool {
        self.verdict == "not-applicable" && self.reason.as_ref().is_some_and(|reason| reason.contains(setting))
    }

    /// Whether the lab gave up because it found that it had itself fallen behind.
    pub(crate) fn was_late(&self) -> bool {
        self.verdict == "inconclusive" && self.reason.as_deref().is_some_and(tells_of_lateness)
    }
}

pub(crate) fn tells_of_lateness(text: &str) -> bool {
    text.contains("(an underrun)") || text.contains("reached the line")
}

/// A run is made `again` only if the lab was late, and that is printed.
pub(crate) fn in_time<T: Debug>(mut result: T, again: impl Fn() -> T, was_late: impl Fn(&T) -> bool) -> T {
    for _ in 1..ATTEMPTS {
        if was_late(&result) {
            // The harness hides what a passing test prints with `println`.
            io::stderr().write_all(format!("Trying again, as the host was late: {result:?}\n").as_bytes()).unwrap();
            result = again();
        }
    }
    result
}
