//! What is amiss is found, and a capture that shows only a part of a sound link has no findings.

mod common;

use common::*;
use ss7lab_monitor::{Capture, Filter};

const NONE: [&str; 0] = [];

fn link(units: impl IntoIterator<Item = (u32, Vec<u8>)>) -> Capture {
    load(
        &Format::default()
            .pcapng(&[140, 140], (0..).step_by(100).zip(units).map(|(time, (side, it))| (side, time, it))),
    )
}

fn numbered(fib: u8, fsn: u8) -> (u32, Vec<u8>) {
    (0, unit(fib, fsn, &isup(1, 2, fsn.into(), CALL[2])))
}

/// Messages of level 3, each at its second.
fn network(messages: impl IntoIterator<Item = (u32, Vec<u8>)>) -> Capture {
    load(&Format::default().pcap(141, messages.into_iter().map(|(second, it)| (second * 1000, it))))
}

#[test]
fn sound_traffic_has_no_findings_however_little_of_it_is_seen() {
    let all = || units().take(2100);
    assert_eq!(findings(&link(all())), NONE);
    for side in 0..2 {
        assert_eq!(findings(&link(all().filter(|(own, _)| *own == side))), NONE, "one direction");
    }
    assert_eq!(findings(&link(all().skip(1000).take(503))), NONE, "starts and ends within a dialogue");
    assert_eq!(findings(&load(&pcap(140, all().map(|(_, it)| it)))), NONE, "both directions on one interface");
    let filtered = link(all().step_by(7));
    assert_eq!(findings(&filtered), NONE);
    assert!(filtered.overview().notes[0].contains("were not checked"));
}

#[test]
fn a_loss_and_its_repair_are_found() {
    let fill = |bib_bsn: u8| (1, vec![bib_bsn, 0xff, 0]);
    let units = [
        fill(0x84),
        numbered(1, 4),
        numbered(1, 5),
        numbered(1, 7),
        fill(0x05),
        numbered(0, 6),
        numbered(0, 7),
        numbered(0, 8),
    ];
    let capture = link(units);
    assert_eq!(findings(&capture), ["gap@4", "negative-ack@5", "retransmission@6", "retransmission@7"]);
    assert_eq!(
        capture.overview().findings[0].sentence,
        "1 gap in the sequence numbers, at frame 4, on interface 0: FSN 7 comes after 5."
    );
}

#[test]
fn a_fill_in_unit_shows_that_the_last_msu_was_lost() {
    assert_eq!(findings(&link([numbered(1, 4), numbered(1, 5), (0, unit(1, 6, &[]))])), ["gap@3"]);
}

#[test]
fn cyclic_retransmission_is_no_gap() {
    let capture = link([4, 5, 4, 5, 6].map(|fsn| numbered(1, fsn)));
    assert_eq!(findings(&capture), ["retransmission@3", "retransmission@4"]);
}

#[test]
fn an_alignment_is_no_gap_whether_or_not_it_is_seen() {
    let before = || [numbered(0, 40), numbered(0, 41)].into_iter();
    let after = || [numbered(1, 0), numbered(1, 1)];
    assert_eq!(findings(&link(before().chain(after()))), NONE);
    assert_eq!(
        findings(&link(before().chain([3, 3, 0, 1].map(|status| (0, unit(1, 127, &[status])))).chain(after()))),
        ["link-down@3"]
    );
}

#[test]
fn sctp_and_m2pa_have_their_own_numbers() {
    let packet = |number: u32| ipv4(&sctp(number, &[m2pa(number, &isup(1, 2, 1, CALL[2]))]));
    assert_eq!(findings(&load(&pcap(101, [5, 6, 7, 6, 9].map(packet)))), ["sctp-retransmission@4", "gap@5"]);
}

#[test]
fn a_link_test_fails_only_where_its_answer_would_have_been_seen() {
    let test = |opc, heading: u8, pattern: u8| msu(1, opc, 3 - opc, 0, &[heading, 0x10, pattern]);
    let (ask, late) = ((0, test(1, 0x11, 7)), |opc| (60, isup(opc, 3 - opc, 1, CALL[2])));
    assert_eq!(findings(&network([ask.clone(), (0, test(2, 0x21, 7)), late(2)])), NONE);
    assert_eq!(findings(&network([ask.clone(), (0, test(2, 0x21, 8))])), ["link-test-failed@2"]);
    assert_eq!(findings(&network([ask.clone(), late(2)])), ["link-test-unanswered@1"]);
    assert_eq!(findings(&network([ask.clone(), late(1)])), NONE, "one direction");
    assert_eq!(findings(&network([(0, late(2).1), ask])), NONE, "the capture ends too soon");
}

#[test]
fn a_dialogue_is_never_closed_only_if_there_was_time_and_a_way_back() {
    let dialogues =
        [(0, udt(1, 2, &begin(1))), (1, udt(1, 2, &begin(2))), (2, udt(2, 1, &begin(1))), (3, udt(2, 1, &end(1)))];
    assert_eq!(findings(&network(dialogues.clone())), NONE);
    let later = dialogues.into_iter().chain([(60, udt(1, 2, &begin(3)))]);
    assert_eq!(findings(&network(later)), ["never-closed@2", "never-closed@3"]);
}

#[test]
fn filters_choose_by_any_field_and_follow_conversations() {
    let capture = link(units().take(14));
    let frames = |text: &str| {
        let filter = Filter::parse(text, &capture)?;
        Ok::<_, String>(Vec::from_iter(capture.messages().filter(|&it| filter.matches(it)).map(|it| it.frame())))
    };
    let cases: [(&str, &[u32]); 11] = [
        ("iam", &[1, 8]),
        ("isup.cic == 1 && opc=1", &[8, 11]),
        ("cic!=1 and not (acm or dpc=0-0-2)", &[3, 5]),
        ("called~9460 frame>1", &[8]),
        ("tcap.otid=00:00:00:01", &[13]),
        ("gsm_old.localValue=sendRoutingInfoForSM type=End", &[7, 14]),
        ("sccp.called.digits=447700900020", &[6, 13]),
        ("follow=3", &[8, 9, 10, 11, 12]),
        ("follow=4", &[13, 14]),
        ("hex contains 0c0200 time<0.5", &[4]),
        ("nonsense=1", &[]),
    ];
    for (text, expected) in cases {
        assert_eq!(frames(text).as_deref(), Ok(expected), "{text}");
    }
    for (text, complaint) in
        [("cic=", "value is missing"), ("(iam", "never closed"), ("opc=x", "takes a number"), ("iam or", "missing")]
    {
        assert!(frames(text).unwrap_err().contains(complaint), "{text}");
    }
    for message in capture.messages() {
        for term in message.dissect().walk().into_iter().map(ss7lab_monitor::term_for) {
            assert!(frames(&term).unwrap().contains(&message.frame()), "{term}");
        }
    }
}
