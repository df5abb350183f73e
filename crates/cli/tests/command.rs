//! The command as a user runs it.

mod common;

use common::{parsed, ss7lab, ss7lab_in};
use serde_json::{Value, json};

#[test]
fn list_and_show_give_the_library() {
    let list = parsed(&ss7lab("list q781 --json"));
    assert_eq!(list.as_array().unwrap().len(), 96);
    assert_eq!(list[9], json!({"id": "q781/1.10", "title": "Outage over before the start"}));
    assert!(ss7lab("show Q781/8.2").out.starts_with("card q781/8.2 "));
}

#[test]
fn a_failed_check_has_its_cause_beside_its_reason() {
    let command = "run q783/2.3.4 --defect blocking-cuts-own-call";
    let ladder = ss7lab(command).out;
    assert!(ladder.contains("hears=silence at A") && ladder.contains("A blocks circuit 1. (Q.724 §5.1)"), "{ladder}");
    let json: Value = serde_json::from_str(&ss7lab(&format!("{command} --json")).out).unwrap();
    assert_eq!(json["results"][0]["reason"], "expected speech=yes at A, but found speech=no");
    assert_eq!(json["results"][0]["cause"][2]["clause"], "Q.724 §5.1");
}

#[test]
fn the_role_hand_is_sent_to_the_page() {
    let output = ss7lab("run q781/1.5 --role A=hand");
    assert_eq!((output.status, output.out.as_str()), (2, ""));
    assert!(output.err.starts_with("error: the role `hand` needs the page"), "{}", output.err);
}

#[test]
fn one_card_prints_its_ladder_and_several_a_line_each() {
    let one = ss7lab("run q781/8.2").out;
    assert!(one.contains("- MSU, resent (FIB 0 · FSN 0) -") && one.ends_with("\nPass\n"), "{one}");
    assert!(ss7lab("run q781").out.contains("96 cards: 96 passed, 0 failed"));
}

#[test]
fn json_has_the_verdict_and_the_measurements() {
    let output = ss7lab("run q781/1.2 --json --set A.mtp2.t2=4s");
    let result = &parsed(&output)["results"][0];
    assert_eq!((output.status, &result["id"], &result["verdict"]), (1, &json!("q781/1.2"), &json!("fail")));
    assert!((result["measured"]["T2"].as_f64().unwrap() - 4.0).abs() < 0.01);
    let line = result["line"].as_u64().unwrap() as usize;
    assert!(ss7lab("show q781/1.2").out.lines().nth(line - 1).unwrap().contains("as T2"));
}

#[test]
fn the_exit_status_tells_the_worst_verdict() {
    for (arguments, status) in [
        ("run q781/1.5 --role B=stack", 0),
        ("run q781/8.11 --role B=stack", 0),
        ("run q781/8.12 --defect t7-never-started", 1),
        ("run q781/8.1 --set mtp2.t4n=1h", 3),
        ("run q781/8.1 q781/1.4 --set mtp2.t4n=1h", 1),
        ("run", 2),
    ] {
        assert_eq!(ss7lab(arguments).status, status, "{arguments}");
    }
}

#[test]
fn bad_usage_names_the_cause() {
    for (arguments, said) in [
        ("run q781/1.99", "did you mean `q781/1.9`?"),
        ("run missing.card", "cannot read missing.card"),
        ("run q781/1.1 --defect t7-never-stated", "did you mean `t7-never-started`?"),
        ("run q781/1.1 --role B=stak", "did you mean `stack`?"),
        ("run q781/1.1 --set Z.mtp2.t1=1s", "unknown point `Z`"),
        ("run q781/1.1 --pcap no/such/folder.pcapng", "cannot write no/such"),
        ("list q999", "unknown suite `q999`"),
    ] {
        let output = ss7lab(arguments);
        assert!(output.status == 2 && output.err.contains(said), "{arguments}: {}", output.err);
    }
}

