//! Level 3 with changeover or changeback wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::level3::{PointTap, Transit};
use ss7lab_stack::mtp3::{Command, Reason};
use ss7lab_wire::mtp3::{CODE, FSN, Kind, Label, Management, service};
use ss7lab_wire::time::{Duration, Time};

use super::filters::*;
use crate::defects::point;

/// A little less than the stack's T3.
const UNPAUSED: Duration = Duration::from_millis(750);

fn nanoseconds(time: Time) -> u64 {
    (time - Time::START).as_nanos() as u64
}

/// A COO or a COA with FSN 0, in the form that suits the links to the label's destination.
fn changeover(tap: &PointTap<'_>, label: Label, kind: Kind) -> Management {
    Management::of_format(if tap.is_extended(label.dpc) { kind.extended_format() } else { kind.format() })
}

pub(super) const DEFECTS: &[Defect] = &[
    point("no-retrieval", "Forgets the MSUs that were on a failed link and never arrived.", |_, mut it| {
        if let Transit::Retrieved { messages, .. } = &mut it {
            messages.unaccepted.iter_mut().for_each(Vec::clear);
        }
        Some(it)
    }),
    point(
        "resends-all-unacknowledged",
        "Sends again every unacknowledged MSU of a failed link, whether or not it arrived.",
        resends_all_unacknowledged,
    ),
    point("invents-fsn", "Sends COO and COA with FSN 0 when its terminal cannot say what was accepted.", |tap, it| {
        let Some((link, label, emergency)) = sent(tap, &it, &[Kind::Eco, Kind::Eca]) else { return Some(it) };
        let normal = changeover(tap, label, if emergency.kind == Kind::Eco { Kind::Coo } else { Kind::Coa });
        Some(Transit::Out { link, message: message(tap, label, &normal) })
    }),
    point("ignores-changeover-order", "Does not answer COO or ECO.", |tap, it| {
        ignore(tap, it, &[Kind::Coo, Kind::Eco])
    }),
    point("answers-without-ordering", "Sends COA where it should order a changeover with COO.", |tap, it| {
        let Some((link, label, order)) = sent(tap, &it, &[Kind::Coo]) else { return Some(it) };
        Some(Transit::Out {
            link,
            message: message(tap, label, &changeover(tap, label, Kind::Coa).with(FSN, order.get(FSN)?)),
        })
    }),
    point("keeps-link-after-order", "Answers an ECO, but goes on using the link.", |tap, it| {
        let Some((link, label, _)) = received(tap, &it, &[Kind::Eco]) else { return Some(it) };
        tap.inject(Transit::Out { link, message: message(tap, reversed(label), &Management::new(Kind::Eca)) });
        None
    }),
    point("ignores-coa", "Waits out T2 though COA has come.", |tap, it| ignore(tap, it, &[Kind::Coa])),
    point("ignores-eca", "Waits out T2 though ECA has come.", |tap, it| ignore(tap, it, &[Kind::Eca])),
    point("hides-unreasonable-fsn", "Does not tell management of an impossible FSN.", |_, it| {
        hide(it, |reason| matches!(reason.in_basic_form(), Reason::UnreasonableFsn { .. }))
    }),
    point(
        "stray-answer-fails-link",
        "Deactivates a link at a changeover or changeback acknowledgement that it did not ask for.",
        stray_answer_fails_link,
    ),
    point(
        "diverts-to-one-link",
        "Moves all the traffic of the first link to the second, however many others there are.",
        diverts_to_one_link,
    ),
    point("changes-back-at-once", "Moves traffic to a restored link with no declaration.", |tap, it| {
        let Some((link, label, declaration)) = sent(tap, &it, &[Kind::Cbd]) else { return Some(it) };
        let answer = Management::new(Kind::Cba).with(CODE, declaration.get(CODE)?);
        tap.inject(Transit::In { link, message: message(tap, reversed(label), &answer) });
        None
    }),
    point(
        "declares-on-one-link",
        "Takes traffic back from several links, but sends a declaration on the first only.",
        declares_on_one_link,
    ),
    point(
        "diverts-without-pause",
        "Goes on sending by its third linkset while T3 runs, after a TRA.",
        diverts_without_pause,
    ),
    point("ignores-cba", "Waits out T4 and T5 though CBA has come.", |tap, it| ignore(tap, it, &[Kind::Cba])),
    point("ignores-cbd", "Does not answer a changeback declaration.", |tap, it| ignore(tap, it, &[Kind::Cbd])),
    point("one-changeback-code", "Gives every changeback declaration the same code.", one_changeback_code),
    point("ignores-changeback-code", "Takes any CBA for the answer to its latest declaration.", |tap, it| {
        if let Some((.., declaration)) = sent(tap, &it, &[Kind::Cbd]) {
            tap.memory[0] = declaration.get(CODE)?;
        }
        let Some((link, label, answer)) = received(tap, &it, &[Kind::Cba]) else { return Some(it) };
        Some(Transit::In { link, message: message(tap, label, &answer.with(CODE, tap.memory[0])) })
    }),
];

