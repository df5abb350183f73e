//! The reasons of the ISDN User Part in words. `me` is the name of the exchange that decided.

use ss7lab_wire::isup::{Cause, Cic, Kind};

use super::{Reason, Timer, Why};
use crate::explain::{Decision, Explanation, Names, say};

impl Decision for Reason {
    fn layer(&self) -> u8 {
        4
    }

    fn explain(&self, names: &dyn Names) -> Explanation {
        let me = names.me();
        // The sentences of a reason that has no circuit name none.
        let cic = self.cic.unwrap_or(Cic(0));
        match self.why {
            Why::Unreadable(error) => {
                say!("Q.764 §2.9.5", "{me} discards an ISUP message because {error}.").row("message discarded")
            }
            Why::UnknownCircuit(kind) => say!(
                "Q.763 §1.2",
                "{me} has no circuit {cic} to that exchange. It discards the {kind} and tells its \
                     staff, since the two ends' data must differ."
            )
            .row(format!("no circuit {cic}: discarded")),
            Why::Stranger(origin) => say!(
                "Q.763 §1.2",
                "{me} has no circuits to point code {origin}, so it discards that point's ISUP message."
            )
            .row("no circuits there: discarded"),
            Why::OrderIgnored => say!(
                "Q.764 §2.1",
                "Nothing changes at {me}: the telephone is not in a state for that, or the circuit is not there."
            )
            .row("order ignored"),
            Why::Signalling { available: true } => {
                say!("Q.764", "Level 3 can reach the far exchange, so {me} may place calls.")
            }
            Why::Signalling { available: false } => say!(
                "Q.764",
                "Level 3 cannot reach the far exchange. {me} keeps the calls that it has, and places no new ones."
            )
            .row("no new calls"),

            Why::Seized { controlled } => say!(
                "Q.764 §2.1.1",
                "{me} seizes circuit {cic}, which {} controls, and sends the digits that it has. T7 waits for the ACM.",
                if controlled { "it" } else { "the far end" }
            ),
            Why::NotPlaced(refusal) => {
                say!("Q.764 §2.2", "{me} cannot place the call, because {}.", refusal.words(cic)).row("call not placed")
            }
            Why::MoreDigits => {
                say!("Q.764 §2.1.2", "The caller has dialled more. {me} sends it on, and starts T7 afresh.")
            }
            Why::RepeatAttempt(cause) => say!(
                "Q.764 §2.8.1",
                "The call lost circuit {cic} to {} before any backward message. {me} tries another, and the caller \
                 notices nothing.",
                cause.words()
            )
            .row("repeat attempt"),
            Why::DualSeizure { won: true } => say!(
                "Q.764 §2.9.1",
                "Both ends have seized circuit {cic}. {me} controls it, so it goes on and \
                     disregards the other's IAM."
            )
            .row("dual seizure: goes on"),
            Why::DualSeizure { won: false } => say!(
                "Q.764 §2.9.1",
                "Both ends have seized circuit {cic}. The far end controls it, so {me} backs \
                     off, with no REL, and serves the incoming call."
            )
            .row("dual seizure: backs off"),
            Why::AddressComplete => {
                say!(
                    "Q.764 §2.1.4",
                    "The far end has all the digits that it needs. {me} stops T7, and T9 waits for \
                     an answer while the caller listens to circuit {cic}."
                )
            }
            Why::Progress => {
                say!(
                    "Q.764 §2.1.5",
                    "{me} notes how the call on circuit {cic} is getting on. It still waits for an answer."
                )
            }
            Why::FarAnswered(Kind::Con) => {
                say!(
                    "Q.764 §2.1.4",
                    "The call on circuit {cic} was answered before any ACM. {me} takes CON for both, and stops T7."
                )
            }
            Why::FarAnswered(_) => {
                say!("Q.764 §2.1.7", "The called party has answered on circuit {cic}, so {me} stops T9.")
            }

            Why::AwaitingDigits => {
                say!(
                    "Q.764 §2.1.2",
                    "The number on circuit {cic} is too short so far. {me} waits for a SAM, for as long as T35."
                )
            }
            Why::Ringing { onward } => say!(
                "Q.764 §2.1.4",
                "The number is complete{}. {me} says so, and plays ringing tone back along circuit {cic}.",
                if onward { ", and lies over the onward route" } else { " and the line is free, so its bell rings" }
            ),
            Why::Alerting => say!(
                "Q.764 §2.1.5",
                "The ACM did not say that the line is free, so {me} now tells that the bell rings."
            ),
            Why::Refused(cause) => say!(
                "Q.764 §2.2",
                "{me} cannot complete the call. It releases circuit {cic} itself, with {}.",
                numbered(cause)
            ),
            Why::NoContinuityCheck => say!(
                "Q.764 §2.1.8",
                "The IAM announces a continuity check, which the lab's ISUP does not have. {me} \
                     must not ring before it is over, so it releases circuit {cic}."
            )
            .row("no continuity check here"),
            Why::Answered => {
                say!(
                    "Q.764 §2.1.7",
                    "{me}'s subscriber answers. {me} takes off the ringing tone and connects the \
                     line to circuit {cic}."
                )
            }

            Why::HungUp => {
                say!(
                    "Q.764 §2.3",
                    "{me}'s subscriber hangs up. Either end may release, so {me} does, and may not use \
                     circuit {cic} again until RLC comes."
                )
            }
            Why::FarReleases(cause) => say!(
                "Q.764 §2.3",
                "The far end has released, with {}. {me} makes circuit {cic} idle and says so with RLC. Any tone is \
                 for {me} to play.",
                numbered(cause)
            ),
            Why::AlreadyIdle => say!(
                "Q.764 §2.9.5.1",
                "{me} has no call to release on circuit {cic}. It sends RLC all the same, since the far end is \
                 waiting for one."
            ),
            Why::BothClear => {
                say!(
                    "Q.764 §2.3",
                    "Both ends are clearing circuit {cic} at once. {me} answers with RLC, and still waits for its own."
                )
            }
            Why::Released => say!("Q.764 §2.3", "Both ends have let go of circuit {cic}, so {me} counts it as idle."),
            Why::ReleasedUnasked => say!(
                "Q.764 §2.9.5.1",
                "{me} sent no REL, yet the far end calls circuit {cic} idle. The call cannot go on, so {me} releases \
                 it."
            )
            .row("unexpected RLC"),
            Why::Expired(timer) => expired(me, cic, timer),

            Why::Blocks { on } => {
                say!("Q.764 §2.8.2", "{me} {} circuit {cic}.", if on { "blocks" } else { "unblocks" })
            }
            Why::FarBlocks { on: true } => {
                say!(
                    "Q.764 §2.8.2",
                    "The far end has blocked circuit {cic}. {me} will make no new calls there, but \
                     one in progress goes on."
                )
            }
            Why::FarBlocks { on: false } => say!(
                "Q.764 §2.8.2",
                "The far end is not blocking circuit {cic} any more. {me} notes it and acknowledges."
            ),
            Why::MovesOff => say!(
                "Q.764 §2.8.2.1",
                "The IAM on circuit {cic} has crossed the BLO, and will not be served. {me} releases that attempt."
            ),
            Why::SeizedWhileBlocked => say!(
                "Q.764 §2.8.2.1",
                "{me} has blocked circuit {cic}, and this is no test call. It discards the IAM, and sends BLO again."
            )
            .row("call on a blocked circuit"),
            Why::CallUnblocks { outgoing } => say!(
                "Q.764 §2.8.2.3",
                "An ordinary call from the end that has blocked circuit {cic} lifts the blocking, so {me} forgets {}.",
                if outgoing { "its own" } else { "the far end's" }
            )
            .row("call lifts the blocking"),
            Why::StillBlocked => say!(
                "Q.764 §2.9.3.1",
                "{me} still has circuit {cic} blocked, which the reset has wiped out, so it says so again."
            ),
            Why::Resets => say!("Q.764 §2.9.3.1", "{me} resets circuit {cic}, and will not use it until RLC comes."),
            Why::FarResets => say!(
                "Q.764 §2.9.3.1",
                "The far end has lost track of circuit {cic}. {me} drops any call there, forgets that end's blocking, \
                 and answers with RLC."
            ),
            Why::Acknowledged(kind) => say!(
                if kind == Kind::Rlc { "Q.764 §2.9.3.1" } else { "Q.764 §2.8.2" },
                "{kind} is the answer that {me} was waiting for, so it has nothing to repeat."
            ),
            Why::Contradicted(kind) => say!(
                "Q.764 §2.8.2.3",
                "{me} did not ask for this {kind}, which shows that the far end is wrong about the blocking of \
                 circuit {cic}. {me} puts it right."
            )
            .row(format!("unexpected {kind}")),

            Why::Discarded(kind, state) => say!(
                "Q.764 §2.9.5.1",
                "{me} has no use for {kind} while circuit {cic} is in the state \"{}\", and only discards it.",
                state.name()
            )
            .row(format!("{kind} discarded")),
            Why::Unexpected(kind, state) => say!(
                "Q.764 §2.9.5.1",
                "{kind} makes no sense while circuit {cic} is in the state \"{}\". The two ends may disagree about \
                 it, so {me} resets it.",
                state.name()
            )
            .row(format!("{kind} is unexpected")),
        }
    }
}

