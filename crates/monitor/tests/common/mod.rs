//! Captures made up for the tests and the benchmark, octet by octet, without the code under test.
#![allow(dead_code, reason = "each user needs only a part")]

use ss7lab_monitor::{Capture, Error, Loader};
use ss7lab_view::ReadAs;
use ss7lab_wire::{hdlc, hex};

pub(crate) const IAM: &str = "01 00 6001 0a 00 02 09 07 0310 0297641032 0a 07 8313 0297644005 00";
pub(crate) const CALL: [&str; 5] = [IAM, "06 1614 00", "09 00", "0c 02 00 02 8090", "10 00"];

pub(crate) fn octets(text: &str) -> Vec<u8> {
    hex::parse(text).unwrap()
}

pub(crate) fn msu(si: u8, opc: u32, dpc: u32, sls: u32, payload: &[u8]) -> Vec<u8> {
    [&[0x80 | si][..], &(dpc | opc << 14 | sls << 28).to_le_bytes(), payload].concat()
}

pub(crate) fn isup(opc: u32, dpc: u32, cic: u16, message: &str) -> Vec<u8> {
    msu(5, opc, dpc, u32::from(cic) & 15, &[&cic.to_le_bytes()[..], &octets(message)].concat())
}

pub(crate) fn element(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let contents = parts.concat();
    [&[tag, contents.len() as u8][..], &contents].concat()
}

/// MAP's sendRoutingInfoForSM, with a dialogue portion.
pub(crate) fn begin(id: u32) -> Vec<u8> {
    let dialogue = octets("6b1e 281c 060700118605010101 a011 600f 80020780 a109 060704000001001402");
    let invoke = octets("6c1f a11d 020101 02012d 3015 800791447700091032 8101ff 820791447700090099");
    element(0x62, &[&element(0x48, &[&id.to_be_bytes()]), &dialogue, &invoke])
}

pub(crate) fn end(id: u32) -> Vec<u8> {
    let result = octets("6c21 a21f 020101 301a 02012d 3015 040800010121436587f9 a009 810791447700090088");
    element(0x64, &[&element(0x49, &[&id.to_be_bytes()]), &result])
}

/// A UDT between global titles that end in the point codes.
pub(crate) fn udt(opc: u32, dpc: u32, data: &[u8]) -> Vec<u8> {
    let address = |pc: u32| [11, 0x12, 6, 0, 0x12, 4, 0x44, 0x77, 0x00, 0x09, 0x00, (pc % 10) as u8];
    msu(3, opc, dpc, 0, &[&[9, 0x80, 3, 14, 25][..], &address(dpc), &address(opc), &[data.len() as u8], data].concat())
}

/// Without an FCS. The BSN stays as it is at the start.
pub(crate) fn unit(fib: u8, fsn: u8, body: &[u8]) -> Vec<u8> {
    [&[0xff, fib << 7 | fsn & 0x7f, body.len().min(63) as u8][..], body].concat()
}

pub(crate) fn with_fcs(mut unit: Vec<u8>) -> Vec<u8> {
    hdlc::append_fcs(&mut unit);
    unit
}

fn padded(mut octets: Vec<u8>) -> Vec<u8> {
    octets.resize(octets.len().next_multiple_of(4), 0);
    octets
}

fn adapted(class: u8, kind: u8, body: &[u8]) -> Vec<u8> {
    [&[1, 0, class, kind][..], &(body.len() as u32 + 8).to_be_bytes(), body].concat()
}

fn parameter(tag: u16, value: &[u8]) -> Vec<u8> {
    padded([&tag.to_be_bytes()[..], &(value.len() as u16 + 4).to_be_bytes(), value].concat())
}

/// Each of these three gives SCTP's payload protocol identifier, and the message.
pub(crate) fn m3ua(msu: &[u8]) -> (u32, Vec<u8>) {
    let label = u32::from_le_bytes(msu[1..5].try_into().unwrap());
    let (opc, dpc) = ((label >> 14 & 0x3fff).to_be_bytes(), (label & 0x3fff).to_be_bytes());
    let data = [&opc[..], &dpc, &[msu[0] & 15, msu[0] >> 6, 0, (label >> 28) as u8], &msu[5..]].concat();
    (3, adapted(1, 1, &[parameter(6, &[0, 0, 0, 9]), parameter(0x210, &data)].concat()))
}

pub(crate) fn m2ua(msu: &[u8]) -> (u32, Vec<u8>) {
    (2, adapted(6, 1, &[parameter(1, &[0, 0, 0, 7]), parameter(0x300, msu)].concat()))
}

pub(crate) fn m2pa(fsn: u32, msu: &[u8]) -> (u32, Vec<u8>) {
    (5, adapted(11, 1, &[&[0, 0, 0, 4][..], &fsn.to_be_bytes(), &[0], msu].concat()))
}

/// A SACK, and then a DATA chunk for each message.
pub(crate) fn sctp(first_tsn: u32, messages: &[(u32, Vec<u8>)]) -> Vec<u8> {
    let mut packet = octets("0ded 0ded 00000001 00000000  03000010 00000001 00010000 00000000");
    for (tsn, (protocol, message)) in (first_tsn..).zip(messages) {
        let length = (message.len() as u16 + 16).to_be_bytes();
        packet.extend(padded(
            [&[0, 3][..], &length, &tsn.to_be_bytes(), &[0; 4], &protocol.to_be_bytes(), message].concat(),
        ));
    }
    packet
}

