//! How the ladder draws a level 3 message.

use ss7lab_stack::mtp3::{Discard, Reason};
use ss7lab_view::Tone;
use ss7lab_wire::mtp3::{CODE, FSN, Kind, Label, Management, Message, TestMessage, USER, service};

use crate::level::Sketch;
use crate::topology::Topology;

pub(super) fn sketch(message: &Message, topology: &Topology) -> Sketch {
    let Label { dpc, opc, sls } = message.label;
    let journey = format!("{} to {}", topology.name_of(opc), topology.name_of(dpc));
    let (label, detail, tone, help) = match message.management() {
        Some(Ok(management)) => {
            let is_trouble = matches!(
                management.kind,
                Kind::Coo | Kind::Eco | Kind::Tfp | Kind::Tfc | Kind::Upu | Kind::Lid | Kind::Lfu
            );
            let format = management.format();
            (
                format.name,
                details(message.label, &management, topology),
                if is_trouble { Tone::Warning } else { Tone::Control },
                format.help,
            )
        }
        Some(Err(_)) => ("invalid message", journey, Tone::Damaged, "A management message that cannot be read."),
        None => match TestMessage::parse(&message.payload).filter(|_| message.si == service::TESTING) {
            Some(_) => (
                "TRAFFIC",
                format!("{journey} · SLS {sls}"),
                Tone::Message,
                "One numbered message of the test traffic.",
            ),
            None => ("DATA", format!("{journey} · SI {}", message.si), Tone::Message, "A message for a user part."),
        },
    };
    Sketch { label: label.into(), detail, tone, help }
}

/// For a message that ends within its routing label.
pub(super) fn truncated(octets: usize) -> Sketch {
    let (label, help) = ("malformed message".into(), "This is too short for a routing label.");
    Sketch { label, detail: format!("{octets} octets"), tone: Tone::Damaged, help }
}

fn details(Label { dpc, opc, sls }: Label, management: &Management, topology: &Topology) -> String {
    let ends = topology.point_with(opc).zip(topology.point_with(dpc));
    let links = ends.map(|(one, other)| topology.links_between(one, other)).unwrap_or_default();
    let about = links.into_iter().map(|link| &topology.links[link]).find(|link| link.slc == sls);
    let details = [
        management
            .kind
            .is_about_a_link()
            .then(|| about.map_or(format!("SLC {sls}"), |link| format!("for {}", link.name))),
        management.destination().map(|destination| format!("for {}", topology.name_of(destination))),
        management.get(FSN).map(|fsn| format!("FSN {fsn}")),
        management.get(CODE).map(|code| format!("code {code}")),
        management.get(USER).map(|user| format!("user {user}")),
        ends.is_none().then(|| format!("{} to {}", topology.name_of(opc), topology.name_of(dpc))),
    ];
    details.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// Whether a point that gave this reason went on to send this message.
pub(super) fn accounts_for(reason: Reason, message: &Message, topology: &Topology) -> bool {
    let Some(Ok(sent)) = message.management() else { return false };
    let (dpc, code) = (message.label.dpc, sent.get(CODE).map(|code| code as u8));
    let is_about = |link: usize, kinds: &[Kind]| {
        let link = &topology.links[link];
        kinds.contains(&sent.kind)
            && link.slc == message.label.sls
            && link.ends.iter().any(|&end| topology.points[end].code == dpc)
    };
    let concerns = |to, destination, kinds: &[Kind]| {
        kinds.contains(&sent.kind) && (dpc, sent.destination()) == (to, Some(destination))
    };
    match reason.in_basic_form() {
        Reason::Repeated { kind, link, .. } | Reason::Requested { kind, link } | Reason::NeededBack { kind, link } => {
            is_about(link, &[kind])
        }
        Reason::Testing { link, .. } | Reason::TestFailed { link, .. } => is_about(link, &[Kind::Sltm]),
        Reason::TestAnswered { link } => is_about(link, &[Kind::Slta]),
        Reason::ChangeoverOrdered { link, .. } => is_about(link, &[Kind::Coo, Kind::Eco]),
        Reason::ChangeoverAnswered { link, .. } => is_about(link, &[Kind::Coa, Kind::Eca]),
        Reason::ChangebackDeclared { link, code: own, .. } => is_about(link, &[Kind::Cbd]) && code == Some(own),
        Reason::ChangebackAnswered { link, code: own } => is_about(link, &[Kind::Cba]) && code == Some(own),
        Reason::InhibitDenied { link } => is_about(link, &[Kind::Lid]),
        Reason::Inhibited { link, locally: false } | Reason::InhibitedAlready { link } => is_about(link, &[Kind::Lia]),
        Reason::NothingToUninhibit { link } => is_about(link, &[Kind::Lun]),
        Reason::Uninhibited { link, locally: false, .. } => is_about(link, &[Kind::Lua]),
        Reason::ForcedToUninhibit { link } | Reason::InhibitTestFailed { link, .. } => {
            is_about(link, &[Kind::Lun, Kind::Lfu])
        }
        Reason::Announced { adjacent, destination, prohibited, .. } => {
            concerns(adjacent, destination, &[if prohibited { Kind::Tfp } else { Kind::Tfa }])
        }
        Reason::ProhibitedInAnswer { adjacent, destination } => concerns(adjacent, destination, &[Kind::Tfp]),
        Reason::TestingRoute { adjacent, destination } => concerns(adjacent, destination, &[Kind::Rst]),
        Reason::Controlling { origin, destination } => concerns(origin, destination, &[Kind::Tfc]),
        Reason::AllowingRestart { adjacent } => (sent.kind, dpc) == (Kind::Tra, adjacent),
        Reason::Discarded(Discard::UserUnavailable { opc, .. }) => (sent.kind, dpc) == (Kind::Upu, opc),
        _ => false,
    }
}
