//! Registration and deregistration.

use ss7lab_sim::defect::Defect;
use ss7lab_wire::sigtran::m3ua::{DeregistrationResult, DeregistrationStatus, Kind, Message, Parameter, Parameters};
use ss7lab_wire::sigtran::m3ua::{RegistrationResult, RegistrationStatus as Status};

use super::{Filter, Tap, Transit, arriving, change, filter, send};

/// What a registration that should have failed is given.
const SPARE_CONTEXT: u32 = 9999;

pub(super) const DEFECTS: &[Defect] = &[
    filter(
        "m3ua-sgp-loses-key-id",
        "Gives every registration result the identifier 0.",
        &Filter(|_, it| change_registration(it, |result| result.id = 0)),
    ),
    filter(
        "m3ua-sgp-gives-one-context-to-all",
        "Gives every key the context of the first.",
        &Filter(one_context_to_all),
    ),
    filter(
        "m3ua-sgp-registers-invalid-keys",
        "Never checks a key's point code or network.",
        &Filter(|_, it| accept(it, &[Status::INVALID_KEY, Status::INVALID_DPC, Status::INVALID_NETWORK_APPEARANCE])),
    ),
    filter(
        "m3ua-sgp-registers-keys-twice",
        "Gives a key a new context each time that it is registered.",
        &Filter(|_, it| accept(it, &[Status::ALREADY_REGISTERED])),
    ),
    filter(
        "m3ua-sgp-registers-overlapping-keys",
        "Looks only for a key that is exactly the same.",
        &Filter(|_, it| accept(it, &[Status::NOT_UNIQUE])),
    ),
    filter(
        "m3ua-sgp-registers-forbidden-keys",
        "Lets any ASP register any point code.",
        &Filter(|_, it| accept(it, &[Status::PERMISSION_DENIED])),
    ),
    filter(
        "m3ua-sgp-registers-unprovisioned-keys",
        "Agrees to a new key, though it routes only by its operator's.",
        &Filter(|_, it| accept(it, &[Status::NOT_PROVISIONED])),
    ),
    filter(
        "m3ua-sgp-registers-beyond-its-room",
        "Agrees to a key that it has no room to keep.",
        &Filter(|_, it| accept(it, &[Status::INSUFFICIENT_RESOURCES])),
    ),
    filter(
        "m3ua-sgp-ignores-key-fields",
        "Passes over the fields of a key that it cannot route by.",
        &Filter(|_, it| accept(it, &[Status::UNSUPPORTED_FIELD])),
    ),
    filter(
        "m3ua-sgp-registers-any-mode",
        "Never looks at the traffic mode in a key.",
        &Filter(|_, it| accept(it, &[Status::INVALID_TRAFFIC_MODE])),
    ),
    filter("m3ua-sgp-only-says-deregistered", "Agrees to a deregistration, and keeps the key.", &Filter(keeps_the_key)),
    filter(
        "m3ua-sgp-deregisters-anything",
        "Reports success for a deregistration that it has refused.",
        &Filter(|_, it| change_deregistration(it, |result| result.status = DeregistrationStatus::DEREGISTERED)),
    ),
    filter("m3ua-sgp-refusal-loses-context", "Names context 0 when it refuses to deregister.", &Filter(loses_context)),
];

fn change_registration(it: Transit, how: impl FnMut(&mut RegistrationResult)) -> Option<Transit> {
    change(it, Kind::RegRsp, |message| {
        message.parameters = changed(message.registration_results().unwrap_or_default(), how);
    })
}

fn change_deregistration(it: Transit, how: impl FnMut(&mut DeregistrationResult)) -> Option<Transit> {
    change(it, Kind::DeregRsp, |message| {
        message.parameters = changed(message.deregistration_results().unwrap_or_default(), how);
    })
}

fn changed<T: Into<Parameter>>(mut results: Vec<T>, how: impl FnMut(&mut T)) -> Parameters {
    results.iter_mut().for_each(how);
    Parameters(results.into_iter().map(Into::into).collect())
}

fn accept(it: Transit, faults: &[Status]) -> Option<Transit> {
    change_registration(it, |result| {
        if faults.contains(&result.status) {
            (result.status, result.context) = (Status::REGISTERED, SPARE_CONTEXT);
        }
    })
}

fn one_context_to_all(tap: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    change_registration(it, |result| match tap.memory[0] as u32 {
        0 => tap.memory[0] = result.context.into(),
        first if result.status == Status::REGISTERED => result.context = first,
        _ => {}
    })
}

fn keeps_the_key(_: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    let Some((link, request)) = arriving(&it, Kind::DeregReq) else { return Some(it) };
    let result = |context| DeregistrationResult { context, status: DeregistrationStatus::DEREGISTERED };
    let results = request.routing_contexts().into_iter().map(result);
    Some(send(link, &results.fold(Message::new(Kind::DeregRsp), Message::with)))
}

fn loses_context(_: &mut Tap<'_>, it: Transit) -> Option<Transit> {
    change_deregistration(it, |result| {
        if result.status != DeregistrationStatus::DEREGISTERED {
            result.context = 0;
        }
    })
}
