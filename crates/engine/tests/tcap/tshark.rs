//! tshark finds the same fields as we do.

use std::collections::BTreeSet;
use std::process::Command;

use pcap_file::DataLink;
use pcap_file::pcap::{PcapHeader, PcapPacket, PcapWriter};
use ss7lab_sim::value::parse_number;
use ss7lab_wire::field::{Content, Dissection};
use ss7lab_wire::hex;
use ss7lab_wire::layers::Layer;

use crate::{frames_of_the_suite, output_of};

const OWN: &str = "sccp.message_type sccp.class sccp.handling sccp.return_cause sccp.variable_pointer1 \
    sccp.variable_pointer2 sccp.variable_pointer3 sccpmg.message_type sccpmg.ssn sccpmg.pc sccpmg.smi \
    tcap.otid tcap.dtid tcap.p_abortCause tcap.oid tcap.protocol_version tcap.application_context_name tcap.result \
    tcap.dialogue_service_user tcap.dialogue_service_provider tcap.abort_source tcap.components tcap.Component \
    tcap.invokeID tcap.linkedID tcap.localValue tcap.globalValue tcap.derivable tcap.generalProblem \
    tcap.invokeProblem tcap.returnResultProblem tcap.returnErrorProblem";
const OF_ADDRESSES: &str = "ri gti ssni pci pc ssn tt np es nai digits";

pub(crate) fn keys() -> Vec<String> {
    let party = |party| OF_ADDRESSES.split(' ').map(move |key| format!("sccp.{party}.{key}"));
    OWN.split_whitespace().map(Into::into).chain(party("called")).chain(party("calling")).collect()
}

/// With the applications above TCAP turned off, since they would take the components for themselves.
pub(crate) fn command(keys: &[String]) -> Command {
    let mut tshark = Command::new("tshark");
    tshark.args("-n -r - -T fields -o sccp.default_payload:tcap -o tcap.ssn:2-254".split(' '));
    tshark.args(["inap", "camel", "gsm_map", "ansi_map"].iter().flat_map(|name| ["--disable-protocol", name]));
    tshark.args(keys.iter().flat_map(|key| ["-e", key]));
    tshark
}

/// The keys that a line of tshark's has, and a complaint for each that differs from ours.
pub(crate) fn compare<'a>(keys: &'a [String], line: &str, ours: &Dissection) -> (Vec<&'a String>, Vec<String>) {
    let (ours, mut seen, mut complaints) = (ours.by_key(), Vec::new(), Vec::new());
    for (key, theirs) in keys.iter().zip(line.split('\t')) {
        let ours = ours.iter().find(|(known, _)| known == key).map_or(&[][..], |(_, values)| values);
        let theirs: Vec<_> = theirs.split(',').filter(|it| !it.is_empty()).collect();
        let agrees = |(ours, theirs): (&&Content, &&str)| match ours {
            Content::Number(number) => parse_number(theirs) == Some(*number),
            Content::Integer(number) => theirs.parse() == Ok(*number),
            Content::Octets(octets) => hex::parse(theirs).as_ref() == Ok(octets),
            Content::Text(text) => text == theirs,
        };
        if ours.len() != theirs.len() || !ours.iter().zip(&theirs).all(agrees) {
            complaints.push(format!("{key} is {ours:?} here and {theirs:?} there"));
        } else if !theirs.is_empty() {
            seen.push(key);
        }
    }
    (seen, complaints)
}

#[test]
fn it_agrees_on_every_sound_message_of_the_suite() {
    let frames = frames_of_the_suite().into_iter().map(|frame| (Layer::Mtp2.dissect(&frame), frame));
    let sound: Vec<_> = frames.filter(|(found, _)| found.problem.is_none()).collect();
    let mut capture =
        PcapWriter::with_header(Vec::new(), PcapHeader { datalink: DataLink::MTP2, ..Default::default() }).unwrap();
    for (_, frame) in &sound {
        capture.write_packet(&PcapPacket::new(Default::default(), frame.len() as u32, frame)).unwrap();
    }
    let keys = keys();
    let text = output_of(
        command(&keys).args(["-o", "mtp2.capture_contains_frame_check_sequence:TRUE"]),
        &capture.into_writer(),
    );
    assert!(sound.len() > 300 && text.lines().count() == sound.len());

    let (mut agreed, mut complaints) = (BTreeSet::new(), Vec::new());
    for ((found, frame), line) in sound.iter().zip(text.lines()) {
        let (seen, wrong) = compare(&keys, line, found);
        agreed.extend(seen);
        complaints.extend(wrong.iter().map(|it| format!("{}: {it}", hex::plain(frame))));
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    assert_eq!(keys.iter().find(|key| !agreed.contains(key)), None, "no message had this field");
}
