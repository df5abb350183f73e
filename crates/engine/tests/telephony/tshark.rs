//! tshark reads our ISUP, and finds in it what our own decoder does.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use ss7lab_capture::Packet;
use ss7lab_script::run::Run;
use ss7lab_sim::level3;
use ss7lab_view::Options;
use ss7lab_wire::field::Content;
use ss7lab_wire::isup::{Form, ItuMessage, Kind};
use ss7lab_wire::mtp3::service;
use ss7lab_wire::{hdlc, hex};

/// Each key's values, in the order in which they lie.
type Reading = BTreeMap<&'static str, Vec<String>>;

/// A script's line for each field of each message, with that field's top bit set, and another with its lowest.
fn every_field() -> String {
    let mut card = String::from("card x\nlevel isup\nrole A script\nB -> A IAM optional=\"f4 01 aa\" cic=2748\n");
    for kind in Kind::ALL {
        card += &format!("B -> A {kind}\n");
        for field in kind.fields() {
            let values = match field.form {
                Form::Digits => ["123".into(), "9876".into()],
                Form::Octets => ["\"07\"".into(), "\"0708\"".into()],
                // tshark reads no further in a cause of the national or the local standard.
                _ if field.layout.name == "coding" => continue,
                _ => [1, 1u64 << (field.layout.bits - 1)].map(|number| number.to_string()),
            };
            // A number needs digits, whichever of its other fields is given.
            let has_number = field.parameter.code == 0x0a && field.form != Form::Digits;
            let digits = if has_number { " calling=55" } else { "" };
            card.extend(values.map(|value| format!("B -> A {kind} {}={value}{digits}\n", field.layout.name)));
        }
    }
    card
}

/// The ISUP frames of the suite, between stacks where a card allows it, and of [`every_field`].
fn frames() -> Vec<Vec<u8>> {
    let (stacks, own) = (Options { roles: vec!["B=stack".into()], ..Options::default() }, every_field());
    let suite = ss7lab_cards::all().into_iter().filter(|card| card.id.starts_with("isup/"));
    let casts = suite.flat_map(|card| [(card.text, Options::default()), (card.text, stacks.clone())]);
    let run = |(text, options): (&str, Options)| Run::of(&ss7lab_cards::compile(text, &options).unwrap());
    let runs = casts.map(run).chain([run((&own, Options::default()))]);
    let capture = ss7lab_engine::pcapng(&Vec::from_iter(runs)).unwrap();
    let (mut reader, mut frames) = (pcap_file::pcapng::PcapNgReader::new(&capture[..]).unwrap(), Vec::new());
    while let Some(block) = reader.next_block() {
        frames.extend(block.unwrap().into_enhanced_packet().map(|packet| packet.data.to_vec()));
    }
    let is_isup = |frame: &[u8]| level3::message_of(frame).is_some_and(|it| it.si == service::ISUP);
    frames.retain(|frame| hdlc::check_fcs(frame).is_some() && is_isup(frame));
    frames
}

fn tshark(frames: &[Vec<u8>], keys: &BTreeSet<&'static str>) -> Vec<Reading> {
    let packets = Vec::from_iter(frames.iter().map(|frame| Packet { interface: 0, time: Default::default(), frame }));
    let capture = ss7lab_capture::write_pcapng(&["all".into()], &packets).unwrap();
    let mut command = Command::new("tshark");
    command
        .args(["-n", "-r", "-", "-o", "mtp2.capture_contains_frame_check_sequence:TRUE", "-T", "fields"])
        .args(keys.iter().flat_map(|key| ["-e", key]));
    let text = crate::outside::output_of(&mut command, &capture);
    let value = |text: &str| match text {
        "True" | "False" => u8::from(text == "True").to_string(),
        _ => text.strip_prefix("0x").map_or(text.into(), |hex| u64::from_str_radix(hex, 16).unwrap().to_string()),
    };
    let reading = |line: &str| {
        let given = keys.iter().zip(line.split('\t')).filter(|(_, values)| !values.is_empty());
        given.map(|(&key, values)| (key, values.split(',').map(value).collect())).collect()
    };
    text.lines().map(reading).collect()
}

#[test]
fn isup_messages_have_the_same_fields() {
    let mut keys = BTreeSet::from_iter(Kind::ALL.iter().flat_map(|kind| kind.fields()).map(|field| field.layout.key));
    keys.extend(["isup.cic", "isup.message_type", "_ws.malformed"]);
    keys.remove("");
    let (frames, level) = (frames(), ss7lab_sim::level_named("isup").unwrap());
    let (readings, mut kinds, mut seen) = (tshark(&frames, &keys), BTreeSet::new(), BTreeSet::new());
    assert_eq!(readings.len(), frames.len());
    for (frame, theirs) in frames.iter().zip(readings) {
        let text = |content: &&Content| match content {
            Content::Number(number) => number.to_string(),
            Content::Text(digits) => digits.clone(),
            other => panic!("{other:?}"),
        };
        let found = level.dissect(frame);
        let ours = found.by_key().into_iter().filter(|(key, _)| keys.contains(key));
        let ours: Reading = ours.map(|(key, values)| (key, values.iter().map(text).collect())).collect();
        assert_eq!(theirs, ours, "{}", hex::spaced(frame));
        seen.extend(ours.into_keys());
        kinds.insert(ItuMessage::parse(&level3::message_of(frame).unwrap().payload).unwrap().kind().name());
    }
    assert_eq!(
        (kinds.len(), Vec::from_iter(keys.difference(&seen).copied())),
        (Kind::ALL.len(), vec!["_ws.malformed"])
    );
}