fn resends_all_unacknowledged(_: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match it {
        Transit::Retrieve { link, acknowledged, .. } => {
            Some(Transit::Retrieve { link, fsn: Some(acknowledged), acknowledged })
        }
        other => Some(other),
    }
}

fn stray_answer_fails_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    if let Transit::Reason(reason) = it
        && let Reason::Unasked { kind: Kind::Coa | Kind::Eca | Kind::Cba, link } = reason.in_basic_form()
    {
        tap.inject(Transit::Command { command: Command::Deactivate, links: vec![link] });
    }
    Some(it)
}

fn diverts_to_one_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    misroute(it, |link, message| {
        let links = linkset_of(tap, link);
        if links.len() == 4 && message.label.sls % 4 == 0 && links[2..].contains(&link) { links[1] } else { link }
    })
}

fn declares_on_one_link(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    let Some((link, label, declaration)) = sent(tap, &it, &[Kind::Cbd]) else { return Some(it) };
    if std::mem::replace(&mut tap.memory[0], nanoseconds(tap.now)) != nanoseconds(tap.now) {
        return Some(it);
    }
    let answer = Management::new(Kind::Cba).with(CODE, declaration.get(CODE)?);
    tap.inject(Transit::In { link, message: message(tap, reversed(label), &answer) });
    None
}

fn diverts_without_pause(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    let links = tap.topology.links_named("3-X");
    let bit = |label: Label| 1 << (tap.topology.point_with(label.dpc).unwrap_or(0) % 4 * 16 + usize::from(label.sls));
    // The memory holds when it will stop, and which flows are on the first link and on the second.
    match &it {
        Transit::In { .. } if received(tap, &it, &[Kind::Tra]).is_some() => {
            tap.memory[0] = nanoseconds(tap.now + UNPAUSED)
        }
        Transit::Out { link, message } if message.si == service::TESTING => {
            for (flows, known) in tap.memory[1..].iter_mut().zip(&links) {
                *flows = if known == link { *flows | bit(message.label) } else { *flows & !bit(message.label) };
            }
        }
        Transit::Transfer(message) if nanoseconds(tap.now) < tap.memory[0] => {
            if let Some((_, &link)) =
                tap.memory[1..].iter().zip(&links).find(|(flows, _)| **flows & bit(message.label) != 0)
            {
                tap.inject(Transit::Out { link, message: message.clone() });
                return None;
            }
        }
        _ => {}
    }
    Some(it)
}

fn one_changeback_code(tap: &mut PointTap<'_>, it: Transit) -> Option<Transit> {
    match sent(tap, &it, &[Kind::Cbd]) {
        Some((link, label, declaration)) if tap.memory[0] > 0 => {
            Some(Transit::Out { link, message: message(tap, label, &declaration.with(CODE, tap.memory[0] - 1)) })
        }
        Some((.., declaration)) => {
            tap.memory[0] = declaration.get(CODE)? + 1;
            Some(it)
        }
        None => Some(it),
    }
}
