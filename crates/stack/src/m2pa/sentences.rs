//! The reasons of M2PA in words. `me` is the name of the point that decided.

use ss7lab_wire::sigtran::m2pa::{Kind, Malformed};

use super::{Cause, Ending, Hold, Reason, Recovery};
use crate::explain::{Decision, Explanation, Names, say};
use crate::mtp2::{State, Timer};

const ASSOCIATION: &str = "RFC 4165 §3.1";
const STATES: &str = "RFC 4165 §3.2";
const ALIGNMENT: &str = "RFC 4165 §4.1.3";
const OUTAGE: &str = "RFC 4165 §4.1.4";
const FLOW: &str = "RFC 4165 §4.1.5";
const STOPPED: &str = "RFC 4165 §4.1.6";
const LOSS: &str = "RFC 4165 §4.1.7";
const TRANSFER: &str = "RFC 4165 §4.2.1";
/// For what the RFC leaves to level 2's own rules.
const AS_LEVEL_2: &str = "RFC 4165 §4";

impl Decision for Reason {
    fn layer(&self) -> u8 {
        2
    }

    fn explain(&self, names: &dyn Names) -> Explanation {
        let me = names.me();
        match *self {
            Self::Entered { state, cause } => entered(me, state, cause),
            Self::OrderIgnored { state } => {
                say!(STATES, "The order means nothing to {me} in the state \"{}\", so nothing changes.", words(state))
                    .row("order ignored")
            }
            Self::MessageIgnored { kind, state } => {
                say!(STATES, "{me} has no use for {kind} in the state \"{}\", and ignores it.", words(state))
            }
            Self::Malformed(fault) => {
                say!(clause_of(fault), "{me} discards the message, because {fault}. M2PA has no way to complain.")
                    .row("message discarded")
            }

            // The association.
            Self::Associating => say!(ASSOCIATION, "{me} asks SCTP for an association. It will be the link's line."),
            Self::Associated => {
                say!(ALIGNMENT, "The association is up. {me} must begin by saying that the link is out of service.")
            }
            Self::AssociationEnded(Ending::Restarted) => {
                say!(LOSS, "SCTP tells {me} that the association has restarted, so nothing said before still holds.")
            }
            Self::AssociationEnded(ending) => {
                say!(ASSOCIATION, "SCTP tells {me} that {}. {me} will ask for another.", ending.told())
            }

            // Alignment.
            Self::Remembered(Kind::Alignment) => say!(
                ALIGNMENT,
                "The far end has started and {me} has not. ALN need not be repeated, so {me} remembers it."
            ),
            Self::Remembered(kind) => say!(
                ALIGNMENT,
                "The far end has finished proving first. {kind} need not be repeated, so {me} keeps it until its own \
                 T4 runs out."
            ),
            Self::Emergency(true) => say!(
                ALIGNMENT,
                "Level 3 needs this link urgently, so {me} will align with PE and prove for the short period."
            ),
            Self::Emergency(false) => say!(ALIGNMENT, "The emergency is over, so {me} will align normally."),
            Self::ProvingBegun { emergency, period, again } => {
                let which = if emergency { "emergency" } else { "normal" };
                let begun = say!(
                    ALIGNMENT,
                    "{me} sends proving statuses for the {which} period, T4 = {period}. It counts no errors: the \
                     association need only survive."
                );
                if again { begun.row(format!("{which} proving afresh")) } else { begun }
            }

            // Processor outage.
            Self::LocalOutage(true) => {
                say!(OUTAGE, "{me} notes its own processor outage. It will say so with PO when proving ends.")
            }
            Self::LocalOutage(false) => {
                say!(OUTAGE, "{me}'s processor is back before the far end has heard of the outage, so nothing is sent.")
            }
            Self::OutageAnnounced(true) => {
                say!(OUTAGE, "{me} sends PO on stream 1, so that the far end knows which data came before the outage.")
            }
            Self::OutageAnnounced(false) => say!(
                OUTAGE,
                "{me}'s processor is back. The BSN of its PR names the last message that it has kept, and it sends no \
                 data until RDY answers."
            ),
            Self::RemoteOutage(true) => {
                say!(OUTAGE, "PO tells {me} that the far end will buffer any data, and acknowledge none.")
            }
            Self::RemoteOutage(false) => {
                say!(OUTAGE, "PR tells {me} that the far end's processor is back. {me} answers with RDY on stream 1.")
            }
            Self::Recovering { recovery: Recovery::Continue, .. } => {
                say!(OUTAGE, "Level 3 still wants the messages that the outage holds up, so {me} will go on with them.")
            }
            Self::Recovering { recovery: Recovery::Flush, messages: 0 } => {
                say!(OUTAGE, "What the outage has held up is stale, but {me} has nothing queued to flush.")
            }
            Self::Recovering { recovery: Recovery::Flush, messages } => say!(
                OUTAGE,
                "Level 3 has sent its traffic another way, so what the outage has held up is stale. {me} drops \
                 {messages} message(s)."
            )
            .row("old messages flushed"),
            Self::Resynchronized { next, messages: 0, .. } => {
                say!(OUTAGE, "The far end has kept all that {me} sent, so the next FSN is {next}.")
            }
            Self::Resynchronized { next, messages, dropped } => say!(
                OUTAGE,
                "The far end has not kept {me}'s last {messages} message(s). {me} {} them, and numbers on from {next}.",
                if dropped { "drops" } else { "queues" }
            )
            .row(format!("next FSN is {next}")),

            // User Data.
            Self::Sent { fsn } => say!(
                TRANSFER,
                "{me} sends message {fsn}. SCTP will see that it arrives, but {me} keeps a copy for a changeover until \
                 it is acknowledged."
            ),
            Self::Acknowledging { bsn } => {
                say!(TRANSFER, "{me} has no data to carry BSN {bsn}, so it sends an empty User Data.")
            }
            Self::Accepted { fsn } => say!(TRANSFER, "Message {fsn} is the next in order, so {me} hands it up."),
            Self::AcceptedWhileBusy { fsn } => {
                say!(FLOW, "{me} hands up message {fsn}, but may not acknowledge it before BUSY-ENDED.")
            }
            Self::Held { fsn, why } => {
                let (clause, because) = match why {
                    Hold::Outage => (OUTAGE, "it has a processor outage"),
                    Hold::Resynchronizing => (OUTAGE, "the far end's RDY may yet take that number back"),
                    Hold::Congestion => (FLOW, "it is congested"),
                };
                say!(clause, "{me} buffers message {fsn} and does not acknowledge it, because {because}.")
                    .row("message buffered")
            }
            Self::OutOfOrder { fsn, expected } => say!(
                TRANSFER,
                "{me} expects FSN {expected}, so it discards message {fsn}. M2PA cannot ask for a retransmission."
            )
            .row("out of order: discarded"),
            Self::Acknowledged { bsn, left } => {
                say!(TRANSFER, "BSN {bsn} lets {me} drop its copies up to that number. {left} still await an answer.")
            }
            Self::AbnormalBsn { bsn, first, last, discarded } => say!(
                AS_LEVEL_2,
                "BSN {bsn} is impossible: only {first} to {last} could be acknowledged. {me} {}.",
                if discarded { "discards the message" } else { "takes no notice of that field" }
            )
            .row("abnormal BSN"),

            // Flow control.
            Self::Busy(true) => say!(FLOW, "{me} is congested. It says so, and acknowledges nothing that comes now."),
            Self::Busy(false) => say!(FLOW, "{me}'s congestion is over, and unlike level 2 it must say so."),
            Self::FarEndBusy { awaited: true } => {
                say!(FLOW, "The far end is busy. {me} sends no more data, and waits T6 in place of T7.")
            }
            Self::FarEndBusy { awaited: false } => {
                say!(FLOW, "The far end is busy, so {me} sends no more data. It awaits nothing, so T6 does not run.")
            }
            Self::FarEndFree => say!(FLOW, "The far end can take data again. T7 runs afresh for any that it owes."),
        }
    }
}

