//! Every form of input gives the same messages, and bad input says what is wrong with it.

mod common;

use std::io::Write;

use common::*;
use ss7lab_monitor::{Error, Filter, LARGEST_FILE, Loader, check_size};
use ss7lab_view::ReadAs;
use ss7lab_wire::{hdlc, hex};

const SUMMARIES: [&str; 7] = [
    "IAM CIC 0 · called 2079460123 · calling 207946045",
    "ACM CIC 0",
    "ANM CIC 0",
    "REL CIC 0 · cause 16",
    "RLC CIC 0",
    "Begin sendRoutingInfoForSM otid 00000000",
    "End sendRoutingInfoForSM result dtid 00000000",
];

/// Makes a numbered message into a payload protocol and a chunk's data.
type Adaptation<'a> = &'a dyn Fn(u32, &[u8]) -> (u32, Vec<u8>);
/// A way of writing octets.
type Form<'a> = &'a dyn Fn(&[u8]) -> String;

fn messages() -> Vec<Vec<u8>> {
    traffic().take(7).map(|(_, message)| message).collect()
}

fn frames() -> Vec<Vec<u8>> {
    units().take(7).map(|(_, frame)| frame).collect()
}

fn gzip(file: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    packer.write_all(file).unwrap();
    packer.finish().unwrap()
}

#[test]
fn every_container_gives_the_same_messages_and_times() {
    for (is_big_endian, is_in_nanos) in [(false, false), (false, true), (true, false), (true, true)] {
        let (format, timed) = (Format { is_big_endian, is_in_nanos }, || (500..).step_by(250).zip(frames()));
        let files =
            [format.pcap(140, timed()), format.pcapng(&[1, 140], timed().map(|(time, frame)| (1, time, frame)))];
        for file in files.iter().flat_map(|file| [file.clone(), gzip(file)]) {
            let capture = load(&file);
            assert_eq!(summaries(&capture), SUMMARIES);
            assert_eq!(capture.overview().seconds, 1.5);
        }
    }
}

#[test]
fn each_section_of_a_file_has_its_own_byte_order_and_interfaces() {
    let first = Format::default().pcapng(&[141], [(0, 0, messages()[0].clone())]);
    let second = Format { is_big_endian: true, is_in_nanos: true }.pcapng(&[140], [(0, 0, frames()[1].clone())]);
    assert_eq!(summaries(&load(&[first, second].concat())), SUMMARIES[..2]);
}

#[test]
fn every_link_type_gives_the_same_messages() {
    let bare = |frame: &Vec<u8>| frame[..frame.len() - 2].to_vec();
    let bundle = |wrap: Adaptation<'_>| sctp(1, &Vec::from_iter((1..).zip(messages()).map(|(n, it)| wrap(n, &it))));
    let mut files = vec![
        (pcap(140, frames()), "MTP2 with FCS"),
        (pcap(140, frames().iter().map(bare)), "MTP2 without FCS"),
        (pcap(139, frames().iter().map(|frame| [&[1, 0, 0, 3], &frame[..]].concat())), "MTP2 with FCS"),
        (pcap(141, messages()), "MTP3"),
    ];
    for (sctp, layer) in
        [(bundle(&|_, it| m3ua(it)), "M3UA"), (bundle(&|_, it| m2ua(it)), "M2UA"), (bundle(&m2pa), "M2PA")]
    {
        let led = |lead: &str| [octets(lead), ipv4(&sctp)].concat();
        let packets = [
            (1, ethernet(&ipv4(&sctp))),
            (1, led("020000000002 020000000001 88a8 0005 8100 0007 0800")),
            (113, led("0000 0001 0006 0200000000010000 0800")),
            (276, led("0800 0000 00000002 0001 00 06 0200000000010000")),
            (101, ipv4(&sctp)),
            (101, ipv6(&sctp)),
        ];
        files.extend(packets.map(|(link_type, packet)| (pcap(link_type, [packet]), layer)));
    }
    for (file, layer) in files {
        let capture = load(&file);
        assert_eq!(summaries(&capture), SUMMARIES, "{layer}");
        assert_eq!(capture.overview().format, format!("pcap · {layer}"));
        assert!(capture.messages().all(|message| message.dissect().problem.is_none()), "{layer}");
    }
    assert_eq!(summaries(&load(&pcap(142, messages()[5..].iter().map(|it| it[5..].to_vec())))), SUMMARIES[5..]);
}

#[test]
fn a_timeslot_is_read_in_either_bit_order_and_from_any_bit() {
    let mut sent = frames();
    sent.insert(3, vec![0x55; 9]);
    let line = sent.iter().flat_map(|frame| hdlc::explain(frame)).map(|(bit, _)| bit);
    let line: ss7lab_wire::bits::Bits = [true, false, true].into_iter().chain(line).collect();
    for file in [line.as_octets().to_vec(), line.as_octets().iter().map(|octet| octet.reverse_bits()).collect()] {
        let capture = load(&file);
        let mut found = summaries(&capture);
        assert_eq!(found.remove(3), "MTP2 unit, damaged");
        assert_eq!(found, SUMMARIES);
        assert!((capture.overview().seconds * 64_000.0 - line.len() as f64).abs() < 1.0);
    }
}

