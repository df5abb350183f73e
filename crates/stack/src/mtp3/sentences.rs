//! The reasons of level 3 in words.

use ss7lab_wire::mtp3::{Kind, service};

use super::{Discard, Edition, Failure, Reason, Refusal, RestartStep, Subject, TestFault, Timer};
use crate::explain::{Explanation, Names, say};

impl Reason {
    pub fn explain(&self, names: &dyn Names) -> Explanation {
        let me = names.me();
        match *self {
            Self::Discarded(why) => discarded(names, why),
            Self::Unasked { kind, link } => say!(
                clause_of(kind),
                "{me} is waiting for no such {kind} about link {}, and ignores it.",
                names.link(link)
            ),
            Self::Repeated { kind, link, timer } => say!(
                clause_of(kind),
                "{} ran out with no answer about link {}, so {me} sends {kind} a second and last time.",
                timer.name().name,
                names.link(link)
            )
            .remark("again"),

            Self::Aligning { link, emergency } => say!(
                "Q.704 §12.2",
                "{me} tells level 2 to align link {}{}.",
                names.link(link),
                if emergency { ", in emergency because it has no other link to the far end" } else { "" }
            ),
            Self::LinkAvailable { link } => say!(
                "Q.704 §3.2",
                "Link {} is in service, tested, and neither blocked nor inhibited, so {me} may give it traffic.",
                names.link(link)
            )
            .row(format!("{} available", names.link(link))),
            Self::LinkDown { link, failure } => {
                let (brief, because) = match failure {
                    Failure::Level2(cause) => ("failed", format!("Level 2 has failed it ({})", cause.brief())),
                    Failure::Deactivated => ("deactivated", "An operator has deactivated it".into()),
                    Failure::Terminal => ("terminal failed", "Its terminal has broken down".into()),
                    Failure::LinkTest => ("failed its test", "It has failed its test twice".into()),
                    Failure::Ordered => {
                        ("failed", "The far end has ordered a changeover, so it must have seen a fault".into())
                    }
                };
                say!("Q.704 §3.2", "{me} stops using link {}. {because}.", names.link(link))
                    .row(format!("{} {brief}", names.link(link)))
            }
            Self::LinkSetAside { link } => say!(
                "Q.704 §3.2",
                "Link {} is still aligned, but {me} may no longer give it traffic.",
                names.link(link)
            ),
            Self::Blocking { link, blocked: true } => say!(
                "Q.704 §3.2",
                "A processor outage at one end blocks link {}: level 2 keeps it aligned, but no message can cross.",
                names.link(link)
            )
            .row(format!("{} blocked", names.link(link))),
            Self::Blocking { link, blocked: false } => {
                say!("Q.704 §3.2", "The processor outage on link {} is over.", names.link(link))
            }
            Self::Accessibility { destination, accessible: true } => say!(
                "Q.704 §11.2",
                "{me} has a route to {} again, and tells its user parts with MTP-RESUME.",
                names.point(destination)
            )
            .row(format!("{} accessible", names.point(destination))),
            Self::Accessibility { destination, accessible: false } => say!(
                "Q.704 §11.2",
                "{me} has no route left to {}. It discards what it holds for there, and tells its user parts with \
                 MTP-PAUSE.",
                names.point(destination)
            )
            .row(format!("{} inaccessible", names.point(destination))),
            Self::RoutesChanged { destination, routes: 0 } => say!(
                "Q.795 §2.1",
                "{} is taken out of the routing table of {me}, which from now on discards any message for it.",
                names.point(destination)
            )
            .row(format!("{} deleted", names.point(destination))),
            Self::RoutesChanged { destination, routes } => say!(
                "Q.795 §2.1",
                "The routing table of {me} now has {routes} route(s) to {}. Traffic that must move is rerouted.",
                names.point(destination)
            )
            .row(format!("new routes to {}", names.point(destination))),

            Self::Testing { link, periodic: false } => say!(
                "Q.707 §2.2",
                "Level 2 has aligned link {}, but cannot know where it leads. {me} sends a test pattern before it \
                 trusts the link.",
                names.link(link)
            ),
            Self::Testing { link, periodic: true } => say!(
                "Q.707 §2.2",
                "{me} tests link {} from time to time, since level 2 can look healthy when nothing is behind it.",
                names.link(link)
            ),
            Self::TestAnswered { link } => {
                say!("Q.707 §2.2", "The test message fits link {}, so {me} returns its pattern.", names.link(link))
            }
            Self::TestPassed { link } => say!(
                "Q.707 §2.2",
                "The right point has returned the right pattern on link {}: the test is passed.",
                names.link(link)
            ),
            Self::TestFailed { link, fault, again } => {
                let then = if again { "tries once more" } else { "takes the link out of service and tells management" };
                say!(
                    "Q.707 §2.2",
                    "The test of link {} has failed: {}. {me} {then}.",
                    names.link(link),
                    test_fault(names, fault)
                )
                .row(format!("{} test failed", names.link(link)))
            }

            Self::ChangeoverOrdered { link, accepted: Some(fsn) } => say!(
                "Q.704 §5.4",
                "{me} holds back the traffic of link {}, and tells the far end by another link that MSU {fsn} was the \
                 last it accepted. It gives the answer T2.",
                names.link(link)
            ),
            Self::ChangeoverOrdered { link, accepted: None } => say!(
                "Q.704 §5.6",
                "{me} holds back the traffic of link {}. It cannot tell what it last accepted there, so it sends the \
                 emergency order.",
                names.link(link)
            ),
            Self::ChangeoverTimed { link, failed } => say!(
                "Q.704 §5.6",
                "{} So {me} holds back the traffic of link {} for T1, long enough for what is on its way to arrive.",
                if failed {
                    "No path is left for changeover messages."
                } else {
                    "A changeover order would make the far end fail a link that is still aligned."
                },
                names.link(link)
            )
            .row(format!("{} traffic held", names.link(link))),
            Self::ChangeoverAnswered { link, accepted: Some(fsn), .. } => {
                say!("Q.704 §5.4", "{me} answers that MSU {fsn} was the last it accepted on link {}.", names.link(link))
            }
            Self::ChangeoverAnswered { link, under_way: true, .. } => say!(
                "Q.704 §5.6",
                "{me} has no number to give for what it last accepted on link {}, so it gives the emergency \
                 acknowledgement.",
                names.link(link)
            ),
            Self::ChangeoverAnswered { link, .. } => say!(
                "Q.704 §5.7",
                "{me} has no changeover under way on link {} and no number to give. It answers ECA, so that the far \
                 end need not wait.",
                names.link(link)
            )
            .row("unexpected order"),
            Self::ChangeoverUnanswered { link } => say!(
                "Q.704 §5.7",
                "T2 ran out with no answer about link {}. {me} cannot hold the traffic back for ever.",
                names.link(link)
            )
            .row("T2 ran out"),
            Self::UnreasonableFsn { link, fsn } => say!(
                "Q.704 §5.7",
                "The far end claims to have accepted MSU {fsn} on link {}, which cannot be so. {me} resends nothing, \
                 and tells management.",
                names.link(link)
            )
            .row("unreasonable FSN"),
            Self::ChangeoverDone { link, has_traffic: false, .. } => {
                say!("Q.704 §5.5", "{me} has no traffic of link {} left to move.", names.link(link))
            }
            Self::ChangeoverDone { link, resent: Some(count), .. } => say!(
                "Q.704 §5.5",
                "{me} now knows exactly what link {} delivered. It takes {count} unaccepted MSU(s) back from level 2, \
                 and sends them on other links ahead of what it held back.",
                names.link(link)
            )
            .row(format!("{} changed over", names.link(link))),
            Self::ChangeoverDone { link, resent: None, .. } => say!(
                "Q.704 §5.6",
                "{me} sends on the traffic that it held back from link {}. What was sent there already is not sent \
                 again: a loss is better than a duplicate.",
                names.link(link)
            )
            .row(format!("{} changed over", names.link(link))),

            Self::ChangebackDeclared { link, over, code } => say!(
                "Q.704 §6.3",
                "Some traffic on link {} belongs on link {}. {me} holds it back, and sends declaration {code} behind \
                 the last of it, so that nothing can overtake.",
                names.link(over),
                names.link(link)
            ),
            Self::ChangebackAnswered { link, code } => say!(
                "Q.704 §6.3",
                "Everything sent ahead of declaration {code} about link {} has reached {me}, and it says so.",
                names.link(link)
            ),
            Self::ChangebackDone { link, code } => say!(
                "Q.704 §6.3",
                "Declaration {code} is acknowledged, so the old path is clear. {me} sends what it held back on link \
                 {}.",
                names.link(link)
            )
            .row(format!("changed back to {}", names.link(link))),
            Self::ChangebackUnanswered { link } => say!(
                "Q.704 §6.5",
                "Neither declaration was answered. By now the old path must be clear, so {me} moves the traffic to \
                 link {} and tells management.",
                names.link(link)
            )
            .row(format!("changed back to {}, unanswered", names.link(link))),

            Self::ForcedRerouting { destination, from } => say!(
                "Q.704 §7",
                "{} can no longer carry traffic for {}, so {me} moves it to another route at once. Messages already \
                 on their way may be lost.",
                names.point(from),
                names.point(destination)
            )
            .row(format!("{} rerouted", names.point(destination))),
            Self::HeldForTimer(timer) => say!(
                diversion_clause(timer),
                "{me} has a better path for traffic to {0}, and no way to learn when the old one is clear. It holds \
                 that traffic back for {1}.",
                subject(names, timer),
                timer.name().name
            )
            .row(format!("traffic to {} held", subject(names, timer))),
            Self::ReleasedByTimer(timer) => say!(
                diversion_clause(timer),
                "{} has run out, so earlier messages to {} should have arrived. {me} sends the rest by the new path.",
                timer.name().name,
                subject(names, timer)
            )
            .row(format!("traffic to {} diverted", subject(names, timer))),

            Self::Requested { kind: Kind::Lin, link } => say!(
                "Q.704 §10.2",
                "{me} would lose no destination without link {}, so it asks the far end whether it may inhibit it.",
                names.link(link)
            ),
            Self::Requested { kind: Kind::Lun, link } => say!(
                "Q.704 §10.3",
                "{me} inhibited link {}, and now tells the far end that it wants it back.",
                names.link(link)
            ),
            Self::Requested { kind, link } => say!(
                "Q.704 §10.6",
                "Link {} has been inhibited for some minutes. {me} sends {kind} to check that the far end still sees \
                 it the same way.",
                names.link(link)
            ),
            Self::NeededBack { kind, link } => say!(
                "Q.704 §10.3",
                "A destination is out of reach, and inhibited link {} leads to it. {me} needs no operator to call the \
                 link back, and sends {kind}.",
                names.link(link)
            ),
            Self::ForcedToUninhibit { link } => say!(
                "Q.704 §10.3",
                "The far end needs link {}, so {me} uninhibits it as if its own operator had asked.",
                names.link(link)
            ),
            Self::NothingToUninhibit { link } => say!(
                "Q.704 §10.4",
                "{me} has not inhibited link {}. One LUN tells the far end so, and {me} waits for no answer.",
                names.link(link)
            ),
            Self::RequestAbandoned { kind, link } => say!(
                clause_of(kind),
                "{kind} about link {} has gone unanswered twice. {me} gives up, changes nothing, and tells management.",
                names.link(link)
            )
            .row(format!("{kind} abandoned")),
            Self::InhibitRefused { link, refusal } => {
                say!("Q.704 §10.2", "Link {} is not inhibited: {}.", names.link(link), refused(me, refusal))
                    .row("inhibit refused")
            }
            Self::UninhibitRefused { link, refusal } => {
                say!("Q.704 §10.3", "Link {} is not uninhibited: {}.", names.link(link), refused(me, refusal))
                    .row("uninhibit refused")
            }
            Self::InhibitDenied { link } => say!(
                "Q.704 §10.2",
                "Without link {} {me} would lose a destination, so it denies the request.",
                names.link(link)
            ),
            Self::Inhibited { link, locally } => say!(
                "Q.704 §10.2",
                "{} {me} marks link {} as inhibited {}.",
                if locally { "The far end agrees." } else { "It would lose no destination, so" },
                names.link(link),
                if locally { "by itself" } else { "by the far end" }
            )
            .row(format!(
                "{} inhibited {}",
                names.link(link),
                if locally { "locally" } else { "remotely" }
            )),
            Self::InhibitedAlready { link } => say!(
                "Q.704 §10.4",
                "The far end has inhibited link {} already, and may have missed the answer. {me} gives it again, and \
                 changes nothing.",
                names.link(link)
            ),
            Self::Uninhibited { link, was: false, .. } => say!(
                "Q.704 §10.3",
                "Link {} was not inhibited that way at {me}. Both ends now agree that it is not.",
                names.link(link)
            ),
            Self::Uninhibited { link, locally, .. } => say!(
                "Q.704 §10.3",
                "{me} removes {} inhibition of link {}.",
                if locally { "its own" } else { "the far end's" },
                names.link(link)
            )
            .row(format!("{} uninhibited", names.link(link))),
            Self::InhibitTestPassed { kind, link } => say!(
                "Q.704 §10.6",
                "The {kind} agrees with what {me} has marked for link {}, and needs no answer.",
                names.link(link)
            ),
            Self::InhibitTestFailed { kind, link } => say!(
                "Q.704 §10.6",
                "The {kind} shows that the ends disagree about link {}. {me} settles it the safe way, by having the \
                 far end's mark removed.",
                names.link(link)
            ),

            Self::Announced { adjacent, destination, prohibited: true, looping: true } => say!(
                "Q.704 §13.2",
                "{me} now sends traffic for {0} through {1}. If {1} sent it back there would be a loop, so {me} \
                 prohibits that.",
                names.point(destination),
                names.point(adjacent)
            ),
            Self::Announced { adjacent, destination, prohibited: true, .. } => say!(
                "Q.704 §13.2",
                "{me} cannot relay messages to {}, and tells {}.",
                names.point(destination),
                names.point(adjacent)
            ),
            Self::Announced { adjacent, destination, .. } => say!(
                "Q.704 §13.3",
                "{me} can reach {} other than through {1}, so it lets {1} use it as a route.",
                names.point(destination),
                names.point(adjacent)
            ),
            Self::ProhibitedInAnswer { adjacent, destination } => say!(
                "Q.704 §13.2",
                "{} is sending messages for {}, which {me} cannot reach. {me} answers with a TFP, and with no other \
                 for T8.",
                names.point(adjacent),
                names.point(destination)
            ),
            Self::RouteStatus { adjacent, destination, changed: None, .. } => say!(
                "Q.704 §13.2",
                "{me} has no route to {} through {}, so the message changes nothing.",
                names.point(destination),
                names.point(adjacent)
            ),
            Self::RouteStatus { adjacent, destination, prohibited, changed } => say!(
                if prohibited { "Q.704 §13.2" } else { "Q.704 §13.3" },
                "{me} {} its route to {} through {} as {}.",
                if changed == Some(true) { "marks" } else { "already has" },
                names.point(destination),
                names.point(adjacent),
                if prohibited { "prohibited" } else { "allowed" }
            ),
            Self::TestingRoute { adjacent, destination } => say!(
                "Q.704 §13.5",
                "A TFA can be lost, so every T10 {me} asks {} whether {} is still out of its reach.",
                names.point(adjacent),
                names.point(destination)
            ),
            Self::RouteTested { adjacent, destination, allowed } => say!(
                "Q.704 §13.5",
                "{} believes that {} is prohibited through {me}. {}",
                names.point(adjacent),
                names.point(destination),
                if allowed { "That is out of date, so it is told." } else { "That is so, and needs no answer." }
            ),

            Self::Restarting { stp: true } => say!(
                "Q.704 §9.1",
                "{me} has been cut off, and knows nothing of the routes. It gives its other links T18 to come up, and \
                 listens to its neighbours."
            )
            .row("restarting"),
            Self::Restarting { stp: false } => say!(
                "Q.704 §9.2",
                "{me} has been cut off. It may send to adjacent points at once, but sends nothing through them until \
                 a TRA comes or T21 runs out."
            )
            .row("restarting"),
            Self::AdjacentRestarting { adjacent, direct } => say!(
                "Q.704 §9.3",
                "{0} is back in reach and may be restarting. {me} sends no traffic {1} {0} until its TRA comes or T21 \
                 runs out.",
                names.point(adjacent),
                if direct { "through" } else { "to" }
            )
            .row(format!("waiting for {}", names.point(adjacent))),
            Self::RestartAllowed { adjacent, awaited: true, edition: Edition::Y1996, .. } => say!(
                "Q.704 (1996) §9",
                "{} is ready for traffic, and has sent any TFPs that it had to.",
                names.point(adjacent)
            ),
            Self::RestartAllowed { adjacent, answers: true, edition: Edition::Y1996, .. } => say!(
                "Q.704 (1996) §9.5",
                "{me} expected no TRA, so {} has been through a restart unseen. {me} sends it any TFPs and a TRA, and \
                 answers no other for T19.",
                names.point(adjacent)
            ),
            Self::RestartAllowed { adjacent, edition: Edition::Y1996, .. } => say!(
                "Q.704 (1996) §9.5",
                "{me} does not answer this TRA from {}: the two would go on answering each other for ever.",
                names.point(adjacent)
            ),
            Self::RestartAllowed { adjacent, awaited: true, .. } => say!(
                "Q.704 §9.3",
                "{} has said all that it cannot reach, so {me} may use it for every other destination.",
                names.point(adjacent)
            ),
            Self::RestartAllowed { adjacent, answers: true, .. } => say!(
                "Q.704 §9.4",
                "{me} expected no TRA, so {} must have restarted unseen. {me} tells it again what is out of reach, \
                 and then sends its own TRA.",
                names.point(adjacent)
            ),
            Self::RestartAllowed { adjacent, .. } => say!(
                "Q.704 §9.4",
                "{me} is holding back no traffic for {}, so the TRA changes nothing.",
                names.point(adjacent)
            ),
            Self::AllowingRestart { adjacent } => say!(
                "Q.704 §9",
                "{me} has no more prohibitions to send {}, and now allows traffic.",
                names.point(adjacent)
            ),
            Self::RestartExpiry(timer) => Explanation::new(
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
            .row(format!("{} ran out", timer.name().name)),
            Self::Telling => say!(
                "Q.704 §9.1",
                "{me} knows what it can of the routes. It now has T20 in which to tell its neighbours."
            ),
            Self::MtpRestart(step) => restarted(names, step),

            Self::Congestion { link, congested: true } => say!(
                "Q.704 §3.8",
                "Messages for link {} come faster than it can send them, and the queue has passed its threshold.",
                names.link(link)
            )
            .row(format!("{} congested", names.link(link))),
            Self::Congestion { link, congested: false } => say!(
                "Q.704 §3.8",
                "The queue of link {} is down to its lower threshold, so {me} warns nobody any more.",
                names.link(link)
            )
            .row(format!("{} congestion over", names.link(link))),
            Self::Controlling { origin, destination } => say!(
                "Q.704 §13.6",
                "The link towards {} is congested. {me} still relays the message, and asks {} to send less.",
                names.point(destination),
                names.point(origin)
            ),
            Self::Controlled { destination } => say!(
                "Q.704 §13.6",
                "Level 3 cannot slow the traffic to {} itself. {me} passes the warning to its user parts with \
                 MTP-STATUS.",
                names.point(destination)
            ),
            Self::FarUserUnavailable { destination, si } => say!(
                "Q.704 §11.2",
                "{me} tells {} with MTP-STATUS that its partner at {} is down. Other traffic there goes on.",
                user(si),
                names.point(destination)
            ),
        }
    }
}

fn restarted(names: &dyn Names, step: RestartStep) -> Explanation {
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

fn clause_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Coa | Kind::Eca => "Q.704 §5.7",
        Kind::Cbd | Kind::Cba => "Q.704 §6.5",
        Kind::Slta => "Q.707 §2.2",
        Kind::Lin => "Q.704 §10.2",
        Kind::Lun | Kind::Lfu => "Q.704 §10.3",
        _ => "Q.704 §10.4",
    }
}

