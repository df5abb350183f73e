//! How the ladder draws SCCP and TCAP messages.

use ss7lab_stack::explain::Reason;
use ss7lab_stack::{sccp as routing, tcap as procedure};
use ss7lab_view::Tone;
use ss7lab_wire::mtp3;
use ss7lab_wire::sccp::{self, ManagementKind};
use ss7lab_wire::tcap::{self, Component, components};

use super::messages::{SCCP, UDT, UDTS, name_of};
use crate::level::Sketch;
use crate::topology::Topology;

pub(super) fn sketch(payload: &[u8], topology: &Topology) -> Sketch {
    let new = |label: &str, detail, tone, help| Sketch { label: label.into(), detail, tone, help };
    let broken =
        || new(SCCP, "damaged".into(), Tone::Damaged, "These octets are not a UDT or a UDTS that can be read.");
    let Ok(message) = sccp::Message::parse(payload) else { return broken() };
    if let Some(management) = message.management() {
        let Ok(it) = management else { return broken() };
        let tone = if it.kind == ManagementKind::Ssp { Tone::Warning } else { Tone::Control };
        return new(it.kind.name(), format!("SSN {} at {}", it.ssn, topology.name_of(it.point)), tone, it.kind.help());
    } else if let sccp::Kind::Udts(cause) = message.kind {
        return new(
            UDTS,
            cause.to_string(),
            Tone::Warning,
            "Unitdata service: a message comes back undelivered, with the cause.",
        );
    }
    let title =
        message.called.title.filter(|_| !message.called.route_on_subsystem).map(|it| format!("GT {}", it.digits()));
    match tcap::Message::parse(&message.data) {
        Ok(tcap) => {
            let read: Vec<_> = components(tcap.components.as_deref().unwrap_or_default()).collect();
            let tone = if read.iter().any(Result::is_err) {
                Tone::Damaged
            } else if tcap.kind == tcap::Kind::Abort || read.iter().any(|it| matches!(it, Ok(Component::Reject { .. })))
            {
                Tone::Warning
            } else {
                Tone::Message
            };
            let detail = transaction_ids(&tcap).chain(title).chain(tcap.contents()).collect::<Vec<_>>().join(" · ");
            new(name_of(tcap.kind), detail, tone, tcap.kind.help())
        }
        Err(damaged) if tcap::is_tcap(&message.data) => {
            let help = "A TCAP message whose transaction portion is wrong.";
            new(damaged.kind.map_or("TCAP", name_of), format!("damaged: {}", damaged.error.fault), Tone::Damaged, help)
        }
        Err(_) => {
            let detail = title.unwrap_or(format!("SSN {}", message.called.ssn.unwrap_or(0)));
            new(UDT, detail, Tone::Message, "Unitdata: a datagram for a user of SCCP.")
        }
    }
}

/// As `OTID 00000001`: what tells one dialogue's arrows from another's.
pub(crate) fn transaction_ids(message: &tcap::Message) -> impl Iterator<Item = String> + use<> {
    [("OTID", message.otid), ("DTID", message.dtid)]
        .into_iter()
        .filter_map(|(name, id)| Some(format!("{name} {}", id?)))
}

/// Whether a point that gave this reason went on to send this message.
pub(super) fn accounts_for(reason: &Reason, transfer: &mtp3::Message) -> bool {
    let Ok(message) = sccp::Message::parse(&transfer.payload) else { return false };
    let is_returned = matches!(message.kind, sccp::Kind::Udts(_));
    let tcap = || tcap::Message::parse(&message.data).ok().filter(|_| !is_returned);
    match *reason {
        Reason::Tcap(_, procedure::Reason::Sent { kind, otid, dtid, .. }) => {
            tcap().is_some_and(|it| (it.kind, it.otid, it.dtid) == (kind, otid, dtid))
        }
        Reason::Tcap(_, procedure::Reason::Abnormal { cause, answer, .. }) => {
            tcap().is_some_and(|it| (it.cause, it.dtid) == (Some(cause), answer))
        }
        Reason::Sccp(routing::Reason::Translated { ref digits, to, .. }) => {
            to == transfer.label.dpc && message.called.title.as_ref().is_some_and(|title| title.digits() == **digits)
        }
        Reason::Sccp(routing::Reason::RoutingFailed { cause, .. }) => message.kind == sccp::Kind::Udts(cause),
        Reason::Sccp(routing::Reason::Telling { to, message: told, .. }) => {
            to == transfer.label.dpc && message.management() == Some(Ok(told))
        }
        Reason::Sccp(routing::Reason::Sent { to, kind }) => {
            (to, kind) == (transfer.label.dpc, message.kind)
                && !is_returned
                && message.management().is_none()
                && tcap().is_none()
        }
        _ => false,
    }
}
