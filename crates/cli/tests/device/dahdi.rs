//! The line `dahdi:`, against a stand-in for the kernel whose clock waits for us. Nothing here is tried twice.

use std::process::Command;

use tempfile::TempDir;

use crate::ECHO;
use crate::running::{finished, ss7lab};

struct Dahdi(TempDir);

impl Dahdi {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("echo.card"), ECHO).unwrap();
        std::fs::write(folder.path().join("long.card"), format!("{ECHO}wait 60s\n")).unwrap();
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/device/dahdi.c");
        let built =
            Command::new("cc").args(["-shared", "-fPIC", source, "-o", "dahdi.so"]).current_dir(&folder).status();
        assert!(built.unwrap().success());
        Self(folder)
    }

    fn run(&self, words: &str, variables: &[(&str, &str)]) -> (i32, String) {
        let mut command = ss7lab(words);
        command.current_dir(&self.0).env("LD_PRELOAD", self.0.path().join("dahdi.so")).envs(variables.iter().copied());
        finished(&mut command)
    }
}

#[test]
fn a_clear_channel_carries_units() {
    let (status, text) = Dahdi::new().run("run echo.card --unattended --device A=dahdi:16", &[]);
    assert!(status == 0 && text.ends_with("Pass\n"), "{text}");
}

#[test]
fn a_channel_that_cannot_be_used_is_refused_with_what_to_do() {
    let dahdi = Dahdi::new();
    for (line, wanted) in [
        ("1", "not a clear channel: list it under `bchan=`"),
        ("2", "in a bundle with channel 5"),
        ("16,5", "channel 5: it is in a bundle with channel 2"),
        ("3", "it is in use"),
        ("40", "no such channel"),
        ("16 --lead 39", "at least 40 ms"),
    ] {
        let (status, text) = dahdi.run(&format!("run echo.card --device A=dahdi:{line}"), &[]);
        assert!(status == 2 && text.contains(wanted), "{line}: {text}");
    }
    let (status, text) = dahdi.run("self-test dahdi:16", &[("DAHDI_ABSENT", "1")]);
    assert!(status == 2 && text.contains("DAHDI is not loaded") && text.contains("Osmocom's fork"), "{text}");
}

#[test]
fn the_lead_sets_how_much_is_queued() {
    let dahdi = Dahdi::new();
    for (lead, blocks) in [(40, 4), (80, 9), (200, 24), (300, 31)] {
        let words = format!("run echo.card --unattended --device A=dahdi:16 --lead {lead}");
        let (status, text) = dahdi.run(&words, &[("DAHDI_QUEUE", "1")]);
        assert!(status == 0 && text.starts_with(&format!("{blocks} blocks queued")), "{lead}: {text}");
    }
}

#[test]
fn a_lost_signal_is_told_and_makes_the_card_inconclusive() {
    let dahdi = Dahdi::new();
    for octets in ["0", "8000", "80000"] {
        let (status, text) = dahdi.run("run long.card --unattended --device A=dahdi:16", &[("DAHDI_LOSS", octets)]);
        assert!(status == 3 && text.contains("echo: alarm on line 0: loss of signal"), "{octets}: {text}");
        assert!(text.contains("line is in alarm (loss of signal)"), "{octets}: {text}");
    }
}

#[test]
fn the_self_test_puts_the_lines_delay_in_a_profile_and_keeps_the_rest() {
    let dahdi = Dahdi::new();
    let (profile, delay) = (dahdi.0.path().join("my.profile"), [("DAHDI_DELAY", "240")]);
    let (status, text) = dahdi.run("self-test dahdi:16 --profile my.profile", &[]);
    assert!(status == 0 && text.contains("All 48 units came back intact"), "{text}");
    assert_eq!(std::fs::read_to_string(&profile).unwrap(), "profile 1 \"\"\nline.delay=0ms\n");

    std::fs::write(&profile, "profile 1 \"Mine\"\nline.delay=1ms # Measured\nA.line.delay=2ms\nmtp3.pc=7\n").unwrap();
    assert_eq!(dahdi.run("self-test dahdi:16 --profile my.profile", &delay).0, 0);
    let measured = "profile 1 \"Mine\"\nline.delay=15ms # Measured\nA.line.delay=15ms\nmtp3.pc=7\n";
    assert_eq!(std::fs::read_to_string(&profile).unwrap(), measured);

    let (status, text) = dahdi.run("self-test dahdi:16 --profile my.profile", &[("DAHDI_LOSS", "8000")]);
    assert!(status == 1 && text.contains("loss of signal"), "{text}");
    assert_eq!(std::fs::read_to_string(&profile).unwrap(), measured);

    let run = "run echo.card --unattended --device A=dahdi:16";
    assert!(dahdi.run(run, &delay).1.contains("delay is not known"));
    assert!(!dahdi.run(&format!("{run} --profile my.profile"), &delay).1.contains("delay is not known"));
}
