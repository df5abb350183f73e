//! tshark reads our captures, and finds in them what our own decoder does.

mod outside;

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use ss7lab_capture::Packet;
use ss7lab_script::run::Run;
use ss7lab_sim::level::Level;
use ss7lab_sim::level3;
use ss7lab_view::Options;
use ss7lab_wire::{hdlc, hex, mtp3};

/// A frame, and tshark's value for each field that it has.
type Reading = (Vec<u8>, BTreeMap<&'static str, u64>);

fn capture(suite: &str) -> (Vec<u8>, &'static dyn Level) {
    let cards = ss7lab_cards::all().into_iter().filter(|card| card.id.starts_with(suite));
    let cards: Vec<_> = cards.map(|card| ss7lab_cards::compile(card.text, &Options::default()).unwrap()).collect();
    (ss7lab_engine::pcapng(&cards.iter().map(Run::of).collect::<Vec<_>>()).unwrap(), cards[0].level)
}

fn tshark(capture: &[u8], fields: &[&'static str]) -> Vec<Reading> {
    let mut command = Command::new("tshark");
    command
        .args([
            "-n",
            "-r",
            "-",
            "-o",
            "mtp2.capture_contains_frame_check_sequence:TRUE",
            "-T",
            "fields",
            "-E",
            "occurrence=f",
        ])
        .args(fields.iter().flat_map(|field| ["-e", field]));
    let frames = frames(capture);
    let text = outside::output_of(&mut command, capture);
    assert_eq!(text.lines().count(), frames.len());
    let number = |text| ss7lab_sim::value::parse_number(text);
    let values =
        |line| fields.iter().zip(str::split(line, '\t')).filter_map(|(&key, it)| Some((key, number(it)?))).collect();
    frames.into_iter().zip(text.lines().map(values)).collect()
}

#[test]
fn level_2_units_have_the_same_fcs_and_fields() {
    const FIELDS: [&str; 7] =
        ["mtp2.fcs_16.status", "mtp2.bsn", "mtp2.bib", "mtp2.fsn", "mtp2.fib", "mtp2.li", "mtp2.sf"];
    let (capture, level) = capture("q781");
    let (mut good, mut bad) = (0, 0);
    // The one unit that is too short on purpose has no place for an FCS in tshark's eyes.
    for (frame, mut theirs) in
        tshark(&capture, &FIELDS).into_iter().filter(|(frame, _)| frame.len() >= hdlc::SHORTEST_FRAME)
    {
        let is_good = hdlc::check_fcs(&frame).is_some();
        assert_eq!(theirs.remove(FIELDS[0]), Some(is_good.into()), "{}", hex::spaced(&frame));
        *if is_good { &mut good } else { &mut bad } += 1;
        let dissection = level.dissect(&frame);
        let ours = dissection
            .walk()
            .into_iter()
            .filter(|it| FIELDS.contains(&it.key))
            .map(|it| (it.key, it.number().unwrap()));
        assert!(!is_good || theirs == ours.collect(), "{}: tshark has {theirs:?}", hex::spaced(&frame));
    }
    // Cards 6.1 and 6.2 corrupt about 9,400 units between them.
    assert!(good > 30_000 && (9_000..10_000).contains(&bad), "{good} good, {bad} bad");
}

#[test]
fn level_3_messages_have_the_same_fields() {
    const FIELDS: [&str; 14] = [
        "mtp3.network_indicator",
        "mtp3.service_indicator",
        "mtp3.dpc",
        "mtp3.opc",
        "mtp3.sls",
        "mtp3mg.h0",
        "mtp3mg.h1",
        "mtp3mg.fsn",
        "mtp3mg.cbc",
        "mtp3mg.apc",
        "mtp3mg.user",
        "mtp3mg.test.h0",
        "mtp3mg.test.h1",
        "mtp3mg.test.length",
    ];
    // The test traffic is most of the capture and has only a label, so it is left out.
    let (capture, level) = capture("q782");
    let capture = filtered(&capture, |frame| {
        level3::message_of(frame).is_some_and(|it| it.management().is_some_and(|it| it.is_ok()))
    });
    let mut kinds = BTreeSet::new();
    for (frame, theirs) in tshark(&capture, &FIELDS) {
        let dissection = level.dissect(&frame);
        let ours = dissection
            .walk()
            .into_iter()
            .filter(|it| FIELDS.contains(&it.key))
            .map(|it| (it.key, it.number().unwrap()));
        assert_eq!(theirs, ours.collect(), "{}", hex::spaced(&frame));
        kinds.insert(level.sketch(&frame, None, &Default::default()).label);
    }
    // All but the three national options, which nothing sends.
    assert_eq!(kinds.len(), mtp3::FORMATS.len() - 3, "{kinds:?}");
}

/// The capture with only the good frames that `keep` chooses.
fn filtered(capture: &[u8], keep: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let frames = frames(capture);
    let kept = frames.iter().filter(|frame| hdlc::check_fcs(frame).is_some() && keep(frame));
    let packets: Vec<_> = kept.map(|frame| Packet { interface: 0, time: Default::default(), frame }).collect();
    ss7lab_capture::write_pcapng(&["all".into()], &packets).unwrap()
}

fn frames(capture: &[u8]) -> Vec<Vec<u8>> {
    let mut reader = pcap_file::pcapng::PcapNgReader::new(capture).unwrap();
    let mut frames = Vec::new();
    while let Some(block) = reader.next_block() {
        frames.extend(block.unwrap().into_enhanced_packet().map(|packet| packet.data.to_vec()));
    }
    frames
}
