//! TUP against octets worked out from the format tables, field by field, without the encoder.

use proptest::prelude::*;
use ss7lab_wire::tup::{Cic, Kind, Message, MessageError, dissect};
use ss7lab_wire::{hex, mtp3};

/// `octets` are what follows the 32 bits of level 3's label.
fn agree(message: Message, sls: u8, octets: &str) {
    let octets = hex::parse(octets).unwrap();
    assert_eq!((message.cic.sls(), hex::spaced(&message.payload())), (sls, hex::spaced(&octets)));
    let read = Message::parse(sls, &octets).unwrap();
    assert_eq!((read.kind, read.cic), (message.kind, message.cic));
    for (name, content) in &message.fields {
        assert_eq!(read.get(name), Some(content), "{name}");
    }
    let covered: usize = dissect(sls, &octets).fields.iter().map(|field| field.bits).sum();
    assert_eq!(covered, octets.len() * 8);
}

fn on_1(kind: Kind) -> Message {
    Message::new(kind, Cic(1))
}

#[test]
fn every_heading_has_h0_low_and_h1_high() {
    let headings = "IAM 11 IAI 21 SAM 31 SAO 41 GSM 12 COT 32 CCF 42 GRQ 13 ACM 14 CHG 24 \
        SEC 15 CGC 25 NNC 35 ADI 45 CFL 55 SSB 65 UNN 75 LOS 85 SST 95 ACB a5 DPN b5 EUM f5 \
        ANU 06 ANC 16 ANN 26 CBK 36 CLF 46 RAN 56 FOT 66 CCL 76 RLG 17 BLO 27 BLA 37 UBL 47 UBA 57 CCR 67 RSC 77 \
        MGB 18 MBA 28 MGU 38 MUA 48 HGB 58 HBA 68 HGU 78 HUA 88 GRS 98 GRA a8 SGB b8 SBA c8 SGU d8 SUA e8";
    let ours: Vec<_> = Kind::ALL.iter().map(|&kind| format!("{kind} {:02x}", on_1(kind).payload()[1])).collect();
    assert_eq!(ours.join(" "), headings);
}

#[test]
fn the_circuit_code_is_split_between_the_sls_and_the_first_octet() {
    agree(Message::new(Kind::Clf, Cic(0xabc)), 0xc, "ab 46");
    agree(Message::new(Kind::Rlg, Cic(17)), 1, "01 17");
}

#[test]
fn in_a_whole_message_the_circuit_code_is_bits_28_to_39_of_the_label() {
    let octets = hex::parse("04 02 40 00 c0 ab 46").unwrap();
    let found = mtp3::dissect(&octets, |message| dissect(message.label.sls, &message.payload));
    let cic = found.fields.iter().find(|field| field.key == "tup.cic").unwrap();
    assert_eq!((cic.first_bit, cic.bits, cic.number()), (8 + 28, 12, Some(0xabc)));
}

#[test]
fn an_iam_has_its_count_in_the_high_half_of_the_second_indicator_octet() {
    let iam = || on_1(Kind::Iam).with("category", 10u8);
    // Nature 2 is bits BA = 10. Five signals, 2 0 | 0 1 | ST filler, each pair low half first.
    agree(iam().with("nature", 2u8).with_text("digits", "2001F"), 1, "00 11 0a 02 50 02 10 0f");
    agree(iam().with_text("digits", "1234"), 1, "00 11 0a 00 40 21 43");
    // Sixteen signals are counted as 0.
    agree(iam().with_text("digits", "123456789012345F"), 1, "00 11 0a 00 00 21 43 65 87 09 21 43 f5");
}

#[test]
fn each_indicator_of_an_iam_has_its_own_bits() {
    let indicators = [
        ("nature", 3u8, "03 10"),
        ("satellite", 1, "04 10"),
        ("continuity", 1, "10 10"),
        ("continuity", 2, "20 10"),
        ("echo", 1, "40 10"),
        ("international", 1, "80 10"),
        ("redirected", 1, "00 11"),
        ("digital", 1, "00 12"),
        ("all-ss7", 1, "00 14"),
    ];
    for (name, value, octets) in indicators {
        let iam = on_1(Kind::Iam).with("category", 13u8).with(name, value).with_text("digits", "7");
        agree(iam, 1, &format!("00 11 0d {octets} 07"));
    }
}

