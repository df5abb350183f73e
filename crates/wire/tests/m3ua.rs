//! M3UA's messages, against octets laid out from the figures of RFC 4666 §3.

use proptest::prelude::*;
use ss7lab_wire::mtp3::{self, Label, PointCode};
use ss7lab_wire::sigtran::Adaptation;
use ss7lab_wire::sigtran::m3ua::*;

fn octets(hex: &str) -> Vec<u8> {
    let digits: Vec<_> = hex.chars().filter_map(|digit| digit.to_digit(16)).collect();
    digits.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect()
}

#[test]
fn data_carries_a_level_3_message_with_its_parameters_in_the_figure_s_order() {
    let label = Label { dpc: PointCode(2), opc: PointCode(0x1323), sls: 9 };
    let inner = mtp3::Message { ni: 2, si: 5, label, payload: [0xaa].into() };
    let data = Message::new(Kind::Data).with(&inner).with_contexts(&[7]);
    let expected = octets("01000101 00000024 00060008 00000007 02100011 00001323 00000002 05020009 aa000000");
    assert_eq!(data.to_octets(), expected);
    assert_eq!(Message::read(&expected).unwrap().1.mtp3_message(), Ok(inner));

    let mut unpadded = expected[..33].to_vec();
    unpadded[7] = 33;
    assert_eq!(Message::parse(&unpadded), Ok(data));
}

#[test]
fn a_point_code_too_wide_for_the_label_is_refused() {
    let (_, data) = Message::read(&octets("01000101 00000018 02100010 00004000 00000002 05020009")).unwrap();
    assert_eq!(data.mtp3_message().map_err(Malformed::code), Err(ErrorCode::INVALID_PARAMETER_VALUE));
}

#[test]
fn each_fault_has_its_error() {
    for (hex, code) in [
        ("010003", ErrorCode::PROTOCOL_ERROR),
        ("01000301 0000000c", ErrorCode::PROTOCOL_ERROR),
        ("02000a01 00000008", ErrorCode::INVALID_VERSION),
        ("01000a01 00000008", ErrorCode::UNSUPPORTED_CLASS),
        ("01000405 00000008", ErrorCode::UNSUPPORTED_TYPE),
        ("01000101 00000008", ErrorCode::MISSING_PARAMETER),
        ("01000401 00000010 000b0006 00010000", ErrorCode::PARAMETER_FIELD_ERROR),
        ("01000401 00000010 000b000c 00000001", ErrorCode::PARAMETER_FIELD_ERROR),
        ("01000401 0000000c 000b0002", ErrorCode::PARAMETER_FIELD_ERROR),
    ] {
        assert_eq!(Message::read(&octets(hex)).map_err(Malformed::code).err(), Some(code), "{hex}");
    }
}

#[test]
fn an_error_quotes_forty_octets_and_never_answers_an_error() {
    let error = Message::error(ErrorCode::UNSUPPORTED_CLASS, &[9; 50]).unwrap();
    assert_eq!(error.get(Tag::DIAGNOSTIC).unwrap().value, [9; 40]);
    assert_eq!(Message::error(ErrorCode::MISSING_PARAMETER, &octets("01000000 00000008")), None);
}

#[test]
fn a_routing_key_nests_its_parameters() {
    let route =
        Route { dpc: PointCode(2).into(), services: vec![3, 5], origins: vec![MaskedPoint { mask: 3, code: 8 }] };
    let key = RoutingKey { id: 1, mode: Some(TrafficMode::LOADSHARE), routes: vec![route], ..RoutingKey::default() };
    let expected = octets(
        "01000901 00000034 0207002c 020a0008 00000001 000b0008 00000002 020b0008 00000002 020c0006 03050000 \
         020e0008 03000008",
    );
    assert_eq!(Message::new(Kind::RegReq).with(&key).to_octets(), expected);
    assert_eq!(Message::read(&expected).unwrap().1.routing_keys(), Ok(vec![key]));
}

#[test]
fn a_mask_covers_its_low_bits() {
    let covered = |mask| (0..32).filter(|&code| MaskedPoint { mask, code: 9 }.covers(PointCode(code))).count();
    assert_eq!([0, 3, 14, 255].map(covered), [1, 8, 32, 32]);
}

proptest! {
    #[test]
    fn any_message_comes_back_as_it_was_sent(
        header: [u8; 3],
        parameters in prop::collection::vec((0..0x220u16, prop::collection::vec(any::<u8>(), 0..20)), 0..5),
    ) {
        let parameters = parameters.into_iter().map(|(tag, value)| Parameter::new(Tag(tag), value));
        let parameters = Parameters(parameters.collect());
        let message = Message { version: header[0], class: header[1], code: header[2], parameters };
        prop_assert_eq!(Message::parse(&message.to_octets()), Ok(message));
    }
}

#[test]
fn the_decode_opens_a_routing_key_and_names_a_wrong_length() {
    let decode = |hex| Adaptation::M3ua.dissect(mtp3::Standard::Itu, &octets(hex), |_| Default::default());
    let key = decode("01000901 00000024 0207001c 020a0008 00000001 020b0008 00001323 020c0006 03050000");
    let numbers = |name| Vec::from_iter(key.walk().into_iter().filter(|it| it.key == name).flat_map(|it| it.number()));
    assert_eq!((numbers("m3ua.dpc_pc"), numbers("m3ua.si"), &key.problem), (vec![0x1323], vec![3, 5], &None));
    assert!(decode("01000401 00000010 000b0006 00010000").problem.unwrap().contains("Traffic mode type"));
}
