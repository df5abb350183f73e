//! BER, SCCP and TCAP: what is encoded decodes again, and nothing that is decoded panics.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use ss7lab_wire::ber::{self, Cause, Form, Oid, Reader, Tag, notation};
use ss7lab_wire::field::Field;
use ss7lab_wire::layers::Layer;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{self, Address, GlobalTitle};
use ss7lab_wire::tcap::{self, Code, Component, Diagnostic, Dialogue, Kind, Message, Pdu, Problem, TransactionId};
use ss7lab_wire::{Octets, hex};

fn form() -> impl Strategy<Value = Form> {
    proptest::sample::select(&Form::ALL[..])
}

/// One sound element, of any depth, tag and form.
fn element() -> impl Strategy<Value = Vec<u8>> {
    let tag = || (0..4usize, prop_oneof![1..40u32, 1..=ber::GREATEST_CODE]);
    let write = |(class, code): (usize, u32), constructor, form: Form, contents: &[u8]| {
        let mut out = Vec::new();
        form.write(Tag { class: ber::Class::ALL[class], constructor, code }, contents, &mut out);
        out
    };
    let leaf = (tag(), form(), prop_oneof![vec(any::<u8>(), 0..9), vec(any::<u8>(), 120..270)]);
    leaf.prop_map(move |(tag, form, contents)| write(tag, false, form, &contents)).prop_recursive(
        4,
        12,
        3,
        move |inner| {
            (tag(), form(), vec(inner, 0..4))
                .prop_map(move |(tag, form, within)| write(tag, true, form, &within.concat()))
        },
    )
}

fn oid() -> impl Strategy<Value = Oid> {
    (0..3, 0..40, vec(any::<u32>(), 0..5)).prop_map(|(first, second, rest)| {
        let text = rest.iter().fold(format!("{first}.{second}"), |text, arc| format!("{text}.{arc}"));
        Oid::parse(&text).inspect(|oid| assert_eq!(oid.to_string(), text)).unwrap()
    })
}

fn component() -> impl Strategy<Value = Component> {
    let coded = || {
        let code = prop_oneof![
            any::<i64>().prop_map(Code::Local),
            (-200..200i64).prop_map(Code::Local),
            oid().prop_map(Code::Global)
        ];
        (code, option::of(element()).prop_map(|it| Octets::from(it.unwrap_or_default())))
    };
    prop_oneof![
        (any::<(i8, Option<i8>)>(), coded()).prop_map(|((id, linked), (operation, parameter))| Component::Invoke {
            id,
            linked,
            operation,
            parameter
        }),
        (any::<(i8, bool)>(), option::of(coded())).prop_map(|((id, last), outcome)| Component::Result {
            id,
            last,
            outcome
        }),
        (any::<i8>(), coded()).prop_map(|(id, (error, parameter))| Component::Error { id, error, parameter }),
        (any::<Option<i8>>(), 0..4u32, any::<u8>())
            .prop_map(|(id, kind, code)| Component::Reject { id, problem: Problem::new(kind, code).unwrap() }),
    ]
}

fn dialogue() -> impl Strategy<Value = Dialogue> {
    let pdu = prop_oneof![
        oid().prop_map(|context| Pdu::Request { context }),
        oid().prop_map(|context| Pdu::Unidirectional { context }),
        any::<bool>().prop_map(|by_provider| Pdu::Abort { by_provider }),
        (oid(), any::<(bool, u8)>()).prop_map(|(context, (accepted, code))| Pdu::Response {
            context,
            accepted,
            diagnostic: Diagnostic(code)
        }),
    ];
    (pdu, option::of(element())).prop_map(|(pdu, information)| Dialogue::new(pdu, information.map(Into::into)))
}