#[test]
fn a_script_error_gives_file_line_column_and_suggestion() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.card"), "card mine \"Mine\"\nlevel 2\n\nA -> B SIOZ\n").unwrap();
    let output = ss7lab_in(folder.path(), "run mine.card");
    assert!(
        output.status == 2 && output.err.contains("mine.card:4:8") && output.err.contains("did you mean `SIO"),
        "{}",
        output.err
    );
}

#[test]
fn a_folder_of_cards_in_any_encoding_runs() {
    let (folder, text) = (tempfile::tempdir().unwrap(), "card mine \"Café\"\r\nlevel 2\r\nA -> B SIOS\r\n");
    let wide: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy: Vec<_> = text.chars().map(|c| c as u8).collect();
    for (name, bytes) in
        [("a.card", text.as_bytes()), ("b.card", &wide), ("c.CARD", &wide[2..]), ("d.card", &legacy), ("e.txt", b"x")]
    {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let results = parsed(&ss7lab_in(folder.path(), "run . --json"))["results"].clone();
    let seen: Vec<_> =
        results.as_array().unwrap().iter().map(|it| (it["title"].as_str(), it["verdict"].as_str())).collect();
    assert_eq!(seen, [(Some("Café"), Some("pass")); 4]);
}

#[test]
fn junit_counts_the_verdicts_and_keeps_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.card"), "card mine \"<b>&\\\"\"\nlevel 2\nA -> B SIO within 1s\n").unwrap();
    ss7lab_in(folder.path(), "run mine.card q781/1.1 q781/8.11 --role B=stack --junit report.xml");
    let report = std::fs::read_to_string(folder.path().join("report.xml")).unwrap();
    for wanted in ["tests=\"3\"", "failures=\"1\"", "<skipped", "name=\"mine &lt;b&gt;&amp;&quot;\""] {
        assert!(report.contains(wanted), "{wanted} is not in {report}");
    }
}

#[test]
fn defects_lists_the_cards_that_fail() {
    let defects = parsed(&ss7lab("defects --json"));
    let defect = defects.as_array().unwrap().iter().find(|it| it["name"] == "ignores-abnormal-bsn").unwrap();
    let results = parsed(&ss7lab("run q781 field/4 --json --defect ignores-abnormal-bsn"));
    let failed =
        results["results"].as_array().unwrap().iter().filter(|it| it["verdict"] == "fail").map(|it| it["id"].clone());
    assert_eq!(defect["cards"], Value::Array(failed.collect()));
    assert!(defect["cards"].as_array().unwrap().contains(&json!("q781/8.11")));
}

#[test]
fn decode_reads_a_message_from_any_layer() {
    let tcap = "62174801076c12a1060201ff020116a1080201028001010201";
    let whole = "62184801076c13a1060201ff020116a109020102800101020117";
    let sccp = format!("090003050702420602420b1a{whole}");
    let mtp3 = format!("8302400000{sccp}");
    for (layer, hex) in [("tcap", whole), ("sccp", &sccp), ("mtp3", &mtp3), ("mtp2", &format!("ff9d2b{mtp3}"))] {
        let line = parsed(&ss7lab(&format!("decode --hex {hex} --as {layer} --json")));
        assert_eq!((&line["frame"], &line["problem"]), (&json!(1), &Value::Null), "{layer}");
        assert_eq!((&line["fields"]["tcap.otid"], &line["fields"]["tcap.invokeID"]), (&json!("07"), &json!([-1, 2])));
        // Only SCCP's subsystem number says that these are operations of MAP.
        let named =
            if layer == "tcap" { "Invoke 2 (op 23, linked to 1)" } else { "sendRoutingInfo, updateGprsLocation" };
        assert!(line["summary"].as_str().unwrap().contains(named), "{line}");
        assert_eq!(line["fields"]["mtp2.fsn"], if layer == "mtp2" { json!(29) } else { Value::Null });
    }
    let damaged = ss7lab(&format!("decode --as tcap --hex {tcap}"));
    assert!(damaged.out.contains("Linked ID: 1") && damaged.out.contains("At offset 24"), "{}", damaged.out);
    let wrong = ss7lab("decode --as tcap --hex 6g");
    assert!(wrong.status == 2 && wrong.err.contains("`g` is not a hex digit"));
}
