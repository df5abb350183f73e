//! Past each limit the user is told which, and the command stays within a gigabyte.

#![cfg(target_os = "linux")]

use std::process::Command;

/// The exit status, and all that is printed.
fn run_capped(card: &str) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("big.card"), format!("card big\n{card}")).unwrap();
    let script = "ulimit -v 1048576 && exec \"$0\" run big.card --json";
    let output = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_ss7lab")])
        .current_dir(folder.path())
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

#[track_caller]
fn is_refused(card: &str, status: i32, limit: &str) {
    let (found, said) = run_capped(card);
    assert!(found == Some(status) && said.contains(limit), "{found:?}: {}", &said[..said.len().min(600)]);
}

#[test]
fn a_card_too_big_to_check_is_a_script_error() {
    let many = |count, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    is_refused(&format!("level 2\n{}", "wait 1s\n".repeat(2_000_000)), 2, "limit of 1048576 bytes");
    is_refused(&format!("level 2\n{}", "repeat 2 {".repeat(50_000)), 2, "limit of 16");
    is_refused("level 2\nrepeat 99999999999 { repeat 99999999999 { wait 1s } }", 2, "limit of 100000");
    is_refused("level 2\nfor a in 0..9999 { for b in 0..9999 { note \"$a $b\" } }", 2, "limit of 100000");
    is_refused("level 2\nfor a in 0..999 { variant \"$a\" { } }", 2, "limit of 256");
    is_refused("level 2\nB -> A FISU x99999999", 2, "limit of 100000");
    is_refused(&format!("level 3\n{}", many(99, |at| format!("point P{at}\n"))), 2, "limit of 64");
    let star = many(40, |at| format!("point P{at}\nlinkset {at} Hub P{at} links=16\n"));
    is_refused(&format!("level 3\npoint Hub\n{star}"), 2, "limit of 256");
}

#[test]
fn a_run_too_big_to_finish_is_inconclusive() {
    is_refused("level 2\nwait 9999h", 3, "limit of 1440min of virtual time");
    is_refused(
        "level 2\nrepeat 1000 { A: send-msu x100000 len=272 }",
        3,
        "waiting to be sent would pass the limit of 100000",
    );
    is_refused(
        "level 2\ntogether { repeat 1000 { B -> A MSU fsn=0+ len=4000 x20000 } }",
        3,
        "waiting to be sent have passed the limit",
    );
    is_refused(
        "level 2\nset mtp2.correction=pcr mtp2.t7=9h\ngiven in-service\nA: send-msu x2\nwait 8h",
        3,
        "no line has looked at",
    );
    is_refused("level 3\nconfig D\nstart-traffic from=all to=all rate=10000\nwait 1h", 3, "limit of");
}
