//! The reasons of the Telephone User Part in words. `me` is the name of the exchange that decided.

use ss7lab_wire::tup::{Cic, Kind};

use super::{Blocking, Reason, Refusal, Timer, Why};
use crate::explain::{Explanation, say};

impl Reason {
    /// The sentence, its clause, and whether it has a row on the ladder.
    pub fn explain(&self, me: &str) -> Explanation {
        let cic = self.cic;
        match self.why {
            Why::Unreadable(error) => {
                say!("Q.723 §3", "{me} discards a TUP message because {error}.").row("message discarded")
            }
            Why::UnknownCircuit(kind) => say!(
                "Q.723 §2.2",
                "{me} has no circuit {cic} to that exchange. It discards the {kind} and tells its \
                     staff, since the two ends' data must differ."
            )
            .row(format!("no circuit {cic}: discarded")),
            Why::Stranger(origin) => say!(
                "Q.723 §2.2",
                "{me} has no circuits to point code {origin}, so it discards that point's TUP message."
            )
            .row("no circuits there: discarded"),
            Why::BadRange(kind) => {
                say!("Q.723 §3", "{me} discards the {kind}: its range is not from 1 to 31.").row("bad range: discarded")
            }
            Why::OrderIgnored => say!(
                "Q.724 §1",
                "Nothing changes at {me}: the telephone is not in a state for that, or the circuits \
                     named are not all there."
            )
            .row("order ignored"),
            Why::Signalling { available: true } => {
                say!("Q.724", "Level 3 can reach the far exchange, so {me} may place calls.")
            }
            Why::Signalling { available: false } => say!(
                "Q.724",
                "Level 3 cannot reach the far exchange. {me} keeps the calls that it has, and places no new ones."
            )
            .row("no new calls"),

            Why::Seized { controlled } => say!(
                "Q.724 §1.1",
                "{me} seizes circuit {cic}, which {} controls, and sends the digits that it has. T2 waits for the ACM.",
                if controlled { "it" } else { "the far end" }
            ),
            Why::NotPlaced(refusal) => not_placed(me, cic, refusal),
            Why::MoreDigits => {
                say!("Q.724 §1.2", "The caller has dialled more. {me} sends it on, and starts T2 afresh.")
            }
            Why::RepeatAttempt(cause) => say!(
                "Q.724 §3",
                "The call lost circuit {cic} to {} before any backward signal. {me} tries another, and the caller \
                 notices nothing.",
                cause.words()
            )
            .row("repeat attempt"),
            Why::DualSeizure { won: true } => say!(
                "Q.724 §2.5",
                "Both ends have seized circuit {cic}. {me} has the right to it, so it goes on and \
                     disregards the other's message."
            )
            .row("dual seizure: goes on"),
            Why::DualSeizure { won: false } => say!(
                "Q.724 §2.5",
                "Both ends have seized circuit {cic}. The far end has the right to it, so {me} \
                     backs off, with no CLF, and serves the incoming seizure."
            )
            .row("dual seizure: backs off"),
            Why::AddressComplete => {
                say!(
                    "Q.724 §1.6",
                    "The far end has all the digits that it needs. {me} stops T2 and waits for an \
                     answer, while its caller listens to circuit {cic}."
                )
            }
            Why::FarAnswered(Kind::Ran) => {
                say!("Q.724 §1.12", "The called party is back, so {me} stops timing the release of circuit {cic}.")
            }
            Why::FarAnswered(kind) => say!(
                "Q.724 §1.10",
                "The called party has answered on circuit {cic}.{}",
                if kind == Kind::Anc { format!(" {me} would begin to charge now.") } else { String::new() }
            ),
            Why::FarHungUp => {
                say!(
                    "Q.724 §1.11",
                    "The called party has hung up, but the call is the caller's. {me} holds circuit \
                     {cic} for a while, in case of a re-answer."
                )
            }
            Why::Failed(kind) => say!(
                clause_of(kind),
                "{kind} ({}) ends the attempt. {me} itself plays any caller the tone for that, so circuit {cic} can \
                 be released at once.",
                kind.title()
            ),
            Why::Informed => say!("Q.724 §1", "{me} answers the request with what it knows of the caller."),

            Why::AwaitingDigits => {
                say!("Q.724 §1.7", "The number on circuit {cic} is too short so far. {me} waits for more digits.")
            }
            Why::AwaitingContinuity { looped } => say!(
                "Q.724 §7.3",
                "{me} {}rings nobody until COT says that the speech path is sound.",
                if looped { format!("loops circuit {cic} back for the check tone, and ") } else { String::new() }
            ),
            Why::Ringing { onward } => say!(
                "Q.724 §1.6",
                "The number is complete{}. {me} says so, and plays ringing tone back along circuit {cic}.",
                if onward { ", and lies over the onward route" } else { " and the line is free, so its bell rings" }
            ),
            Why::CompleteSoFar => {
                say!(
                    "Q.724 §1.6",
                    "The number on circuit {cic} is complete. {me} says so before it tries the onward route."
                )
            }
            Why::Refused(kind) => say!(
                clause_of(kind),
                "{} {me} sends {kind}, and keeps circuit {cic} until the calling end clears it.",
                kind.help()
            ),
            Why::Answered { again: false } => {
                say!(
                    "Q.724 §1.10",
                    "{me}'s subscriber answers. {me} takes off the ringing tone and connects the line \
                     to circuit {cic}."
                )
            }
            Why::Answered { again: true } => {
                say!("Q.724 §1.12", "{me}'s subscriber picks up again, and the call on circuit {cic} is still there.")
            }
            Why::CalledHungUp => {
                say!(
                    "Q.724 §1.11",
                    "{me}'s subscriber, the called party, hangs up. {me} reports it, but only the \
                     calling end can release circuit {cic}."
                )
            }
            Why::SeizedWhileBlocked => say!(
                "Q.724 §5.1",
                "{me} has blocked circuit {cic}, and this is no test call. It does not take the call."
            )
            .row("call on a blocked circuit"),

            Why::CallerHungUp => {
                say!(
                    "Q.724 §1.14",
                    "{me}'s caller hangs up. {me} clears forward, and may not use circuit {cic} again until RLG comes."
                )
            }
            Why::ClearedForward => {
                say!("Q.724 §1.14", "The calling end has cleared. {me} makes circuit {cic} idle, and says so with RLG.")
            }
            Why::AlreadyIdle => {
                say!(
                    "Q.724 §6.5",
                    "{me} has no call to clear on circuit {cic}. It sends RLG all the same, since the \
                     far end is waiting for one."
                )
            }
            Why::Released => {
                say!("Q.724 §1.14", "Both ends have let go of circuit {cic}, so {me} counts it as idle.")
            }
            Why::CannotRelease => say!(
                "Q.724 §6.2",
                "{me} cannot return circuit {cic} to idle. It takes the circuit out of service, \
                     and blocks it before going on with the release."
            )
            .row("cannot release"),
            Why::Withdrawn => {
                say!(
                    "Q.724 §6.2",
                    "The far end will not seize circuit {cic} by mistake now, so {me} goes on with the release."
                )
            }
            Why::Expired(timer) => expired(me, cic, timer),

            Why::CheckBegun => say!(
                "Q.724 §7.3",
                "Signalling does not travel on the circuit, so it proves nothing of it. {me} sends \
                     a 2000 Hz tone along circuit {cic}, and listens for it to come back."
            )
            .row("check tone sent"),
            Why::CheckPassed => say!(
                "Q.724 §7.3",
                "The tone has come back steadily, so circuit {cic} carries sound both ways. {me} stops sending it."
            )
            .row("check tone returned"),
            Why::PreviousCheckPassed => {
                say!(
                    "Q.724 §7.3",
                    "The circuit by which the call reached {me} has passed its check, which the far \
                     end is waiting to hear."
                )
            }
            Why::CheckFailed { failures } => say!(
                "Q.724 §7.3",
                "No tone has come back on circuit {cic} within T8: failure number {failures}. {me} \
                     keeps the circuit from traffic, and will test it again."
            )
            .row("no check tone back"),
            Why::ToneGone => {
                say!(
                    "Q.724 §7.3",
                    "The last of the check tone has come back, so {me} can connect the caller to \
                     circuit {cic} without its being heard."
                )
            }
            Why::Looped => say!(
                "Q.724 §7.5",
                "{me} joins the two directions of circuit {cic}, so that the far end's tone goes back to it."
            )
            .row("circuit looped"),
            Why::FarCheckFailed => {
                say!(
                    "Q.724 §7.3",
                    "The far end's tone did not get back. {me} takes off its loop, and keeps circuit \
                     {cic} for the retest."
                )
            }

            Why::Blocks { blocking, on, group } => say!(
                blocking_clause(blocking),
                "{me} {} {}.{}",
                if on { "blocks" } else { "unblocks" },
                which(cic, group, blocking),
                if group { TWICE } else { "" }
            ),
            Why::FarBlocks { blocking, on: true, group } => say!(
                blocking_clause(blocking),
                "The far end has blocked {}. {me} will make no new calls there, {}.",
                which(cic, group, blocking),
                if blocking == Blocking::Maintenance {
                    "but calls in progress go on"
                } else {
                    "and drops those in progress with no further signal"
                }
            ),
            Why::FarBlocks { blocking, on: false, group } => say!(
                blocking_clause(blocking),
                "The far end is not blocking {} any more. {me} notes it and acknowledges.",
                which(cic, group, blocking)
            ),
            Why::BlockingPostponed => {
                say!("Q.724 §5", "Circuit {cic} has a call on it. {me} will block it when that is over.")
                    .row("blocking waits")
            }
            Why::StillBlocked => {
                say!(
                    "Q.724 §1.15",
                    "{me} still has circuit {cic} blocked, which the far end may not know, so it says so again."
                )
            }
            Why::Pilot { present: false } => say!(
                "Q.724 §9.2",
                "The pilot has been missing too long for a mere fade, so the carrier of circuit \
                     {cic} has failed. {me} stops using it, and blocks it."
            )
            .row("pilot lost"),
            Why::Pilot { present: true } => {
                say!("Q.724 §9.2", "The pilot is back and has stayed, so {me} trusts circuit {cic} again.")
                    .row("pilot back")
            }
            Why::Resets { group: false } => {
                say!("Q.724 §1.15.1", "{me} resets circuit {cic}, and will not use it until the far end answers.")
            }
            Why::Resets { group: true } => {
                say!("Q.724 §1.15.2", "{me} resets the group from circuit {cic} on.{TWICE}")
            }
            Why::FarResets { outgoing: true } => say!(
                "Q.724 §1.15.1",
                "The far end has lost track of circuit {cic}. {me} is the calling end, so it releases in the usual \
                 way, with CLF."
            ),
            Why::FarResets { outgoing: false } => say!(
                "Q.724 §1.15.1",
                "The far end has lost track of circuit {cic}. {me} takes the RSC as it would a CLF, and answers with \
                 RLG."
            ),
            Why::FarResetsGroup => say!(
                "Q.724 §1.15.2",
                "The second GRS has come in time. {me} makes the group from circuit {cic} on idle, and answers once."
            ),
            Why::FirstOfTwo(kind) => say!(
                supervision_clause(kind),
                "One {kind} could be an error, and it affects many circuits. {me} does nothing unless the same comes \
                 again within 5 s."
            ),
            Why::NoSecond(kind) => {
                say!(supervision_clause(kind), "No second {kind} has come in time, so {me} forgets the first.")
                    .row(format!("lone {kind} forgotten"))
            }
            Why::Acknowledged(kind) => say!(
                supervision_clause(kind),
                "{kind} is the answer that {me} was waiting for, so it has nothing to repeat."
            ),
            Why::Repeated { kind, slowly } => say!(
                supervision_clause(kind),
                "Nothing has answered the {kind} for circuit {cic}, so {me} sends it again{}.",
                if slowly { ", by now only once a minute" } else { "" }
            ),
            Why::Contradicted(kind) => say!(
                "Q.724 §6.5",
                "{me} did not ask for this {kind}, which shows that the far end is wrong about the \
                     blocking of circuit {cic}. {me} puts it right."
            )
            .row(format!("unexpected {kind}")),

            Why::Discarded(kind, state) => say!(
                "Q.724 §6.5",
                "{me} has no use for {kind} while circuit {cic} is in the state \"{}\". Nothing is in doubt, so it \
                 only discards it.",
                state.name()
            )
            .row(format!("{kind} discarded")),
            Why::Unreasonable(kind, state) => say!(
                "Q.724 §6.5",
                "{kind} makes no sense while circuit {cic} is in the state \"{}\". The two ends may disagree about \
                 it, so {me} resets it.",
                state.name()
            )
            .row(format!("{kind} is unreasonable")),
        }
    }
}

