//! M2PA's messages against the figures of RFC 4165 §2.

use proptest::prelude::*;
use ss7lab_wire::hex;
use ss7lab_wire::sigtran::m2pa::{Body, Fsn, Kind, Malformed, Message};
use ss7lab_wire::sigtran::{Adaptation, Payload};

fn message(kind: Kind, octets: &[u8]) -> Message {
    Message { bsn: Fsn::new(0x01_0203), fsn: Fsn::new(0x0a_0b0c), body: Body { kind, octets: octets.into() } }
}

fn parse(text: &str) -> Result<Message, Malformed> {
    Message::parse(&Vec::from_iter(text.split(' ').map(|octet| u8::from_str_radix(octet, 16).unwrap())))
}

#[test]
fn messages_are_laid_out_as_the_figures_have_them() {
    for (message, octets) in [
        (message(Kind::Acknowledgement, &[]), "01 00 0b 01 00 00 00 10 00 01 02 03 00 0a 0b 0c"),
        (message(Kind::Data, &[0x85, 7]), "01 00 0b 01 00 00 00 13 00 01 02 03 00 0a 0b 0c 00 85 07"),
        (message(Kind::OutOfService, &[]), "01 00 0b 02 00 00 00 14 00 01 02 03 00 0a 0b 0c 00 00 00 09"),
        (message(Kind::ProvingNormal, &[9]), "01 00 0b 02 00 00 00 15 00 01 02 03 00 0a 0b 0c 00 00 00 02 09"),
    ] {
        assert_eq!(hex::spaced(&message.to_octets()), octets);
        assert_eq!(parse(octets), Ok(message));
    }
}

#[test]
fn the_monitor_reads_each_kind_as_it_was_meant() {
    let names = Kind::all().map(|kind| Adaptation::M2pa.parse(&message(kind, &[]).to_octets()).name);
    assert_eq!(
        Vec::from_iter(names).join(", "),
        "Alignment, Proving normal, Proving emergency, Ready, Processor outage, Processor recovered, Busy, \
         Busy ended, Out of service, User data, User data"
    );
    let octets = message(Kind::Data, &[0x85, 7, 8]).to_octets();
    assert_eq!(Adaptation::M2pa.parse(&octets).payload, Payload::Msu(&[0x85, 7, 8]));
}

#[test]
fn spare_fields_and_the_priority_are_not_read() {
    assert_eq!(parse("01 ff 0b 01 00 00 00 12 ff 01 02 03 ff 0a 0b 0c c0 85"), Ok(message(Kind::Data, &[0x85])));
}

#[test]
fn each_fault_is_named() {
    for (octets, fault) in [
        ("01 00 0b 01 00 00 00 0f 00 00 00 00 00 00 00", Malformed::Short),
        ("02 00 0b 01 00 00 00 10 00 00 00 00 00 00 00 00", Malformed::Version(2)),
        ("01 00 0c 01 00 00 00 10 00 00 00 00 00 00 00 00", Malformed::Class(12)),
        ("01 00 0b 03 00 00 00 10 00 00 00 00 00 00 00 00", Malformed::Type(3)),
        ("01 00 0b 01 00 00 01 10 00 00 00 00 00 00 00 00", Malformed::Length { stated: 272, actual: 16 }),
        ("01 00 0b 01 00 00 00 11 00 00 00 00 00 00 00 00 00", Malformed::NoSio),
        ("01 00 0b 02 00 00 00 13 00 00 00 00 00 00 00 00 00 00 01", Malformed::NoStatus),
        ("01 00 0b 02 00 00 00 14 00 00 00 00 00 00 00 00 00 00 00 0a", Malformed::Status(10)),
    ] {
        assert_eq!(parse(octets), Err(fault));
    }
}

#[test]
fn numbers_go_round_after_24_bits() {
    assert_eq!((Fsn::INITIAL.plus(1), Fsn::new(0x1ff_fffe).plus(5)), (Fsn::new(0), Fsn::new(3)));
    assert_eq!((Fsn::new(3).since(Fsn::INITIAL), Fsn::INITIAL.since(Fsn::new(0))), (4, 0xff_ffff));
}

proptest! {
    #[test]
    fn a_damaged_message_is_refused_or_else_survives_being_written(
        kind in 0..11_usize, at in 0..24_usize, octet: u8, length in 0..40_usize,
    ) {
        let mut octets = message(Kind::all().nth(kind).unwrap(), &[1, 2, 3, 4]).to_octets();
        octets.get_mut(at).into_iter().for_each(|it| *it = octet);
        octets.truncate(length);
        if let Ok(read) = Message::parse(&octets) {
            prop_assert_eq!((read.to_octets().len(), Message::parse(&read.to_octets())), (octets.len(), Ok(read)));
        }
    }
}