fn diversion_clause(timer: Timer) -> &'static str {
    if matches!(timer, Timer::T6(_)) { "Q.704 §8" } else { "Q.704 §6.4" }
}

fn subject(names: &dyn Names, timer: Timer) -> String {
    match timer.subject() {
        Subject::Whole => names.me().into(),
        Subject::Link(link) => names.link(link).into(),
        Subject::Point(code) => names.point(code),
    }
}

fn user(si: u8) -> String {
    service::name(si).map_or(format!("user part {si}"), |name| format!("user part {si} ({name})"))
}

fn refused(me: &str, refusal: Refusal) -> String {
    match refusal {
        Refusal::Already => format!("{me} has asked for that already"),
        Refusal::NoPath => "the far end must agree, and there is no way to ask it".into(),
        Refusal::Needed => format!("{me} would lose a destination"),
        Refusal::Denied => "the far end has denied the request".into(),
        Refusal::NotOurs => format!("only the end that inhibited a link can undo that, and {me} did not"),
    }
}

fn test_fault(names: &dyn Names, fault: TestFault) -> String {
    match fault {
        TestFault::NoAnswer => "no answer came in time".into(),
        TestFault::Origin { theirs, ours } => {
            format!(
                "the message came from point code {theirs}, but the link should lead to {} ({ours})",
                names.point(ours)
            )
        }
        TestFault::LinkCode { theirs, ours } => {
            format!("the far end calls the link SLC {theirs}, and this end SLC {ours}")
        }
        TestFault::Network { theirs, ours } => {
            format!("the far end's network indicator is {theirs}, and this end's is {ours}")
        }
        TestFault::Destination { theirs, ours } => {
            format!("the far end takes this end for point code {theirs}, but it is {ours}")
        }
        TestFault::Pattern => "the pattern came back changed".into(),
    }
}