fn message() -> impl Strategy<Value = (Message, Form, Option<Dialogue>, Vec<Component>)> {
    let id = || vec(any::<u8>(), 1..=4).prop_map(|id| TransactionId::new(&id));
    let parts =
        (proptest::sample::select(&Kind::ALL[..]), id(), id(), form(), option::of(dialogue()), vec(component(), 1..4));
    parts.prop_map(|(kind, otid, dtid, form, dialogue, mut components)| {
        components.retain(|_| kind != Kind::Abort);
        let message = Message {
            otid: otid.filter(|_| kind.has_otid()),
            dtid: dtid.filter(|_| kind.has_dtid()),
            dialogue: dialogue.as_ref().map(Dialogue::to_octets),
            components: (kind != Kind::Abort).then(|| components.iter().flat_map(|it| it.to_octets_in(form)).collect()),
            ..Message::new(kind)
        };
        (message, form, dialogue, components)
    })
}

fn address() -> impl Strategy<Value = Address> {
    let title = (any::<u8>(), "[0-9]{1,20}").prop_map(|(kind, digits)| {
        GlobalTitle::new(kind, &digits).inspect(|title| assert_eq!(title.digits(), digits)).unwrap()
    });
    (any::<(bool, bool, Option<u8>)>(), option::of(0..=PointCode::MAX), option::of(title)).prop_map(
        |((route_on_subsystem, national, ssn), point, title)| Address {
            route_on_subsystem,
            national,
            ssn,
            point: point.map(PointCode),
            title,
        },
    )
}

/// The octets of the leaves, which must lie one after another with no gap.
fn leaves(fields: &[Field], at: &mut usize) {
    for field in fields {
        assert_eq!(field.first_bit, *at, "{}", field.label);
        leaves(&field.children, at);
        assert!(field.children.is_empty() || *at == field.first_bit + field.bits, "{}", field.label);
        *at = field.first_bit + field.bits;
    }
}

fn survives(octets: &[u8]) {
    for layer in Layer::ALL {
        assert!(layer.dissect(octets).walk().iter().all(|field| field.first_bit + field.bits <= octets.len() * 8));
    }
    let (found, mut covered) = (tcap::dissect(octets), 0);
    leaves(&found.fields, &mut covered);
    assert_eq!(covered, octets.len() * 8);
    assert!(found.problem.is_some() || Message::parse(octets).is_ok());
    assert_eq!(notation::parse(&notation::show(octets)).as_deref(), Ok(octets));
}

proptest! {
    #[test]
    fn a_tcap_message_decodes_to_what_was_encoded((message, form, dialogue, components) in message()) {
        let octets = message.to_octets_in(form);
        prop_assert_eq!(Message::parse(&octets), Ok(message.clone()));
        prop_assert_eq!(message.dialogue.and_then(|portion| Dialogue::parse(&portion)), dialogue.map(Ok));
        let portion = message.components.unwrap_or_default();
        prop_assert_eq!(tcap::components(&portion).collect::<Result<_, _>>(), Ok(components));
        prop_assert_eq!(tcap::dissect(&octets).problem, None);
        survives(&octets);
    }

    #[test]
    fn a_message_that_is_cut_short_is_never_taken_for_whole(
        (message, form, ..) in message(),
        at: proptest::sample::Index,
    ) {
        let octets = message.to_octets_in(form);
        let cut = &octets[..at.index(octets.len())];
        prop_assert!(tcap::dissect(cut).problem.is_some_and(|problem| problem.starts_with("At offset")));
        survives(cut);
    }

    #[test]
    fn damaged_octets_are_all_accounted_for(
        (message, form, ..) in message(),
        hits in vec(any::<(proptest::sample::Index, u8)>(), 1..4),
    ) {
        let mut octets = message.to_octets_in(form);
        hits.iter().for_each(|(at, octet)| *at.get_mut(&mut octets) = *octet);
        survives(&octets);
    }

    #[test]
    fn an_sccp_message_fits_or_is_refused(
        called in address(),
        calling in address(),
        data in vec(any::<u8>(), 0..270),
        hit: (u8, u8),
    ) {
        let fits = data.len() <= sccp::Message::room(&called, &calling);
        let kind = sccp::Kind::Udt { class: 1, return_on_error: true };
        let message = sccp::Message { kind, called, calling, data: data.into() };
        prop_assert_eq!(message.to_octets().is_some(), fits);
        if let Some(mut octets) = message.to_octets().map(|it| it.to_vec()) {
            prop_assert_eq!(sccp::Message::parse(&octets), Ok(message));
            let at = usize::from(hit.0) % octets.len().min(24);
            octets[at] = hit.1;
            survives(&octets);
        }
    }

    #[test]
    fn any_octets_and_any_text_are_survived(
        octets in vec(any::<u8>(), 0..40),
        text in "[\\[\\]{}, '‘é0-9xA-Z.-]{0,24}",
    ) {
        survives(&octets);
        prop_assert!(notation::parse(&text).err().is_none_or(|error| error.place <= text.chars().count() + 1));
    }
}

