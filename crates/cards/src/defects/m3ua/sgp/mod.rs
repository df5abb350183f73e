//! Defects of M3UA at a signalling gateway process.

mod errors;
mod keys;
mod maintenance;
mod traffic;

use ss7lab_sim::defect::Defect;
use ss7lab_sim::level3::{M3uaFilter as Filter, M3uaTap as Tap, M3uaTransit as Transit};
use ss7lab_wire::sigtran::m3ua::{Kind, Message, Tag};

use super::filter;
use super::flaws::{count_padding, no_error, sent, unheard, unsent};

/// Of the ASP's and the AS's states.
pub(super) const MAINTENANCE: &[Defect] = maintenance::DEFECTS;
/// Of faulty messages, and the ERRs that answer them.
pub(super) const ERRORS: &[Defect] = errors::DEFECTS;
/// Of DATA and audits.
pub(super) const TRAFFIC: &[Defect] = traffic::DEFECTS;
/// Of registration.
pub(super) const KEYS: &[Defect] = keys::DEFECTS;

/// The link and the message, if one of this kind is coming in.
fn arriving(it: &Transit, kind: Kind) -> Option<(usize, Message)> {
    let Transit::In { link, octets, .. } = it else { return None };
    Message::parse(octets).ok().filter(|message| message.kind() == Some(kind)).map(|message| (*link, message))
}

/// The link and the message, if one of this kind is going out.
fn leaving(it: &Transit, kind: Kind) -> Option<(usize, Message)> {
    let Transit::Out { link, octets, .. } = it else { return None };
    Message::parse(octets).ok().filter(|message| message.kind() == Some(kind)).map(|message| (*link, message))
}

fn send(link: usize, message: &Message) -> Transit {
    Transit::Out { link, stream: 0, octets: message.to_octets().into() }
}

/// Changes a message of this kind, whichever way it goes.
fn change(mut it: Transit, kind: Kind, how: impl FnOnce(&mut Message)) -> Option<Transit> {
    if let Some((_, mut message)) = arriving(&it, kind).or_else(|| leaving(&it, kind))
        && let Transit::In { octets, .. } | Transit::Out { octets, .. } = &mut it
    {
        how(&mut message);
        *octets = message.to_octets().into();
    }
    Some(it)
}

fn omit(it: Transit, kind: Kind, tag: Tag) -> Option<Transit> {
    change(it, kind, |message| message.remove(tag))
}
