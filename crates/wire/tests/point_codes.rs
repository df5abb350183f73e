//! A point code of any standard is read whole or refused, and never cut to fit.

use proptest::prelude::*;
use ss7lab_wire::hex;
use ss7lab_wire::mtp3::{DESTINATION, Kind, Management, Message, PointCode, Routed, Standard};
use ss7lab_wire::mtp3::{WideLabel, WideMessage, WidePointCode};
use ss7lab_wire::omap::{self, Key, Values};
use ss7lab_wire::sccp::{self, Address, WideAddress, WideUnitdata};
use ss7lab_wire::sigtran::{Adaptation, Payload};

fn label(dpc: u32, opc: u32, sls: u8) -> WideLabel {
    WideLabel { dpc: WidePointCode(dpc), opc: WidePointCode(opc), sls }
}

/// The code for which a stack refuses the message.
fn refused(message: WideMessage<'_>) -> Option<u64> {
    Message::try_from(message).err().map(|error| error.code)
}

#[test]
fn fourteen_bits_fit_and_no_more() {
    assert_eq!(PointCode::try_new(16_383), Ok(PointCode(16_383)));
    for number in [16_384, 0x1_0001, 1 << 32 | 1, u64::MAX] {
        assert_eq!(PointCode::try_new(number).unwrap_err().code, number);
    }
    let error = PointCode::try_from(WidePointCode(20_000)).unwrap_err();
    assert_eq!(error.to_string(), "point code 20000 does not fit in ITU's 14 bits");
}

#[test]
fn a_wide_label_is_read_whole_and_is_refused_as_an_itu_one() {
    let ansi = Standard::Ansi.parse(&[0x83, 0x02, 0x01, 0xe5, 0x05, 0x00, 0x00, 0x17, 0xaa]).unwrap();
    assert_eq!(ansi, WideMessage { ni: 2, si: 3, label: label(0xe5_0102, 5, 0x17), payload: &[0xaa] });
    assert_eq!(refused(ansi), Some(0xe5_0102));

    let japan = Standard::Japan.parse(&[0x05, 0x07, 0x00, 0x01, 0xc0, 0x03, 0xaa]).unwrap();
    assert_eq!(japan, WideMessage { ni: 0, si: 5, label: label(7, 0xc001, 3), payload: &[0xaa] });
    assert_eq!(refused(japan), Some(0xc001));
}

#[test]
fn m3ua_keeps_all_32_bits() {
    let data = hex::parse("01000101 0000001c 02100014 80000001 00000002 03020004 aabbccdd").unwrap();
    let Payload::Routed(routed) = Adaptation::M3ua.parse(&data).payload else { panic!("no protocol data") };
    let message = WideMessage::from(routed);
    assert_eq!(message.label, label(2, 0x8000_0001, 4));
    assert_eq!((refused(message), Routed::from(message)), (Some(0x8000_0001), routed));
}

#[test]
fn a_wide_address_is_read_whole_and_is_refused_as_an_itu_one() {
    let cases: [(_, &[u8], _); 2] =
        [(Standard::Ansi, &[0xc3, 6, 0x02, 0x01, 0xe5], 0xe5_0102), (Standard::Japan, &[0x43, 0x01, 0xc0, 6], 0xc001)];
    for (standard, octets, code) in cases {
        let length = octets.len() as u8;
        let udt = [&[0x09, 0, 3, 3 + length, 5 + length, length], octets, &[2, 0x42, 8, 1, 0xaa]].concat();
        let WideUnitdata { called, calling, data, .. } = WideUnitdata::parse(standard, &udt).unwrap().unwrap();
        assert_eq!((called.point, called.ssn, called.route_on_subsystem), (Some(WidePointCode(code)), Some(6), true));
        assert_eq!((calling.ssn, data), (Some(8), &[0xaa][..]));
        assert_eq!(Address::try_from(called).unwrap_err().code, code.into());
        assert_eq!(sccp::Unitdata::parse(standard, &udt).unwrap().unwrap().called.point, Some(code));
    }
}

#[test]
fn an_international_address_in_an_ansi_network_has_the_itu_form() {
    let address = WideAddress::parse(Standard::Ansi, &[0x43, 0x34, 0x12, 6]).unwrap();
    assert_eq!(Address::try_from(address), Ok(Address::of_subsystem(PointCode(0x1234), 6)));
}

#[test]
fn a_management_message_about_a_wide_code_names_no_other_point() {
    assert_eq!(Management::new(Kind::Tfp).with(DESTINATION, 0xc001).destination(), None);
}

#[test]
fn omap_refuses_a_code_of_sixteen_bits() {
    let read = |code| {
        let values = Values::default().with(Key::Dest, PointCode(code));
        let component = omap::Message { kind: omap::Kind::Interrogate, values }.to_component(1);
        omap::Message::from_component(&component).and_then(|message| message.values.point(Key::Dest))
    };
    assert_eq!((read(0x3001), read(0xc001)), (Some(PointCode(0x3001)), None));
}

proptest! {
    #[test]
    fn the_stack_and_the_monitor_read_itu_octets_alike(octets in prop::collection::vec(any::<u8>(), 0..12)) {
        let message = Message::parse(&octets);
        prop_assert_eq!(message.as_ref().map(WideMessage::from), Standard::Itu.parse(&octets));
        prop_assert_eq!(Address::parse(&octets).map(WideAddress::from), WideAddress::parse(Standard::Itu, &octets));
    }
}