impl Ending {
    fn told(self) -> &'static str {
        match self {
            Self::Shutdown => "the association has been shut down",
            Self::Aborted => "the association has been aborted",
            Self::Lost => "the association is lost",
            Self::Refused => "the association was refused",
            Self::Restarted => "the association has restarted",
        }
    }
}

fn words(state: State) -> String {
    state.name().replace('-', " ")
}

fn clause_of(fault: Malformed) -> &'static str {
    match fault {
        Malformed::Version(_) => "RFC 4165 §4.1.9",
        Malformed::Class(_) | Malformed::Type(_) => TRANSFER,
        _ => "RFC 4165 §4.1.1",
    }
}

fn entered(me: &str, state: State, cause: Cause) -> Explanation {
    let explanation = match (state, cause) {
        (State::OutOfService, Cause::PoweredOn) => say!(STATES, "{me} has power, and its link is out of service."),
        (State::OutOfService, _) => return failed(me, cause),
        (State::NotAligned, _) => {
            say!(ALIGNMENT, "Level 3 starts the link. {me} sends ALN, and waits T2 to hear the far end.")
        }
        (State::Aligned, _) => {
            say!(ALIGNMENT, "{me} has heard the far end start. It offers to prove, and waits T3 for the same offer.")
        }
        (State::Proving, _) => say!(ALIGNMENT, "Each end has heard the other, so {me} begins to prove the link."),
        (State::AlignedReady, Cause::LocalOutage(_)) => {
            say!(OUTAGE, "{me}'s outage is over, and it still waits for the far end to finish proving.")
        }
        (State::AlignedReady, Cause::Received(_)) => {
            say!(ALIGNMENT, "{me} leaves out proving. It sends RDY at once, and waits T1 for the far end's.")
        }
        (State::AlignedReady, _) => say!(ALIGNMENT, "Proving is over. {me} sends RDY, and waits T1 for the far end's."),
        (State::AlignedNotReady, _) => {
            say!(OUTAGE, "{me} is aligned, but has a processor outage. It says so with PO, and T1 runs as usual.")
        }
        (State::InService, Cause::Received(Kind::ProcessorRecovered)) => {
            say!(OUTAGE, "Neither end has an outage any longer, so {me} has the link in service.")
        }
        (State::InService, Cause::Received(kind)) => {
            say!(ALIGNMENT, "{kind} shows that the far end is ready too, so {me} has the link in service.")
        }
        (State::ProcessorOutage, Cause::LocalOutage(_)) => {
            say!(OUTAGE, "Nothing above M2PA at {me} can take messages. The link stays aligned.")
        }
        (State::ProcessorOutage, Cause::Received(Kind::ProcessorOutage)) => {
            say!(OUTAGE, "The far end has a processor outage. {me} keeps the link aligned, and holds its data back.")
        }
        (State::ProcessorOutage, _) => {
            say!(OUTAGE, "The far end has finished proving, but {me}'s own outage keeps the link from service.")
        }
        (State::InService | State::PowerOff, _) => say!(STATES, "{me} enters the state \"{}\".", words(state)),
    };
    match state {
        State::InService | State::ProcessorOutage => explanation.row(words(state)),
        _ => explanation,
    }
}

