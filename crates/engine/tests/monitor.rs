//! The monitor beside tshark, and on the lab's own captures.

#[path = "../../monitor/tests/common/mod.rs"]
mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use common::*;
use ss7lab_engine::Engine;
use ss7lab_monitor::Loader;
use ss7lab_script::run::Run;
use ss7lab_view::{MonitorRequest, MonitorResponse, Options, ReadAs, Request, Response, Verdict};
use ss7lab_wire::field::Content;
use ss7lab_wire::hex;

fn export(is_wanted: impl Fn(&str) -> bool) -> Vec<u8> {
    let cards = ss7lab_cards::all().into_iter().filter(|card| is_wanted(&card.id));
    let runs =
        Vec::from_iter(cards.map(|card| Run::of(&ss7lab_cards::compile(card.text, &Options::default()).unwrap())));
    ss7lab_engine::pcapng(&runs).unwrap()
}

fn tshark(arguments: &[&str], input: &[u8]) -> String {
    let mut command = Command::new("tshark");
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().expect("tshark must be installed: `cargo xtask test` sees to that");
    let mut pipe = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input).unwrap());
        String::from_utf8_lossy(&child.wait_with_output().unwrap().stdout).into()
    })
}

fn is_equal(ours: &Content, theirs: &str) -> bool {
    let number = theirs.strip_prefix("0x").map_or(theirs.parse().ok(), |digits| i64::from_str_radix(digits, 16).ok());
    let number = number.or(["False", "True"].iter().position(|&it| it == theirs).map(|it| it as i64));
    match ours {
        Content::Number(own) => number == Some(*own as i64),
        Content::Integer(own) => number == Some(*own),
        Content::Octets(own) => hex::plain(own) == theirs.replace(':', ""),
        Content::Text(own) => own == theirs,
    }
}

/// Compares every key that both programs know, in each frame that neither finds damaged, and gives
/// those that were compared. tshark leaves some out, as where it hands a component to MAP.
fn compare(name: &str, file: &[u8], standard: &str) -> BTreeSet<&'static str> {
    static KNOWN: std::sync::OnceLock<BTreeSet<String>> = std::sync::OnceLock::new();
    let known = KNOWN.get_or_init(|| {
        let list = tshark(&["-G", "fields"], &[]);
        let has_value = |row: &Vec<&str>| row.len() > 3 && row[0] == "F" && row[3] != "FT_NONE";
        list.lines().map(|line| Vec::from_iter(line.split('\t'))).filter(has_value).map(|row| row[2].into()).collect()
    });
    let capture = Loader::new(file.into(), &ReadAs { point_codes: Some(standard.into()), start: None })
        .unwrap()
        .finish()
        .unwrap();
    let (mut ours, mut damaged) = (BTreeMap::<_, Vec<Content>>::new(), BTreeSet::new());
    for message in capture.messages() {
        let found = message.values();
        assert_eq!(BTreeMap::from_iter(found.by_key()), BTreeMap::from_iter(message.dissect().by_key()), "{name}");
        damaged.extend(found.problem.as_ref().map(|_| message.frame()));
        for field in found.walk().into_iter().filter(|field| known.contains(field.key)) {
            ours.entry((message.frame(), field.key)).or_default().push(field.content.clone());
        }
    }
    let keys = Vec::from_iter(BTreeSet::from_iter(ours.keys().map(|(_, key)| *key)));
    let has_fcs = capture.overview().format.contains("with FCS");
    let options =
        [format!("mtp2.capture_contains_frame_check_sequence:{has_fcs}"), format!("mtp3.standard:{standard}")];
    let mut arguments =
        vec!["-n", "-r", "-", "-o", &options[0], "-o", &options[1], "-o", "sctp.tsn_analysis:false", "-T", "fields"];
    arguments.extend(["_ws.malformed"].iter().chain(&keys).flat_map(|key| ["-e", key]));
    let (text, mut compared, mut differences) = (tshark(&arguments, file), BTreeSet::new(), BTreeMap::new());
    assert_eq!(text.lines().count(), capture.messages().last().unwrap().frame() as usize, "{name}");
    for (frame, line) in
        (1..).zip(text.lines()).filter(|(frame, line)| !damaged.contains(frame) && line.starts_with('\t'))
    {
        for (&key, theirs) in keys.iter().zip(line.split('\t').skip(1)).filter(|(_, theirs)| !theirs.is_empty()) {
            let (own, values) =
                (ours.get(&(frame, key)).map_or(&[][..], Vec::as_slice), Vec::from_iter(theirs.split(',')));
            if own.len() != values.len() || !own.iter().zip(values).all(|(own, theirs)| is_equal(own, theirs)) {
                differences.entry(key).or_insert(format!("frame {frame}: ours {own:?}, tshark's {theirs}"));
            }
            compared.insert(key);
        }
    }
    assert!(differences.is_empty(), "{name}: {differences:#?}");
    println!(
        "{name}: {} keys equal; only ours: {:?}",
        compared.len(),
        Vec::from_iter(keys.iter().filter(|it| !compared.contains(*it)))
    );
    compared
}

