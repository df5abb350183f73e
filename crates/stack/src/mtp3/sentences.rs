//! The reasons of level 3 in words.

use ss7lab_wire::mtp3::{Kind, service};

use super::discard_sentences::discarded;
use super::{Failure, Reason, Refusal, Subject, TestFault, Timer, restart_sentences as restart};
use crate::explain::{Explanation, Names, say};

impl Reason {
    /// The decision as a sentence, with its clause. The text is made afresh at each call.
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

            Self::Restarting { stp } => restart::begun(me, stp),
            Self::AdjacentRestarting { adjacent, direct } => say!(
                "Q.704 §9.3",
                "{0} is back in reach and may be restarting. {me} sends no traffic {1} {0} until its TRA comes or T21 \
                 runs out.",
                names.point(adjacent),
                if direct { "through" } else { "to" }
            )
            .row(format!("waiting for {}", names.point(adjacent))),
            Self::RestartAllowed { adjacent, awaited, answers, edition } => {
                restart::allowed(names, adjacent, edition, awaited, answers)
            }
            Self::AllowingRestart { adjacent } => say!(
                "Q.704 §9",
                "{me} has no more prohibitions to send {}, and now allows traffic.",
                names.point(adjacent)
            ),
            Self::RestartExpiry(timer) => restart::expired(me, timer),
            Self::Telling => say!(
                "Q.704 §9.1",
                "{me} knows what it can of the routes. It now has T20 in which to tell its neighbours."
            ),
            Self::MtpRestart(step) => restart::step(names, step),
            Self::Extended(step) => step.explain(names),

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

pub(super) fn user(si: u8) -> String {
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

pub(super) fn test_fault(names: &dyn Names, fault: TestFault) -> String {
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