pub(crate) fn ipv4(sctp: &[u8]) -> Vec<u8> {
    [&[0x45, 0][..], &(sctp.len() as u16 + 20).to_be_bytes(), &octets("0000 4000 4084 0000 c0000201 c0000202"), sctp]
        .concat()
}

pub(crate) fn ipv6(sctp: &[u8]) -> Vec<u8> {
    let address = |last| [0x20, 1, 0x0d, 0xb8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, last];
    [&[0x60, 0, 0, 0][..], &(sctp.len() as u16).to_be_bytes(), &[132, 64], &address(1), &address(2), sctp].concat()
}

pub(crate) fn ethernet(ipv4: &[u8]) -> Vec<u8> {
    [&octets("020000000002 020000000001 0800"), ipv4].concat()
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Format {
    pub is_big_endian: bool,
    pub is_in_nanos: bool,
}

impl Format {
    fn words(self, words: &[u32]) -> Vec<u8> {
        words.iter().flat_map(|word| if self.is_big_endian { word.to_be_bytes() } else { word.to_le_bytes() }).collect()
    }

    /// Two 16-bit numbers as one word.
    fn pair(self, first: u32, second: u32) -> u32 {
        if self.is_big_endian { first << 16 | second } else { second << 16 | first }
    }

    fn ticks(self) -> u32 {
        if self.is_in_nanos { 1_000_000 } else { 1000 }
    }

    /// Each packet has its time in milliseconds.
    pub(crate) fn pcap(self, link_type: u32, packets: impl IntoIterator<Item = (u32, Vec<u8>)>) -> Vec<u8> {
        let magic = if self.is_in_nanos { 0xa1b2_3c4d } else { 0xa1b2_c3d4 };
        let mut file = self.words(&[magic, self.pair(2, 4), 0, 0, 65535, link_type]);
        for (millis, packet) in packets {
            file.extend(self.words(&[
                millis / 1000,
                millis % 1000 * self.ticks(),
                packet.len() as u32,
                packet.len() as u32,
            ]));
            file.extend(packet);
        }
        file
    }

    /// Each packet has its interface and its time in milliseconds.
    pub(crate) fn pcapng(self, link_types: &[u32], packets: impl IntoIterator<Item = (u32, u32, Vec<u8>)>) -> Vec<u8> {
        let block = |kind: u32, body: Vec<u8>| {
            let length = body.len() as u32 + 12;
            [self.words(&[kind, length]), body, self.words(&[length])].concat()
        };
        let mut file = block(0x0a0d_0d0a, self.words(&[0x1a2b_3c4d, self.pair(1, 0), u32::MAX, u32::MAX]));
        for &link_type in link_types {
            let resolution = vec![if self.is_in_nanos { 9 } else { 6 }, 0, 0, 0];
            file.extend(block(1, [self.words(&[self.pair(link_type, 0), 0, self.pair(9, 1)]), resolution].concat()));
        }
        for (interface, millis, packet) in packets {
            let (ticks, length) = (u64::from(millis) * u64::from(self.ticks()), packet.len() as u32);
            file.extend(block(
                6,
                [self.words(&[interface, (ticks >> 32) as u32, ticks as u32, length, length]), padded(packet)].concat(),
            ));
        }
        file
    }
}

/// A second apart.
pub(crate) fn pcap(link_type: u32, packets: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    Format::default().pcap(link_type, (0..).step_by(1000).zip(packets))
}

/// Endless traffic between points 1 and 2: a call of five ISUP messages, and then a MAP dialogue of two.
pub(crate) fn traffic() -> impl Iterator<Item = (u8, Vec<u8>)> {
    (0..).flat_map(|round: u32| {
        let call = [1, 2, 2, 1, 2]
            .into_iter()
            .zip(CALL)
            .map(move |(opc, it)| (opc as u8, isup(opc, 3 - opc, (round % 4000) as u16, it)));
        call.chain([(1, udt(1, 2, &begin(round))), (2, udt(2, 1, &end(round)))])
    })
}

/// The same as a monitor on the link would see it: a unit with its FCS, and the direction that it took.
pub(crate) fn units() -> impl Iterator<Item = (u32, Vec<u8>)> {
    let mut sent = [0u8; 2];
    traffic().map(move |(opc, message)| {
        let fsn = &mut sent[usize::from(opc - 1)];
        *fsn = fsn.wrapping_add(1);
        (u32::from(opc - 1), with_fcs(unit(1, *fsn, &message)))
    })
}

pub(crate) fn try_load(file: &[u8]) -> Result<Capture, Error> {
    Loader::new(file.to_vec(), &ReadAs::default())?.finish()
}

pub(crate) fn load(file: &[u8]) -> Capture {
    try_load(file).unwrap()
}

pub(crate) fn summaries(capture: &Capture) -> Vec<String> {
    capture.messages().map(|message| message.summary()).collect()
}

/// Each as `gap@3`, with its frame.
pub(crate) fn findings(capture: &Capture) -> Vec<String> {
    capture.messages().flat_map(|it| it.findings().map(move |name| format!("{name}@{}", it.frame()))).collect()
}
