//! The reasons of a restart (Q.704 §9) in words.

use ss7lab_wire::mtp3::PointCode;

use super::{Edition, RestartStep, Timer};
use crate::explain::{Explanation, Names, say};

/// 1988: the point's own restart begins.
pub(super) fn begun(me: &str, stp: bool) -> Explanation {
    match stp {
        true => say!(
            "Q.704 §9.1",
            "{me} has been cut off, and knows nothing of the routes. It gives its other links T18 to come up, and \
             listens to its neighbours."
        )
        .row("restarting"),
        false => say!(
            "Q.704 §9.2",
            "{me} has been cut off. It may send to adjacent points at once, but sends nothing through them until \
             a TRA comes or T21 runs out."
        )
        .row("restarting"),
    }
}

/// A TRA has come, in either edition.
pub(super) fn allowed(
    names: &dyn Names,
    adjacent: PointCode,
    edition: Edition,
    awaited: bool,
    answers: bool,
) -> Explanation {
    let me = names.me();
    match (edition, awaited, answers) {
        (Edition::Y1996, true, _) => say!(
            "Q.704 (1996) §9",
            "{} is ready for traffic, and has sent any TFPs that it had to.",
            names.point(adjacent)
        ),
        (Edition::Y1996, false, true) => say!(
            "Q.704 (1996) §9.5",
            "{me} expected no TRA, so {} has been through a restart unseen. {me} sends it any TFPs and a TRA, and \
             answers no other for T19.",
            names.point(adjacent)
        ),
        (Edition::Y1996, false, false) => say!(
            "Q.704 (1996) §9.5",
            "{me} does not answer this TRA from {}: the two would go on answering each other for ever.",
            names.point(adjacent)
        ),
        (Edition::Y1988, true, _) => say!(
            "Q.704 §9.3",
            "{} has said all that it cannot reach, so {me} may use it for every other destination.",
            names.point(adjacent)
        ),
        (Edition::Y1988, false, true) => say!(
            "Q.704 §9.4",
            "{me} expected no TRA, so {} must have restarted unseen. {me} tells it again what is out of reach, \
             and then sends its own TRA.",
            names.point(adjacent)
        ),
        (Edition::Y1988, false, false) => say!(
            "Q.704 §9.4",
            "{me} is holding back no traffic for {}, so the TRA changes nothing.",
            names.point(adjacent)
        ),
    }
}

/// One of T18 to T21 has run out.
pub(super) fn expired(me: &str, timer: Timer) -> Explanation {
    Explanation::new(
        "Q.704 §9",
        match timer {
            Timer::T18 => format!("T18 has run out. {me} goes on with the links that it has."),
            Timer::T19 => format!("T19 has run out. {me} goes on without the missing TRAs."),
            Timer::T20 => {
                format!("T20 has run out, so {me}'s TFPs have had time to arrive. Its restart is over.")
            }
            _ => format!("T21 has run out with no TRA. {me} restarts the traffic all the same."),
        },
    )
    .row(format!("{} ran out", timer.name().name))
}

/// What only the restart of 1996 does.
pub(super) fn step(names: &dyn Names, step: RestartStep) -> Explanation {
    let me = names.me();
    match step {
        RestartStep::Begun { stp } => say!(
            "Q.704 (1996) §9.2",
            "{me} has been cut off, and knows nothing of the routes. It carries no traffic while it listens to its \
             neighbours, for {} at most.",
            if stp { "T18" } else { "T20" }
        )
        .row("restarting"),
        RestartStep::HeardEnough => say!(
            "Q.704 (1996) §9.2",
            "{me} has its linksets, and a TRA from each point that it was waiting for. Its restart is over, and it \
             tells its neighbours."
        )
        .row("restart over"),
        RestartStep::Expired(timer) => say!(
            "Q.704 (1996) §9.2",
            "{} has run out. {me} ends its restart with the links and the TRAs that it has, and tells its neighbours.",
            timer.name().name
        )
        .row(format!("{} ran out", timer.name().name)),
        RestartStep::Awaiting { adjacent } => say!(
            "Q.704 (1996) §9.3",
            "{0} is back in reach and may be restarting. {me} sends no traffic to or through {0} until its TRA comes \
             or T21 runs out.",
            names.point(adjacent)
        )
        .row(format!("waiting for {}", names.point(adjacent))),
        RestartStep::BriefLoss { adjacent } => say!(
            "Q.704 (1996) §9.4",
            "{} was out of reach only for a moment, so {me} takes up the traffic again with no restart.",
            names.point(adjacent)
        ),
    }
}