#[test]
fn an_iai_has_the_parts_that_its_indicator_octet_announces() {
    let iai = || on_1(Kind::Iai).with("category", 10u8).with_text("digits", "12");
    agree(iai(), 1, "00 21 0a 00 20 21 00");
    agree(
        iai().with("has-cug", 1u8).with("cug-call", 3u8).with("cug", 0x0102_0304u32),
        1,
        "00 21 0a 00 20 21 02 03 04 03 02 01",
    );
    let calling = iai().with("has-calling", 1u8).with("calling-nature", 2u8).with_text("calling", "345");
    agree(calling, 1, "00 21 0a 00 20 21 10 32 43 05");
}

#[test]
fn later_digits() {
    agree(on_1(Kind::Sam).with_text("digits", "987"), 1, "00 31 30 89 07");
    agree(on_1(Kind::Sao).with_text("digits", "5"), 1, "00 41 05");
}

#[test]
fn backward_messages() {
    for (name, value, octet) in
        [("type", 3u8, 3), ("free", 1, 4), ("echo", 1, 8), ("forwarded", 1, 16), ("all-ss7", 1, 32)]
    {
        agree(on_1(Kind::Acm).with(name, value), 1, &format!("00 14 {octet:02x}"));
    }
    agree(on_1(Kind::Eum).with("cause", 1u8).with("point", 0x1234u16), 1, "00 f5 01 34 12");
    agree(on_1(Kind::Grq).with("wants-calling", 1u8), 1, "00 13 02");
    agree(on_1(Kind::Gsm).with("has-category", 1u8).with("category", 10u8), 1, "00 12 01 0a");
}

#[test]
fn a_group_message_has_one_status_bit_more_than_its_range() {
    agree(on_1(Kind::Grs).with("range", 31u8), 1, "00 98 1f");
    agree(on_1(Kind::Mgb).with("range", 3u8).with_text("status", "1101"), 1, "00 18 03 0b");
    agree(on_1(Kind::Hba).with("range", 7u8).with_text("status", "00000001"), 1, "00 68 07 80");
    agree(on_1(Kind::Gra).with("range", 8u8).with_text("status", "100000001"), 1, "00 a8 08 01 01");
    assert_eq!(Message::parse(1, &[0, 0x18, 3, 0x0b]).unwrap().marked(), [Cic(1), Cic(2), Cic(4)]);
}

#[test]
fn what_cannot_be_read_says_why() {
    assert_eq!(Message::parse(1, &[0]), Err(MessageError::NoHeading));
    assert_eq!(Message::parse(1, &[0, 0x99]), Err(MessageError::UnknownHeading(0x99)));
    assert_eq!(Message::parse(1, &[0, 0x14]), Err(MessageError::Short(Kind::Acm)));
    assert_eq!(Message::parse(1, &[0, 0x18, 8, 0xff]), Err(MessageError::Short(Kind::Mgb)));
    let four_digits_promised = dissect(1, &[0, 0x11, 0x0a, 0, 0x40, 0x21]);
    assert_eq!(four_digits_promised.problem.unwrap(), "The message ends before its digits field.");
}

proptest! {
    #[test]
    fn whatever_can_be_read_is_written_back_with_the_same_meaning(
        sls in 0u8..16,
        kind in proptest::sample::select(Kind::ALL),
        high: u8,
        body in proptest::collection::vec(any::<u8>(), 0..40),
    ) {
        let payload = [&[high, kind.heading()], &body[..]].concat();
        if let Ok(message) = Message::parse(sls, &payload) {
            prop_assert_eq!(Message::parse(sls, &message.payload()), Ok(message));
        }
    }
}