#[test]
#[ignore = "it reads the public captures in ../shared/captures"]
fn public_captures_have_the_fields_that_tshark_finds() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/captures");
    let captures = [
        ("isup_load_generator", "ITU", "isup.calling", None),
        ("camel2", "ITU", "camel.local", None),
        ("gsm_map_with_ussd_string", "ITU", "gsm_old.localValue", None),
        ("bicc", "ITU", "m3ua.protocol_data_opc", Some("ANSI")),
        ("ansi_tcap_over_itu_sccp_over_mtp3_over_mtp2", "ITU", "sccp.calling.pc", None),
        ("japan_tcap_over_m2pa", "Japan", "tcap.otid", Some("Japan")),
    ];
    for (name, standard, deepest, suggestion) in captures {
        let file = std::fs::read(folder.join(format!("{name}.pcap"))).unwrap();
        assert!(compare(name, &file, standard).contains(deepest), "{name}");
        let overview = load(&file).overview();
        assert_eq!(overview.suggestion.as_deref(), suggestion, "{name}");
        assert!(suggestion.is_some() || overview.findings.is_empty(), "{name}: {:?}", overview.findings);
    }
}

#[test]
fn made_up_captures_have_the_fields_that_tshark_finds() {
    let messages = Vec::from_iter(traffic().take(14).map(|(_, it)| it));
    let extended = [octets("11 80 0f 04 06 08 00 02 4206 02 4207"), vec![begin(9).len() as u8], begin(9)].concat();
    let packets = (1..)
        .zip(messages.chunks(2))
        .map(|(n, two)| sctp(n * 3, &[m3ua(&two[0]), m2ua(&two[1]), m2pa(n, &msu(3, 1, 2, 0, &extended))]));
    let compared = compare("sigtran", &pcap(1, packets.map(|it| ethernet(&ipv4(&it)))), "ITU");
    assert!(["sccp.hops", "m2pa.fsn", "isup.called", "m3ua.routing_context"].iter().all(|key| compared.contains(key)));

    let ansi = [
        octets("85 030201 060504 09 2120 01 00 6001 0a 03 06 0d 03 8090a2 07 0310 0297641032 0a 07 0313 0297644065 00"),
        [
            octets("83 030201 060504 09 090003080e 05 c3 06 030201 06 89 07 0a 214365"),
            vec![begin(0).len() as u8],
            begin(0),
        ]
        .concat(),
    ];
    let compared = compare("ansi", &pcap(141, ansi), "ANSI");
    assert!(
        ["mtp3.opc", "isup.calling", "sccp.called.ssn", "sccp.calling.digits"].iter().all(|key| compared.contains(key))
    );
}

#[test]
fn our_own_exports_have_the_fields_that_tshark_finds() {
    for (group, deepest) in [("q781/8.", "mtp2.fsn"), ("q782/9.3", "mtp3mg.apc")] {
        assert!(compare(group, &export(|id| id.starts_with(group)), "ITU").contains(deepest));
    }
}

#[test]
fn the_findings_in_a_cards_capture_are_what_the_card_is_about() {
    let cases: [(&str, &[&str]); 5] = [
        ("q781/1.5", &[]),
        ("q781/8.1", &[]),
        ("q781/8.2", &["negative-ack", "retransmission"]),
        ("q782/12.1", &[]),
        ("q782/12.3", &["link-down", "link-test-unanswered", "changeover"]),
    ];
    for (card, expected) in cases {
        // Each later variant would begin with its links out of service again.
        let mut run = Run::of(&ss7lab_cards::compile(ss7lab_cards::find(card).unwrap(), &Options::default()).unwrap());
        run.variants.truncate(1);
        let findings = load(&ss7lab_engine::pcapng([&run]).unwrap()).overview().findings;
        assert_eq!(Vec::from_iter(findings.iter().map(|it| &*it.name)), expected, "{card}: {findings:#?}");
    }
}

#[test]
fn a_card_made_from_a_capture_passes_and_sends_the_same_messages() {
    let made_up = Format::default().pcap(141, (0..).step_by(200).zip(traffic().take(7).map(|(_, it)| it)));
    let cases = [
        (made_up, "protocol=isup or protocol=tcap"),
        (export(|id| id == "q781/8.2"), ""),
        (export(|id| id == "q782/3.1"), "coo or coa"),
    ];
    for (file, filter) in cases {
        let mut engine = Engine::default();
        let mut ask = |request| {
            let mut response = engine.handle(Request::Monitor(request));
            while let Response::Monitor(MonitorResponse::Progress { .. }) = response {
                response = engine.handle(Request::Monitor(MonitorRequest::Continue));
            }
            response
        };
        ask(MonitorRequest::Feed(file.clone()));
        ask(MonitorRequest::Open(ReadAs::default()));
        ask(MonitorRequest::Filter { text: filter.into(), keep: None });
        let Response::Monitor(MonitorResponse::Card(text)) = ask(MonitorRequest::Card { title: "A \"$title\"".into() })
        else {
            panic!("{filter}")
        };
        let run = Run::of(
            &ss7lab_cards::compile(&text, &Options::default()).unwrap_or_else(|errors| panic!("{text}{errors:?}")),
        );
        assert_eq!(run.outcome.verdict, Verdict::Pass, "{text}{:?}", run.outcome);
        let [original, played] = [file, ss7lab_engine::pcapng([&run]).unwrap()].map(|file| {
            let capture = load(&file);
            let filter = ss7lab_monitor::Filter::parse(
                if filter.is_empty() { "protocol=\"test user\"" } else { filter },
                &capture,
            )
            .unwrap();
            BTreeSet::from_iter(capture.messages().filter(|&it| filter.matches(it)).map(|it| (it.ends(), it.summary())))
        });
        assert!(!original.is_empty() && original.is_subset(&played), "{text}{original:#?}{played:#?}");
    }
}
