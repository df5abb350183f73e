//! ISUP against octets that libss7 has sent, and against octets worked out from the formats.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss7lab_wire::field::Field;
use ss7lab_wire::hex;
use ss7lab_wire::isup::{Cause, Cic, ItuMessage, Kind, MessageError, dissect_itu, field};

fn parse(octets: &str) -> Result<ItuMessage, MessageError> {
    ItuMessage::parse(&hex::parse(octets).unwrap())
}

fn agree(message: ItuMessage, octets: &str) {
    assert_eq!(hex::spaced(&message.payload().unwrap()), hex::spaced(&hex::parse(octets).unwrap()));
    assert_eq!(parse(octets), Ok(message));
}

/// The bit after the last of `fields`, which must follow one another from `at` on.
fn end_of(fields: &[Field], at: usize) -> usize {
    fields.iter().fold(at, |at, field| {
        assert_eq!(field.first_bit, at, "{}", field.label);
        assert!(field.children.is_empty() || end_of(&field.children, at) == at + field.bits, "{}", field.label);
        at + field.bits
    })
}

#[test]
fn a_call_is_written_as_libss7_writes_it() {
    let iam = ItuMessage::new(Kind::Iam, Cic(2))
        .carrying(field::FORWARD_ALL_ISUP, true)
        .carrying(field::PREFERENCE, 1u8)
        .carrying(field::FORWARD_ISDN_ACCESS, true)
        .carrying(field::CATEGORY, field::ORDINARY_CALL)
        .carrying(field::NATURE, 3u8)
        .carrying(field::PLAN, 1u8)
        .carrying(field::CALLED, "12345678F")
        .carrying(field::CALLING, "555")
        .carrying(field::CALLING_NATURE, 3u8)
        .carrying(field::CALLING_PLAN, 1u8)
        .carrying(field::SCREENING, 3u8);
    agree(iam, "0200 01 00 6001 0a 00 02 09 07 8310214365870f 0a 04 83135505 00");
    let acm = ItuMessage::new(Kind::Acm, Cic(1))
        .carrying(field::BACKWARD_METHOD, 1u8)
        .carrying(field::BACKWARD_ALL_ISUP, true)
        .carrying(field::BACKWARD_ISDN_ACCESS, true);
    agree(acm, "0100 06 4014 00");
    agree(ItuMessage::new(Kind::Anm, Cic(1)), "0100 09 00");
    let rel = ItuMessage::new(Kind::Rel, Cic(2)).carrying(field::LOCATION, 1u8);
    agree(rel.carrying(field::CAUSE, Cause::NORMAL_CLEARING), "0200 0c 02 00 02 8190");
    agree(ItuMessage::new(Kind::Rlc, Cic(1)), "0100 10 00");
}

#[test]
fn only_a_message_with_an_optional_part_has_a_pointer_to_one() {
    agree(ItuMessage::new(Kind::Rsc, Cic(0xabc)), "bc0a 12");
    agree(ItuMessage::new(Kind::Cpg, Cic(1)).carrying(field::EVENT, 1u8), "0100 2c 01 00");
    agree(ItuMessage::new(Kind::Sam, Cic(1)).carrying(field::SUBSEQUENT, "1"), "0100 02 02 00 02 80 01");
    let misplaced = ItuMessage::new(Kind::Blo, Cic(1)).carrying(field::CALLING, "1");
    assert_eq!(misplaced.payload(), Err(MessageError::NoPlace(Kind::Blo, 10)));
}

#[test]
fn unknown_parameters_and_spare_bits_outlast_a_change() {
    let mut message = parse("0100 06 0000 01 f4 02 aabb 12 02 9091 00").unwrap();
    assert_eq!(message.optional().collect::<Vec<_>>(), [(0xf4, &[0xaa, 0xbb][..]), (0x12, &[0x90, 0x91][..])]);
    message.write(field::LOCATION, 2u8);
    agree(message, "0100 06 0000 01 f4 02 aabb 12 02 9291 00");
}

#[test]
fn a_cause_is_found_beyond_the_octet_that_may_extend_its_location() {
    let release = parse("0100 0c 02 00 04 0280 91 07").unwrap();
    assert_eq!((release.read(field::CAUSE), release.read(field::DIAGNOSTIC)), (Some(Cause::USER_BUSY), Some(vec![7])));
    assert_eq!(release.read(field::CALLING), None);
}

#[test]
fn no_two_fields_of_a_message_share_a_name() {
    for kind in Kind::ALL {
        let names: std::collections::BTreeSet<_> = kind.fields().map(|field| field.layout.name).collect();
        assert_eq!(names.len(), kind.fields().count(), "{kind}");
    }
}

#[test]
fn what_cannot_be_read_or_written_says_why() {
    assert_eq!(parse("0100"), Err(MessageError::NoType));
    assert_eq!(parse("0100 fd"), Err(MessageError::UnknownType(0xfd)));
    assert_eq!(parse("0100 06 40"), Err(MessageError::Short(Kind::Acm)));
    assert_eq!(parse("0100 0c 09 00 02 8190"), Err(MessageError::Pointer(Kind::Rel)));
    assert_eq!(parse("0100 0c 01 00 02 8190"), Err(MessageError::Pointer(Kind::Rel)));
    assert_eq!(parse("0100 09 01 f4 01 aa"), Err(MessageError::Pointer(Kind::Anm)));
    assert_eq!(parse("0100 0c 02 00 01 81"), Err(MessageError::ShortParameter(Kind::Rel, 0x12)));
    let long = ItuMessage::new(Kind::Iam, Cic(1)).carrying(field::CALLED, "1".repeat(600));
    assert_eq!(long.payload(), Err(MessageError::TooLong(Kind::Iam)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(763), ..ProptestConfig::default() })]

    #[test]
    fn every_bit_has_one_field_and_what_is_read_is_written_back_with_the_same_meaning(
        kind in proptest::sample::select(Kind::ALL),
        body in proptest::collection::vec(prop_oneof![6 => 0..6u8, 1 => Just(18), 1 => 0..=255u8], 0..24),
    ) {
        let payload = [&[1, 0, kind.code()], &body[..]].concat();
        let (found, read) = (dissect_itu(&payload), ItuMessage::parse(&payload));
        prop_assert_eq!(end_of(&found.fields, 0), payload.len() * 8);
        prop_assert_eq!(found.problem.is_none(), read.is_ok());
        if let Ok(message) = read {
            prop_assert_eq!(ItuMessage::parse(&message.payload().unwrap()), Ok(message));
        }
    }
}