#[test]
fn lengths_change_their_form_at_128_and_256() {
    for (length, header) in [(127, "a17f"), (128, "a18180"), (255, "a181ff"), (256, "a1820100")] {
        let parameter = ber::element(Tag::of(0x04), &vec![0; length - if length < 136 { 8 } else { 9 }]).into();
        let invoke = Component::Invoke { id: 1, linked: None, operation: Code::Local(1), parameter };
        let octets = invoke.to_octets();
        assert_eq!((hex::plain(&octets[..header.len() / 2]), octets.len()), (header.into(), header.len() / 2 + length));
        for form in Form::ALL {
            assert_eq!(tcap::components(&invoke.to_octets_in(form)).next(), Some(Ok(invoke.clone())));
        }
    }
}

#[test]
fn each_fault_of_encoding_has_its_offset_and_cause() {
    for (text, offset, cause) in [
        ("30 01 1f", 2, Cause::TagCut),
        ("1f 81 81 81 81 01 00", 0, Cause::TagTooLong),
        ("1f 05 00", 0, Cause::TagPadded),
        ("05 00 04 82 01", 3, Cause::LengthCut),
        ("04 ff", 1, Cause::LengthReserved),
        ("04 84 ff ff ff ff", 1, Cause::LengthTooGreat),
        ("30 03 04 05 00", 3, Cause::Overrun { says: 5, left: 1 }),
        ("04 80 00 00", 1, Cause::IndefinitePrimitive),
        ("30 80 05 00", 1, Cause::Unclosed),
        ("30 02 00 00", 2, Cause::StrayEnd),
    ] {
        assert_eq!(ber::check(Reader::new(&hex::parse(text).unwrap())), Err(ber::Error { offset, cause }), "{text}");
    }
}

#[test]
fn nesting_stops_at_its_limit() {
    let nested = |depth| [[0x30, 0x80].repeat(depth), vec![5, 0], vec![0; 2 * depth]].concat();
    assert_eq!(ber::check(Reader::new(&nested(ber::DEEPEST))), Ok(()));
    assert_eq!(
        ber::check(Reader::new(&nested(ber::DEEPEST + 1))),
        Err(ber::Error { offset: 66, cause: Cause::TooDeep })
    );
    survives(&nested(10_000));
    assert!(
        notation::parse(&"SET { ".repeat(10_000)).unwrap_err().to_string().starts_with("nesting of no more than 32")
    );
}

#[test]
fn the_notation_gives_the_octets_of_the_rules() {
    for (text, octets) in [
        ("INTEGER 128, integer -129, BOOLEAN true, NULL", "02020080 0202ff7f 0101ff 0500"),
        ("OID 2.999.3, [APPLICATION 8] 0x0a0b", "0603883703 48020a0b"),
        ("[1] { IA5 'a, }' }, [200] digits 12345", "a106 1604612c207d 9f814803214305"),
        ("SET indefinite { OCTETS long fill 2 }, 0xff", "3180 0481020001 0000 ff"),
    ] {
        assert_eq!(notation::parse(text), Ok(hex::parse(octets).unwrap()), "{text}");
    }
    let error = notation::parse("SEQUENCE { INTEGER 5 NULL }").unwrap_err();
    assert_eq!(error.to_string(), "a comma or `}` is needed at character 22, not `NULL`");
}

#[test]
fn tag_6b_is_read_as_either_edition_has_it() {
    let label = |text| tcap::dissect(&hex::parse(text).unwrap()).fields[0].children[3].label.clone();
    assert_eq!(label("67 08 49 01 01 6b 03 02 01 11"), "User information");
    assert_eq!(label("67174901016b122810060700118605010101a0056403800101"), "Dialogue portion");
}
