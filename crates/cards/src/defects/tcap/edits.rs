//! What the filters are made of. Each leaves alone a passage that is not its concern.

use ss7lab_sim::tcap::Passage;
use ss7lab_stack::mtp3::Primitive;
use ss7lab_stack::tcap::{Indication, Request};
use ss7lab_wire::sccp::{self, ManagementKind};
use ss7lab_wire::tcap::{self, Component, components};
use ss7lab_wire::{Octets, ber};

/// Which messages a filter acts on: those from MTP, or those to it.
#[derive(Clone, Copy)]
pub(super) enum Way {
    In,
    Out,
}

fn payload(passage: &mut Passage, way: Way) -> Option<&mut Octets> {
    match (passage, way) {
        (Passage::In(Primitive::Transfer(message)), Way::In) => Some(&mut message.payload),
        (Passage::Out { payload, .. }, Way::Out) => Some(payload),
        _ => None,
    }
}

/// The SCCP message within, if the passage goes that way and can be parsed.
pub(super) fn sccp_in(passage: &Passage, way: Way) -> Option<sccp::Message> {
    sccp::Message::parse(payload(&mut passage.clone(), way)?).ok()
}

/// The TCAP message within a UDT that goes that way, or what could be salvaged of a damaged one.
pub(super) fn tcap_in(passage: &Passage, way: Way) -> Option<Result<tcap::Message, tcap::Damaged>> {
    let is_for_tcap = |it: &sccp::Message| matches!(it.kind, sccp::Kind::Udt { .. }) && tcap::is_tcap(&it.data);
    sccp_in(passage, way).filter(is_for_tcap).map(|message| tcap::Message::parse(&message.data))
}

pub(super) fn unless(passage: Passage, drops: impl FnOnce(&Passage) -> bool) -> Vec<Passage> {
    if drops(&passage) { Vec::new() } else { vec![passage] }
}

/// A damaged message always passes.
pub(super) fn drop_tcap(passage: Passage, way: Way, drops: impl FnOnce(&tcap::Message) -> bool) -> Vec<Passage> {
    unless(passage, |it| tcap_in(it, way).and_then(Result::ok).is_some_and(|message| drops(&message)))
}

pub(super) fn drop_management(passage: Passage, way: Way, kind: ManagementKind) -> Vec<Passage> {
    unless(passage, |it| sccp_in(it, way).and_then(|it| it.management()?.ok()).is_some_and(|it| it.kind == kind))
}

/// Adds an answer to a message that is coming in.
pub(super) fn answered(passage: Passage, data: Option<Vec<u8>>) -> Vec<Passage> {
    let answer = || {
        let (Passage::In(Primitive::Transfer(transfer)), message) = (&passage, sccp_in(&passage, Way::In)?) else {
            return None;
        };
        let answer = sccp::Message { called: message.calling, calling: message.called, data: data?.into(), ..message };
        Some(Passage::Out { dpc: transfer.label.opc, sls: 0, payload: answer.to_octets()? })
    };
    answer().into_iter().chain([passage]).collect()
}

/// `edit` is given the whole SCCP message, and leaves it as it is by returning `None`.
pub(super) fn edit_octets(mut passage: Passage, way: Way, edit: impl FnOnce(&[u8]) -> Option<Octets>) -> Vec<Passage> {
    if let Some(payload) = payload(&mut passage, way)
        && let Some(edited) = edit(payload)
    {
        *payload = edited;
    }
    vec![passage]
}

pub(super) fn edit_sccp(passage: Passage, way: Way, edit: impl FnOnce(&mut sccp::Message)) -> Vec<Passage> {
    edit_octets(passage, way, |payload| {
        let mut message = sccp::Message::parse(payload).ok()?;
        edit(&mut message);
        message.to_octets()
    })
}

/// A message that `edit` leaves as it is keeps its very octets.
pub(super) fn edit_tcap(passage: Passage, way: Way, edit: impl FnOnce(&mut tcap::Message)) -> Vec<Passage> {
    let Some(Ok(original)) = tcap_in(&passage, way) else { return vec![passage] };
    let mut message = original.clone();
    edit(&mut message);
    if message == original { vec![passage] } else { edit_sccp(passage, way, |it| it.data = message.to_octets().into()) }
}

/// `edit` is given the octets of each component.
pub(super) fn edit_portion(passage: Passage, way: Way, edit: impl FnOnce(&mut Vec<Vec<u8>>)) -> Vec<Passage> {
    edit_tcap(passage, way, |message| {
        let Some(portion) = &message.components else { return };
        let mut each = ber::Reader::new(portion).flatten().map(|element| element.octets.to_vec()).collect();
        edit(&mut each);
        message.components = (!each.is_empty()).then(|| each.concat().into());
    })
}

/// The first component in `octets`, unless it is malformed.
pub(super) fn sound(octets: &[u8]) -> Option<Component> {
    components(octets).next()?.ok()
}

/// Edits each sound component. One that `edit` leaves as it is keeps its very octets.
pub(super) fn edit_components(passage: Passage, way: Way, edit: impl Fn(&mut Component)) -> Vec<Passage> {
    edit_portion(passage, way, |each| {
        for octets in each {
            let Some(mut component) = sound(octets) else { continue };
            edit(&mut component);
            if sound(octets).as_ref() != Some(&component) {
                *octets = component.to_octets();
            }
        }
    })
}

pub(super) fn edit_request(mut passage: Passage, edit: impl FnOnce(&mut Request)) -> Vec<Passage> {
    if let Passage::Request(request) = &mut passage {
        edit(request);
    }
    vec![passage]
}

pub(super) fn edit_indication(mut passage: Passage, edit: impl FnOnce(&mut Indication)) -> Vec<Passage> {
    if let Passage::Indication(indication) = &mut passage {
        edit(indication);
    }
    vec![passage]
}