#[test]
fn hex_is_read_as_people_paste_it() {
    let dump = |message: &[u8], row: &dyn Fn(usize, &[u8], String) -> String| {
        let text =
            |part: &[u8]| part.iter().map(|&it| if it.is_ascii_graphic() { char::from(it) } else { '.' }).collect();
        Vec::from_iter(message.chunks(16).enumerate().map(|(at, part)| row(at * 16, part, text(part)))).join("\n")
    };
    let pairs = |part: &[u8]| Vec::from_iter(part.chunks(2).map(hex::plain)).join(" ");
    let halves = |part: &[u8]| Vec::from_iter(part.chunks(8).map(hex::spaced)).join("  ");
    let forms: [Form<'_>; 10] = [
        &hex::spaced,
        &|it| hex::plain(it).to_uppercase(),
        &|it| hex::spaced(it).replace(' ', ":"),
        &|it| format!("0x{}  # a comment", hex::spaced(it).replace(' ', ", 0x")),
        &|it| format!("static char pkt[] = {{\n0x{} /* .. */\n}};", hex::spaced(it).replace(' ', ", 0x")),
        &|it| Vec::from_iter(it.chunks(6).map(hex::spaced)).join("\r\n") + "\r\n",
        &|it| dump(it, &|at, part, text| format!("{at:04x}   {:47}   {text}", hex::spaced(part))),
        &|it| dump(it, &|at, part, text| format!("{at:08x}: {:39}  {text}", pairs(part))),
        &|it| {
            dump(it, &|at, part, text| format!("{at:08x}  {:48}  |{text}|", halves(part)))
                + &format!("\n{:08x}", it.len())
        },
        &|it| dump(it, &|at, part, text| format!("\t0x{at:04x}:  {:39}  {text}", pairs(part))),
    ];
    let packets = Vec::from_iter((1..).zip(messages()).map(|(tsn, it)| ethernet(&ipv4(&sctp(tsn, &[m3ua(&it)])))));
    for (form, all) in forms.iter().flat_map(|form| [messages(), frames(), packets.clone()].map(|all| (form, all))) {
        let text = Vec::from_iter(all.iter().map(|it| form(it))).join("\n");
        assert_eq!(try_load(text.as_bytes()).map(|it| summaries(&it)), Ok(SUMMARIES.map(Into::into).into()), "{text}");
    }
    let wide: Vec<_> =
        format!("\u{feff}{}", hex::spaced(&begin(0))).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(summaries(&load(&wide)), ["Begin sendRoutingInfoForSM otid 00000000"]);
}

#[test]
fn a_dumps_column_of_text_is_never_taken_for_octets() {
    let capture = load(b"0000   85 02 40 00 10 21 00 09 00 00 00 00 00 00 00 00   ..@..!..........\n0010   61 62   ab");
    assert_eq!(capture.messages().next().unwrap().octets().len(), 18);
}

#[test]
fn a_file_cut_anywhere_shows_all_that_was_whole() {
    let whole = |count| {
        [
            pcap(140, frames().into_iter().take(count)),
            Format::default().pcapng(&[140], frames().into_iter().take(count).map(|it| (0, 0, it))),
        ]
    };
    for format in 0..2 {
        let (file, ends) = (&whole(7)[format], Vec::from_iter((1..=7).map(|count| whole(count)[format].len())));
        for length in 4..file.len() {
            let count = ends.iter().filter(|&&end| end <= length).count();
            let Ok(capture) = try_load(&file[..length]) else {
                assert_eq!(count, 0);
                continue;
            };
            assert_eq!(summaries(&capture), SUMMARIES[..count]);
            let says_where = capture.overview().notes.concat().contains(&format!("cut off: it ends at byte {length}"));
            assert_eq!(says_where, !ends.contains(&length));
        }
    }
    let packed = gzip(&whole(7)[0]);
    let capture = load(&packed[..packed.len() - 20]);
    assert_eq!(summaries(&capture), SUMMARIES[..6]);
    assert!(capture.overview().notes[0].contains("gzip data is cut off"));
}

#[test]
fn a_damaged_message_is_marked_and_the_rest_go_on() {
    let mut all = messages();
    (all[0][13], all[5][36]) = (200, 0x7f);
    let capture = load(&pcap(141, all));
    assert_eq!(findings(&capture), ["damaged@1", "damaged@6"]);
    assert!(capture.messages().all(|it| it.dissect().problem.is_some() == it.findings().next().is_some()));
}