/// As `cause 17, user busy`.
fn numbered(cause: Cause) -> String {
    cause.name().map_or_else(|| format!("cause {}", cause.0), |_| format!("cause {}, {cause}", cause.0))
}

fn expired(me: &str, cic: Cic, timer: Timer) -> Explanation {
    const SLOWLY: &str = "sends it again, by now only at that interval, and its staff know";
    let (clause, missing, then) = match timer {
        Timer::T1 => ("Q.764 §2.9.6", "RLC", "repeats the REL"),
        Timer::T5 => ("Q.764 §2.9.6", "RLC", "resets the circuit and tells its staff"),
        Timer::T7 => ("Q.764 §2.9.8", "ACM or CON", "gives up and releases"),
        Timer::T9 => ("Q.764 §2.1.4", "answer", "releases the call"),
        Timer::T12 => ("Q.764 §2.9.4", "answer to the BLO", "sends it again"),
        Timer::T13 => ("Q.764 §2.9.4", "answer to the BLO", SLOWLY),
        Timer::T14 => ("Q.764 §2.9.4", "answer to the UBL", "sends it again"),
        Timer::T15 => ("Q.764 §2.9.4", "answer to the UBL", SLOWLY),
        Timer::T16 => ("Q.764 §2.9.3.1", "answer to the RSC", "sends it again"),
        Timer::T17 => ("Q.764 §2.9.3.1", "answer to the RSC", SLOWLY),
        Timer::T35 => ("Q.764 §2.2", "further digit", "releases the call as incomplete"),
    };
    say!(clause, "No {missing} has come on circuit {cic} within {}, so {me} {then}.", timer.name().name)
}