const TWICE: &str = " The message goes twice, since the far end will not act on one alone.";

fn which(cic: Cic, group: bool, blocking: Blocking) -> String {
    match blocking {
        _ if !group => format!("circuit {cic}"),
        Blocking::Maintenance => format!("the group from circuit {cic} on, for maintenance"),
        _ => format!("the group from circuit {cic} on, for a {} fault", blocking.name()),
    }
}

fn blocking_clause(blocking: Blocking) -> &'static str {
    ["Q.724 §5.1", "Q.724 §5.2", "Q.724 §5"][blocking as usize]
}

/// The clause of the procedure that a reset or blocking message, or its answer, belongs to.
fn supervision_clause(kind: Kind) -> &'static str {
    match kind {
        Kind::Rsc | Kind::Rlg | Kind::Clf => "Q.724 §1.15.1",
        Kind::Grs | Kind::Gra => "Q.724 §1.15.2",
        Kind::Hgb | Kind::Hba | Kind::Hgu | Kind::Hua => blocking_clause(Blocking::Hardware),
        Kind::Sgb | Kind::Sba | Kind::Sgu | Kind::Sua => blocking_clause(Blocking::Software),
        _ => blocking_clause(Blocking::Maintenance),
    }
}

fn clause_of(failure: Kind) -> &'static str {
    match failure {
        Kind::Adi => "Q.724 §1.7",
        Kind::Sec | Kind::Cgc | Kind::Nnc => "Q.724 §1.8",
        Kind::Cfl => "Q.724 §6.3",
        Kind::Acb => "Q.724 §10.2",
        Kind::Dpn => "Q.724 §10.7",
        _ => "Q.724 §1.9",
    }
}

