//! OMAP's messages come back as they went, and nothing makes the reader panic.

use proptest::prelude::*;
use ss7lab_wire::layers::Layer;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Datum, FINDINGS, Fault, Faults, Key, Kind, Message, Type, Values};
use ss7lab_wire::time::Duration;
use ss7lab_wire::{hex, tcap};

const FIGURE_A3: &str = "62 30 48 04 00 00 00 01 6c 28 a1 26 02 01 01 02 01 07 30 1e 06 05 00 11 86 1b 00 04 02 bc 3a \
                         81 01 01 a2 0e 30 0c 80 02 23 01 81 01 01 82 01 05 a3 00";

fn sample(key: Key) -> (Key, Datum) {
    let datum = match key.describe().1 {
        Type::Number(_, most) => most.into(),
        Type::Flag => true.into(),
        Type::Time => Duration::from_micros(86_400_000_001).into(),
        Type::Word(words) => words[1].into(),
        Type::Text => String::from("link 1-2").into(),
        Type::Faults => Faults::default().with(Fault::Loop).with(Fault::TimerExpired).into(),
        Type::Point => PointCode(0x3abc).into(),
        Type::Group | Type::Path => vec![PointCode(1), PointCode(0x3fff)].into(),
    };
    (key, datum)
}

fn again(message: &Message) -> Option<Message> {
    Message::from_component(&message.to_component(1))
}

#[test]
fn every_message_comes_back_with_all_its_values() {
    for &kind in Kind::ALL {
        let message = Message { kind, values: Values(kind.form().keys().map(sample).collect()) };
        assert_eq!(again(&message), Some(message));
    }
}

#[test]
fn each_finding_has_the_tag_and_the_form_of_8_1_2() {
    let tails = [
        "a0 04 04 02 07 00",
        "a1 04 04 02 07 00",
        "a2 04 04 02 07 00",
        "83 00",
        "84 02 07 00",
        "85 00",
        "86 02 07 00",
        "a7 04 04 02 07 00",
    ];
    for (found, tail) in FINDINGS.into_iter().zip(tails) {
        let values = Values::default().with(Key::Dest, PointCode(9)).with(Key::Found, found);
        let message = Message { kind: Kind::Mrvr, values: values.with(Key::Points, vec![PointCode(7)]) };
        let tcap::Component::Invoke { parameter, .. } = message.to_component(1) else { panic!() };
        assert!(hex::spaced(&parameter).ends_with(tail), "{found}");
        assert_eq!(again(&message).unwrap().values.word(Key::Found), Some(found));
    }
}

#[test]
fn the_decoder_names_the_fields_of_figure_a_3() {
    let dissection = Layer::Tcap.dissect(&hex::parse(FIGURE_A3).unwrap());
    let named = dissection
        .walk()
        .into_iter()
        .filter(|field| ["dest", "initiator", "trace", "threshold", "crossed"].contains(&field.name));
    let found: Vec<_> =
        named.map(|field| (field.name, field.first_bit / 8, field.meaning.as_deref().unwrap())).collect();
    let expected = [
        ("dest", 27, "15036"),
        ("initiator", 38, "291"),
        ("trace", 42, "yes"),
        ("threshold", 45, "5"),
        ("crossed", 48, "none"),
    ];
    assert_eq!(found, expected);
}

proptest! {
    #[test]
    fn a_damaged_message_is_read_whole_or_not_at_all(
        changes in prop::collection::vec((0..50usize, any::<u8>()), 1..4),
    ) {
        let mut octets = hex::parse(FIGURE_A3).unwrap();
        changes.into_iter().for_each(|(at, octet)| octets[at] = octet);
        Layer::Tcap.dissect(&octets);
        if let Some(Message { kind, values }) = Message::from_tcap(&octets) {
            prop_assert!(kind.form().required.iter().all(|&key| values.get(key).is_some()));
        }
    }
}
