//! Level 3 messages, against octets worked out by hand.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss7lab_wire::mtp3::{self, FORMATS, FSN, Kind, Label, Management, ManagementError, Message, PointCode, USER};

#[test]
fn a_point_code_reads_in_both_forms() {
    assert_eq!(PointCode::parse("2-100-3"), Some(PointCode(4899)));
    assert_eq!(PointCode::parse("4899").map(PointCode::dashed).as_deref(), Some("2-100-3"));
    for text in ["16384", "8-0-0", "0-256-0", "1-1", "", "+1", "a"] {
        assert_eq!(PointCode::parse(text), None, "{text}");
    }
}

#[test]
fn the_label_is_laid_out_low_bit_first() {
    let label = Label { dpc: PointCode(0x1234), opc: PointCode(0x2001), sls: 0xa };
    let message = Message { ni: 2, si: 0, label, payload: Management::new(Kind::Coo).with(FSN, 77).to_payload() };
    assert_eq!(*message.to_octets(), [0x80, 0x34, 0x52, 0x00, 0xa8, 0x11, 77]);
    assert_eq!(Message::parse(&message.to_octets()), Some(message));
}

#[test]
fn fields_follow_the_heading() {
    assert_eq!(*Management::about(Kind::Upu, PointCode(0x1234)).with(USER, 4).to_payload(), [0x1a, 0x34, 0x12, 0x04]);
    assert_eq!(*Management::new(Kind::Sltm).with_pattern(&[7, 8]).to_payload(), [0x11, 0x20, 7, 8]);
    assert_eq!(Management::parse(1, &[0x11, 0x30, 7, 8]), Err(ManagementError::TooShort));
    assert_eq!(Management::parse(0, &[0xff]), Err(ManagementError::UnknownHeading(0xff)));
}

#[test]
fn every_kind_reads_back_as_itself() {
    let xca = Management::of_format(Kind::Coa.extended_format()).with(FSN, 0xab_cdef);
    assert_eq!(*xca.to_payload(), [0x41, 0xef, 0xcd, 0xab]);
    assert_eq!(Management::parse(0, &xca.to_payload()), Ok(xca));
    for format in FORMATS {
        let message = Management::about(format.kind, PointCode(9)).with(FSN, 5);
        assert_eq!(Management::parse(format.kind.service(), &message.to_payload()), Ok(message));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(704), ..ProptestConfig::default() })]

    #[test]
    fn any_octets_are_dissected_within_their_bounds(sio in 0..9u8, rest in prop::collection::vec(any::<u8>(), 0..14)) {
        let octets = [&[sio], &rest[..]].concat();
        for field in mtp3::dissect(&octets, mtp3::dissect_own).walk() {
            prop_assert!(field.first_bit + field.bits <= octets.len() * 8);
        }
    }
}