fn not_placed(me: &str, cic: Cic, refusal: Refusal) -> Explanation {
    let clause = match refusal {
        Refusal::NoSignalling => "Q.724",
        Refusal::NoCircuit => "Q.724 §1.8",
        Refusal::NoSuchCircuit | Refusal::InUse | Refusal::NoRoute => "Q.724 §1.1",
        Refusal::Blocked => "Q.724 §5.1",
        Refusal::OutOfService => "Q.724 §5",
        Refusal::TooManyAttempts => "Q.724 §3",
    };
    let cause = refusal.words(cic);
    Explanation::new(clause, format!("{me} cannot place the call, because {cause}.")).row("call not placed")
}

fn expired(me: &str, cic: Cic, timer: Timer) -> Explanation {
    let (clause, what, then) = match timer {
        Timer::T1 => ("Q.724 §6.4", "The far end has not said how its continuity check went", "fails the call"),
        Timer::T2 => ("Q.724 §6.4.3", "Neither ACM nor a failure signal has come within T2", "gives up and clears"),
        Timer::T3 => ("Q.724 §6.4.3", "No CLF has followed the failure signal within T3", "asks again, with CFL"),
        Timer::T4 => ("Q.724 §6.4.3", "No CLF has followed the CFL within T4", "repeats it"),
        Timer::T5 => {
            ("Q.724 §6.4.3", "CFL has gone unanswered for the whole of T5", "resets the circuit and tells its staff")
        }
        Timer::T6 => ("Q.724 §6.2.3", "No RLG has come within T6", "repeats the CLF"),
        Timer::T7 => {
            ("Q.724 §6.2.3", "CLF has gone unanswered for the whole of T7", "resets the circuit and tells its staff")
        }
        Timer::T9 => ("Q.724 §7.3", "The pause after the failed check is over", "tests it again"),
        Timer::T10 => ("Q.724 §7.5.3", "The pause after the failed check is over", "tests it again"),
        Timer::NoAnswer => ("Q.118", "Nobody has answered in the time allowed", "clears the call"),
        Timer::ClearBack => {
            ("Q.118", "The caller has stayed on too long after the called party hung up", "clears the call")
        }
        Timer::Digit => ("Q.724 §1.7", "No more digits have come, and the number is still too short", "sends ADI"),
        _ => (
            "Q.724 §1.15.1",
            "The far end has been silent for longer than its own timers allow",
            "resets the circuit and tells its staff",
        ),
    };
    Explanation::new(clause, format!("{what} on circuit {cic}, so {me} {then}."))
}