fn discarded(names: &dyn Names, why: Discard) -> Explanation {
    let me = names.me();
    let (clause, brief, because) = match why {
        Discard::NoLabel => ("Q.704 §2.2", "no label".into(), "it is too short to have a routing label".into()),
        Discard::OtherNetwork { theirs, ours } => {
            ("Q.704 §2.4", "other network".into(), format!("its network indicator is {theirs}, and {me}'s is {ours}"))
        }
        Discard::NotForUs { dpc } => {
            ("Q.704 §2.4", "not for us".into(), format!("it is for point code {dpc}, and {me} does not relay messages"))
        }
        Discard::NoSuchUser { si } => ("Q.704 §2.4", "no such user".into(), format!("{me} has no {}", user(si))),
        Discard::UserUnavailable { si, opc } => (
            "Q.704 §11.2",
            "user part down".into(),
            format!("{} is unavailable. A UPU tells {} so", user(si), names.point(opc)),
        ),
        Discard::NoRoute { dpc, .. } => {
            ("Q.704 §2.3", "unknown destination".into(), format!("its routing table has no point code {dpc}"))
        }
        Discard::Inaccessible { dpc } => (
            "Q.704 §5.3",
            format!("{} inaccessible", names.point(dpc)),
            format!("no route to {} is available", names.point(dpc)),
        ),
        Discard::QueueFull { dpc, .. } => {
            ("Q.704 §3.8", "queue full".into(), format!("too many are waiting to go to {}", names.point(dpc)))
        }
        Discard::Overtaken { dpc } => (
            "Q.704 §5.5",
            "too old".into(),
            format!("it was left on the failed link, and would now reach {} out of order", names.point(dpc)),
        ),
        Discard::Malformed(error) => ("Q.704 §15", "malformed".into(), error.to_string()),
        Discard::Restarting => (
            "Q.704 (1996) §9.6",
            "restarting".into(),
            "while it restarts it takes only link tests, route messages and TRAs".into(),
        ),
        Discard::UnknownOrigin { kind, opc } => {
            ("Q.704 §15", "unknown origin".into(), format!("point code {opc} is not one that may send it {kind}"))
        }
        Discard::UnknownLink { kind, opc, slc } => (
            "Q.704 §15",
            "unknown link".into(),
            format!("this {kind} is about SLC {slc}, and no link to {} has that code", names.point(opc)),
        ),
        Discard::UnknownDestination { kind, destination } => (
            "Q.704 §13",
            "unknown destination".into(),
            format!("this {kind} is about point code {destination}, which is not in its routing table"),
        ),
        Discard::SpareBits { kind } => (
            "Q.704 §15",
            "spare bits set".into(),
            format!("a {kind} must have zeros in its link code and its spare bits"),
        ),
        Discard::NationalOption { kind } => (
            "Q.704 §13",
            "national option".into(),
            format!("{kind} belongs to a national option that {me} does not have"),
        ),
        Discard::WrongTest { link, fault } => (
            "Q.707 §2.2",
            "wrong test".into(),
            format!("it tests link {}, and {}", names.link(link), test_fault(names, fault)),
        ),
    };
    Explanation::new(clause, format!("{me} discards a message: {because}.")).row(format!("discarded: {brief}"))
}