fn failed(me: &str, cause: Cause) -> Explanation {
    let (clause, because) = match cause {
        Cause::Stopped => return say!(STOPPED, "Level 3 stops the link. {me} sends OOS, and keeps the association."),
        Cause::Association(ending) => {
            let explanation = say!(LOSS, "With nothing to carry it, {me}'s link is out of service: {}.", ending.told());
            return explanation.row("link failed: no association");
        }
        Cause::Expired(Timer::T1) => (ALIGNMENT, "The far end has not become ready within T1".into()),
        Cause::Expired(Timer::T2) => (ALIGNMENT, "The far end has not started within T2".into()),
        Cause::Expired(Timer::T3) => (ALIGNMENT, "The far end has not offered to prove within T3".into()),
        Cause::Expired(Timer::T6) => (FLOW, "The far end has been busy for T6".into()),
        Cause::Expired(_) => (TRANSFER, "A message has gone unacknowledged for T7".into()),
        Cause::Received(Kind::OutOfService) => (STOPPED, "OOS says that the far end has given up the link".into()),
        Cause::Received(kind) => (AS_LEVEL_2, format!("{kind} after proving means that the far end has begun again")),
        Cause::AbnormalBsn { bsn, first, last } => {
            (AS_LEVEL_2, format!("BSN {bsn} is not among {first} to {last}, and is the second such in three messages"))
        }
        Cause::LocalOutage(_) | Cause::PoweredOn | Cause::Started => {
            (OUTAGE, "This end is set to give up its link in a processor outage".into())
        }
    };
    let brief = match cause {
        Cause::Received(kind) => format!("{kind} received"),
        _ => cause.as_level2().brief(),
    };
    say!(clause, "{because}, so {me} takes the link out of service and tells level 3.")
        .row(format!("link failed: {brief}"))
}
