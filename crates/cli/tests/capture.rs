//! `ss7lab decode FILE`, as a user runs it.

#[path = "../../monitor/tests/common/mod.rs"]
mod common;

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, the output and the errors.
fn decode(content: &[u8], length: u64, options: &str) -> (i32, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    file.as_file().set_len(length).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ss7lab"));
    let output = command.arg("decode").arg(file.path()).args(options.split_whitespace()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn a_capture_is_a_line_of_json_for_each_message() {
    let file = common::pcap(140, common::units().take(8).map(|(_, frame)| frame));
    let (status, out, err) = decode(&file, file.len() as u64 - 1, "--json");
    let lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((status, lines.len()), (0, 7));
    assert!(err.contains("cut off"), "{err}");
    assert_eq!((&lines[0]["frame"], &lines[0]["fields"]["isup.called"]), (&json!(1), &json!("2079460123")));
    let fields = &lines[5]["fields"];
    assert_eq!((&fields["tcap.otid"], &fields["gsm_old.localValue"]), (&json!("00000000"), &json!(45)));
    assert_eq!(fields["sccp.parameter_length"], json!([11, 11, 73]));
}

#[test]
fn text_ends_with_the_findings_and_can_be_filtered() {
    let file =
        common::pcap(140, [1, 2, 3, 6].map(|fsn| common::unit(1, fsn, &common::isup(1, 2, fsn.into(), "09 00"))));
    let run = |options| decode(&file, file.len() as u64, options).1;
    assert!(run("").ends_with("\n1 gap in the sequence numbers, at frame 4: FSN 6 comes after 3. (finding=gap)\n"));
    assert_eq!(run("--filter cic=2"), "     2     1.000000      1 → 2      ANM CIC 2\n");
    assert!(run("--findings --json").starts_with(r#"{"finding":"gap","count":1,"frame":4,"#));
}

#[test]
fn a_file_that_cannot_be_read_is_refused_with_the_cause() {
    for (length, cause) in [(0, "empty"), (600 << 20, "the limit is 512 MiB")] {
        let (status, out, err) = decode(b"", length, "");
        assert!(status == 2 && out.is_empty() && err.contains(cause), "{err}");
    }
}