#[test]
fn what_cannot_be_read_is_named() {
    let refusal = |file: &[u8]| try_load(file).err().unwrap().to_string();
    assert!(refusal(&pcap(105, [vec![0; 30]])).contains("link type 105 (IEEE802_11)"));
    assert!(refusal(b"85 02 40\n00 1g").contains("Line 2: `g` is not a hex digit"));
    assert!(refusal(b"0000  85 02 40\n0010  00 10").contains("Line 2: its offset is 0x10"));
    assert!(refusal(b"PK\x03\x04").contains("zip"));
    assert_eq!(try_load(b"").err(), Some(Error::Empty));
    assert_eq!(try_load(&[1, 2, 3, 4, 5]).err(), Some(Error::Unknown));
    assert!(check_size(LARGEST_FILE as u64).is_ok() && check_size(LARGEST_FILE as u64 + 1).is_err());

    let ansi = load(&pcap(141, [udt(1, 2, &octets("e208 c70401020304 e800"))]));
    let found = ansi.messages().next().unwrap().dissect();
    assert!(found.walk().iter().all(|field| !field.key.starts_with("tcap")));
    assert_eq!((found.fields.last().unwrap().label.to_string(), found.problem), ("ANSI TCAP".into(), None));
}

#[test]
fn other_point_codes_are_suggested_and_then_read() {
    let ansi = octets("83 030201 060504 09 090003080d 05 c3 06 030201 05 c3 07 060504");
    let japan = octets("83 1111 2222 00 090003070b 04 43 1111 06 04 43 2222 07");
    for (head, name, ends) in [(ansi, "ANSI", ["4-5-6", "1-2-3"]), (japan, "Japan", ["8738", "4369"])] {
        let file = pcap(141, [[head, vec![begin(0).len() as u8], begin(0)].concat()]);
        assert_eq!(load(&file).overview().suggestion.as_deref(), Some(name));
        let capture =
            Loader::new(file, &ReadAs { point_codes: Some(name.into()), start: None }).unwrap().finish().unwrap();
        assert_eq!(capture.messages().next().unwrap().ends(), ends);
        assert_eq!((summaries(&capture), capture.overview().suggestion), (vec![SUMMARIES[5].into()], None));
    }
    assert_eq!(load(&pcap(141, messages())).overview().suggestion, None);
}

#[test]
fn point_codes_that_differ_only_above_fourteen_bits_stay_apart() {
    // M3UA, from 0x80004001 to 1: an RLC on circuit 0.
    let data = octets("01000101 0000001c 02100014 80004001 00000001 05020000 00001000");
    let capture = load(&pcap(248, [sctp(1, &[(3, data)])]));
    let message = capture.messages().next().unwrap();
    assert_eq!(message.ends(), ["2147500033", "1"]);
    let matches = |text| Filter::parse(text, &capture).unwrap().matches(message);
    assert_eq!(["opc=2147500033", "opc=1", "dpc=1"].map(matches), [true, false, true]);
}

#[test]
fn the_ends_of_an_association_go_by_their_addresses_unless_a_link_test_names_them() {
    const ADDRESSES: [&str; 2] = ["192.0.2.2:3565", "192.0.2.1:3565"];
    // Those of a message with no label, which goes against a labelled one and then with it.
    let ends = |labelled: (u32, Vec<u8>), bare: &str| {
        let bare = [(labelled.0, octets(bare))];
        let mut back = ipv4(&sctp(1, &bare));
        back[12..20].rotate_left(4);
        let capture = load(&pcap(101, [ipv4(&sctp(1, &[labelled])), back, ipv4(&sctp(2, &bare))]));
        let [against, [from, to]] = [1, 2].map(|at| capture.messages().nth(at).unwrap().ends());
        assert_eq!(against, [to, from]);
        against
    };
    let (relayed, test) = (isup(1, 4, 0, IAM), msu(1, 2, 3, 0, &octets("11 10 aa")));
    let (aspup, ready) = ("01000301 00000008", "01000b02 00000014 00ffffff 00ffffff 00000004");
    assert_eq!(ends(m3ua(&relayed), aspup), ADDRESSES);
    assert_eq!(ends(m2ua(&test), aspup), ADDRESSES);
    assert_eq!(ends(m2pa(0, &relayed), ready), ADDRESSES);
    assert_eq!(ends(m2pa(0, &test), ready), ["3", "2"]);
}

#[test]
fn m2pas_type_is_not_named_after_its_status() {
    let alignment = octets("01000b02 00000014 00ffffff 00ffffff 00000001");
    let found = load(&pcap(248, [sctp(1, &[(5, alignment)])])).messages().next().unwrap().dissect();
    let meaning = |key: &str| found.walk().into_iter().find(|it| it.key == key).unwrap().meaning.clone().unwrap();
    assert_eq!(["m2pa.type", "m2pa.status"].map(meaning), ["Link status", "Alignment"]);
}
