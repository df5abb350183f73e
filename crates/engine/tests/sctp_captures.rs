//! tshark and our own monitor read the associations in our captures.

mod outside;

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;
use std::sync::LazyLock;

use ss7lab_monitor::Loader;
use ss7lab_script::run::Run;
use ss7lab_sim::value::parse_number;
use ss7lab_view::{Options, ReadAs, Verdict};

/// Traffic over all three kinds of link, in each of two variants that end associations in their own ways.
const THREE_KINDS: &str = "card test/1 \"Three kinds of link\"
    level 3
    point A
    point B stp=yes
    point C stp=yes
    point D
    linkset 1 A B carrier=m3ua
    linkset 2 B C links=2 carrier=m2pa
    linkset 3 C D
    route A to=C+D via=1
    route B to=D via=2
    route C to=A via=2
    route D to=A+B via=3
    start-traffic
    wait 1s
    for cause in \"A: deactivate 1-1\", \"break 2-1\" {
      variant \"$cause\" {
        $cause
      }
    }
    wait 5s";

static CAPTURE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let library = |id| ss7lab_cards::find(id).unwrap();
    let cards = [(THREE_KINDS, "mtp2"), (library("q782/3.19"), "m2pa"), (library("isup/1.1"), "m3ua")];
    let runs = cards.map(|(text, carrier)| {
        let options = Options { settings: vec![format!("line.carrier={carrier}")], ..Options::default() };
        Run::of(&ss7lab_cards::compile(text, &options).unwrap())
    });
    runs.iter().for_each(|run| assert_eq!(run.outcome.verdict, Verdict::Pass, "{:?}", run.outcome));
    ss7lab_engine::pcapng(&runs).unwrap()
});

/// The values of `fields` in each packet that passes `filter`.
fn tshark(preferences: &[&str], filter: &str, fields: &str) -> Vec<Vec<String>> {
    let mut command = Command::new("tshark");
    command.args(["-n", "-r", "-", "-Y", filter, "-T", "fields"]);
    command.args(preferences.iter().flat_map(|it| ["-o", it])).args(fields.split(' ').flat_map(|it| ["-e", it]));
    outside::output_of(&mut command, &CAPTURE).lines().map(|it| it.split('\t').map(String::from).collect()).collect()
}

fn distinct(rows: Vec<Vec<String>>) -> Vec<String> {
    BTreeSet::from_iter(rows.iter().map(|row| row.join(" "))).into_iter().collect()
}

#[test]
fn tshark_needs_no_preference_and_has_no_remark() {
    let rows = tshark(&[], "frame", "frame.protocols _ws.expert.message");
    let has = |protocols: &str| rows.iter().any(|row| row[0].starts_with(protocols));
    assert!(["mtp2:mtp3", "raw:ip:sctp:m2pa:mtp3:mtp3mg", "raw:ip:sctp:m3ua:isup"].into_iter().all(has));
    assert_eq!(rows.iter().find(|row| row[0].contains("sctp") && !row[1].is_empty()), None);
}

#[test]
fn both_checksums_are_right() {
    let preferences = ["sctp.checksum:crc-32c", "ip.check_checksum:TRUE"];
    assert_eq!(distinct(tshark(&preferences, "sctp", "ip.checksum.status sctp.checksum.status")), ["1 1"]);
}

#[test]
fn each_association_begins_with_a_handshake_and_counts_its_own_chunks() {
    let fields = "sctp.srcport sctp.dstport sctp.chunk_type sctp.verification_tag sctp.initiate_tag \
        sctp.data_tsn_raw sctp.data_sid sctp.data_ssn";
    // For each direction, by its ports: the tag that it must bear, its next TSN, and the next number on each stream.
    let (mut directions, mut chunks) = (BTreeMap::new(), BTreeSet::new());
    for row in tshark(&[], "sctp", fields) {
        let [from, to, chunk, tag, offered, tsn, stream, number] = std::array::from_fn(|at| parse_number(&row[at]));
        chunks.extend(chunk);
        if offered.is_some() {
            assert!(directions.insert((to, from), (offered, 1, BTreeMap::new())).is_none(), "{row:?}");
        }
        if chunk == Some(1) {
            assert_eq!((tag, to.is_some_and(|to| [2905, 3565].contains(&to))), (Some(0), true), "{row:?}");
            continue;
        }
        let (own_tag, next_tsn, streams) = directions.get_mut(&(from, to)).unwrap();
        assert_eq!(tag, *own_tag, "{row:?}");
        if chunk == Some(0) {
            let next = streams.entry(stream).or_insert(0);
            assert_eq!((tsn, number), (Some(*next_tsn), Some(*next)), "{row:?}");
            (*next_tsn, *next) = (*next_tsn + 1, *next + 1);
        }
    }
    assert!(chunks.is_superset(&[0, 1, 2, 7, 8, 10, 11, 14].into()), "{chunks:?}");
    assert_eq!(BTreeSet::from_iter(directions.values().map(|(tag, ..)| tag)).len(), directions.len());
}

#[test]
fn our_monitor_finds_the_same_messages_and_the_same_extended_numbers() {
    let capture = Loader::new(CAPTURE.clone(), &ReadAs::default()).unwrap().finish().unwrap();
    let frames = Vec::from_iter(capture.messages().map(|message| vec![message.frame().to_string()]));
    assert_eq!(frames, tshark(&[], "mtp2 or sctp.chunk_type == 0", "frame.number"));
    let ours = capture.messages().filter(|it| it.summary().starts_with("XC")).map(|message| {
        let fsn = message.dissect().walk().into_iter().find(|it| it.key == "mtp3mg.fsn").and_then(|it| it.number());
        vec![message.frame().to_string(), fsn.unwrap().to_string()]
    });
    let theirs = tshark(&[], "mtp3mg.h0 == 1 and mtp3mg.h1 in {3, 4}", "frame.number mtp3mg.fsn");
    assert!(theirs.len() > 10);
    assert_eq!(Vec::from_iter(ours), theirs);
}
