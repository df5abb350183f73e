//! The reasons of level 2 in words. `me` is the name of the point that decided.

use ss7lab_wire::hdlc::FrameError;
use ss7lab_wire::mtp2::{Fsn, Kind, UnitError};

use super::{Cause, Discard, Reason, State, Timer};
use crate::explain::{Explanation, say};

impl Reason {
    /// `me` is the name of the point that decided.
    pub fn explain(&self, me: &str) -> Explanation {
        match *self {
            // Link state control and initial alignment.
            Self::Entered { state, cause } => entered(me, state, cause),
            Self::OrderIgnored { state } => say!(
                "Q.703 §7",
                "The order means nothing to {me} in the state \"{}\", so nothing changes.",
                words(state)
            )
            .row("order ignored"),
            Self::UnitIgnored { kind, state } => {
                say!("Q.703 §7", "{me} has no use for {kind} in the state \"{}\", and ignores it.", words(state))
            }
            Self::Emergency(true) => say!(
                "Q.703 §7.2",
                "Level 3 needs this link urgently, so {me} will align with SIE and prove for the short period."
            ),
            Self::Emergency(false) => say!("Q.703 §7.2", "The emergency is over, so {me} will align normally."),
            Self::ProvingBegun { emergency, period, again } => {
                let which = if emergency { "emergency" } else { "normal" };
                let begun =
                    say!("Q.703 §7.3", "{me} counts errors from zero for the {which} proving period, T4 = {period}.");
                if again { begun.row(format!("{which} proving afresh")) } else { begun }
            }
            Self::ProvingAborted { errors, attempt } => say!(
                "Q.703 §10.3",
                "The alignment error rate monitor has reached its threshold of {errors}, so {me} abandons proving \
                 period number {attempt}."
            )
            .row(format!("proving {attempt} aborted")),

            // Processor outage.
            Self::LocalOutage(true) => say!(
                "Q.703 §8",
                "{me} notes its own processor outage. It says so with SIPO whenever the link is past proving."
            ),
            Self::LocalOutage(false) => {
                say!("Q.703 §8", "{me}'s processor is back, so {me} has no more cause to send SIPO.")
            }
            Self::RemoteOutage(true) => say!(
                "Q.703 §8",
                "SIPO tells {me} that the far end has a processor outage too. Both must end before messages flow."
            )
            .row("outage at both ends"),
            Self::RemoteOutage(false) => {
                say!("Q.703 §8", "A FISU or an MSU in place of SIPO tells {me} that the far end's processor is back.")
            }
            Self::Flushed { messages, next } => say!(
                "Q.703 §8",
                "The outage was long, and what {me} still held is stale. It drops {messages} MSU(s) and numbers on \
                 from the last acknowledgement, so the next FSN is {next}."
            )
            .row("old MSUs flushed"),

            // Errors on the line.
            Self::BadUnit { error, errors: 0 } => say!(
                "Q.703 §10.3",
                "{me} discards a unit because {error}. This proving period is spoilt already, so the unit is not \
                 counted."
            )
            .row("bad unit discarded"),
            Self::BadUnit { error, errors } => say!(
                clause_of(error),
                "{me} discards a unit because {error}. The error rate monitor rises to {errors}."
            )
            .row("bad unit counted"),
            Self::CountingStarted(cause) => say!(
                "Q.703 §4.1",
                "{me} sees {cause}, so it no longer knows where units begin. Until a good one comes, every 16 octets \
                 count as an error."
            )
            .row("octet counting"),
            Self::CountingEnded { errors } => say!(
                "Q.703 §4.1",
                "A good unit ends octet counting at {me}. The error rate monitor stands at {errors}."
            )
            .row("octet counting ends"),

            // Reception control.
            Self::Discarded { kind, why } => discarded(me, kind, why),
            Self::Accepted { fsn } => say!(
                "Q.703 §5.2",
                "MSU {fsn} is the next in order, so {me} hands it to level 3 and acknowledges it with BSN {fsn}."
            ),
            Self::AcceptedWhileBusy { fsn } => say!(
                "Q.703 §9.3",
                "{me} is congested but still has room for MSU {fsn}. It accepts it, and will acknowledge it when the \
                 congestion is over."
            ),
            Self::GapSeen { kind, fsn, accepted } => say!(
                "Q.703 §5.2",
                "The {kind} has FSN {fsn}, but the last MSU that {me} accepted was {accepted}. Something is missing, \
                 so {me} inverts its BIB: a negative acknowledgement."
            ),

            // Transmission control.
            Self::Sent { fsn } => {
                say!("Q.703 §5.2", "{me} gives a new message FSN {fsn}, and keeps a copy until it is acknowledged.")
            }
            Self::Resent { fsn, cyclic: false, .. } => say!(
                "Q.703 §5.3",
                "{me} sends MSU {fsn} again from its retransmission buffer. New messages wait until all the old ones \
                 have gone."
            )
            .remark("resent"),
            Self::Resent { fsn, forced: false, .. } => say!(
                "Q.703 §6.3",
                "{me} has nothing new to send, so it uses the time to repeat MSU {fsn}, which is not yet acknowledged."
            )
            .remark("repeated"),
            Self::Resent { fsn, .. } => say!(
                "Q.703 §6.4",
                "{me} repeats MSU {fsn} in a forced retransmission. New messages wait until it is over."
            )
            .remark("forced"),
            Self::Acknowledged { bsn, left } => say!(
                "Q.703 §5.3",
                "BSN {bsn} acknowledges every MSU up to {bsn}, so {me} drops its copies of them and has {left} left."
            ),
            Self::RetransmissionAsked { bsn, bib } => say!(
                "Q.703 §5.3",
                "{me} saw BIB {} while its own FIB was {}. That is a negative acknowledgement, so it inverts FIB and \
                 goes back to the first MSU after BSN {bsn}.",
                u8::from(bib),
                u8::from(!bib)
            ),
            Self::ForcedRetransmission { messages, octets } => say!(
                "Q.703 §6.4",
                "{me} holds {messages} unacknowledged MSUs, {octets} octets in all. That reaches N1 or N2, so it sends \
                 them all again before anything new."
            )
            .row("forced retransmission"),

            // Flow control.
            Self::Busy => say!(
                "Q.703 §9.3",
                "{me} is congested. It acknowledges nothing, and sends SIB every T5 so that the far end does not take \
                 the silence for a failure."
            ),
            Self::CongestionOver => {
                say!("Q.703 §9.4", "The congestion is over, so {me} stops sending SIB and acknowledges again.")
            }
            Self::FarEndBusy { awaited: true } => say!(
                "Q.703 §9.3",
                "SIB says that the acknowledgement is late, not lost. {me} restarts T7 for each one, and gives the far \
                 end T6 in all."
            ),
            Self::FarEndBusy { awaited: false } => say!(
                "Q.703 §9.3",
                "The far end is busy, but {me} is waiting for no acknowledgement, so no timer starts."
            ),
        }
    }
}

impl Cause {
    /// In a few words.
    pub fn brief(self) -> String {
        match self {
            Self::PoweredOn => "power on".into(),
            Self::Started => "started".into(),
            Self::Stopped => "stopped".into(),
            Self::LocalOutage(true) => "local outage".into(),
            Self::LocalOutage(false) => "outage over".into(),
            Self::Received(kind) => format!("{kind} received"),
            Self::Expired(timer) => format!("{} ran out", timer.name().name),
            Self::ErrorRate => "too many errors".into(),
            Self::ProvingFailed => "proving failed".into(),
            Self::AbnormalBsn { .. } => "abnormal BSNs".into(),
            Self::AbnormalFib => "abnormal FIBs".into(),
        }
    }
}

fn clause_of(error: UnitError) -> &'static str {
    match error {
        UnitError::Frame(FrameError::BadFcs) => "Q.703 §4.2",
        UnitError::Frame(FrameError::TooShort | FrameError::NotWholeOctets) => "Q.703 §4.1",
        UnitError::WrongLength { .. } => "Q.703 §2.3.3",
    }
}

fn words(state: State) -> String {
    state.name().replace('-', " ")
}

fn possible(first: Fsn, last: Fsn) -> String {
    if first == last { format!("only {first} was possible") } else { format!("only {first} to {last} were possible") }
}

/// What brought a state about, with the clause that says so.
fn because(me: &str, state: State, cause: Cause) -> (&'static str, String) {
    match cause {
        Cause::PoweredOn => ("Q.703 §7", format!("{me} has power but no order to start")),
        Cause::Started => ("Q.703 §7.3", format!("Level 3 has told {me} to start the link")),
        Cause::Stopped => ("Q.703 §7", format!("Level 3 has told {me} to stop the link")),
        Cause::LocalOutage(true) => ("Q.703 §8", format!("Nothing above level 2 can take messages at {me}")),
        Cause::LocalOutage(false) => ("Q.703 §8", format!("{me}'s processor is back")),
        Cause::Received(Kind::Sipo) => ("Q.703 §8", "SIPO says that the far end cannot take messages".into()),
        Cause::Received(Kind::Sios) => ("Q.703 §7", "SIOS says that the far end has given up the link".into()),
        Cause::Received(kind @ (Kind::Fisu | Kind::Msu)) => {
            ("Q.703 §7.3", format!("The {kind} shows that the far end is ready for messages"))
        }
        Cause::Received(kind) if state == State::OutOfService => {
            ("Q.703 §7", format!("{kind} shows that the far end has gone back to aligning"))
        }
        Cause::Received(kind) if state == State::Proving => {
            ("Q.703 §7.3", format!("{kind} shows that the far end hears {me} too"))
        }
        Cause::Received(kind) => ("Q.703 §7.3", format!("{kind} shows that the far end is trying to align")),
        Cause::Expired(Timer::T1) => ("Q.703 §7.3", "T1 ran out before the far end finished proving".into()),
        Cause::Expired(Timer::T2) => ("Q.703 §7.3", "T2 ran out with no sign that the far end has started".into()),
        Cause::Expired(Timer::T3) => ("Q.703 §7.3", format!("T3 ran out with no sign that the far end hears {me}")),
        Cause::Expired(Timer::T4) => ("Q.703 §7.3", "The proving period ended with few enough errors".into()),
        Cause::Expired(Timer::T5 | Timer::T6) => ("Q.703 §9.3", "T6 ran out with the far end still busy".into()),
        Cause::Expired(Timer::T7) => ("Q.703 §5.3", "T7 ran out with an MSU still unacknowledged".into()),
        Cause::ErrorRate => ("Q.703 §10.2", "The signal unit error rate monitor has reached its threshold".into()),
        Cause::ProvingFailed => ("Q.703 §10.3", "Errors have spoilt every proving period allowed".into()),
        Cause::AbnormalBsn { bsn, first, last } => (
            "Q.703 §5.3",
            format!("Two of the last three units had an abnormal BSN (now {bsn}, when {})", possible(first, last)),
        ),
        Cause::AbnormalFib => {
            ("Q.703 §5.3", format!("Two of the last three units began a retransmission that {me} never asked for"))
        }
    }
}

fn entered(me: &str, state: State, cause: Cause) -> Explanation {
    let (clause, because) = because(me, state, cause);
    let then = match (state, cause) {
        (State::PowerOff | State::OutOfService, _) => "is out of service and sends SIOS",
        (State::NotAligned, _) => "sends SIO and gives the far end T2 to answer",
        (State::Aligned, _) => "answers with SIN (SIE in an emergency) and gives the far end T3 to do the same",
        (State::Proving, _) => "begins to prove the line",
        (State::AlignedReady, _) => "sends FISUs and waits, while T1 runs, for the far end to do the same",
        (State::AlignedNotReady, _) => "sends SIPO for its own outage and waits, while T1 runs, for the far end",
        (State::InService, _) => "is in service",
        (State::ProcessorOutage, Cause::Received(Kind::Sipo)) => "holds its messages back and keeps the link aligned",
        (State::ProcessorOutage, _) => "keeps the link aligned, sends SIPO and discards any MSU",
    };
    let brief = match (state, cause) {
        (State::OutOfService, Cause::Stopped | Cause::PoweredOn) => words(state),
        (State::OutOfService, _) => format!("{}: {}", cause.brief(), words(state)),
        _ => words(state),
    };
    say!(clause, "{because}, so {me} {then}.").row(brief)
}

fn discarded(me: &str, kind: Kind, why: Discard) -> Explanation {
    let (clause, brief, because) = match why {
        Discard::AbnormalBsn { bsn, first, last } => (
            "Q.703 §5.3",
            "abnormal BSN",
            format!(
                "its BSN is {bsn} when {}. Another within the next two units would fail the link",
                possible(first, last)
            ),
        ),
        Discard::AbnormalFib => (
            "Q.703 §5.3",
            "abnormal FIB",
            format!(
                "its FIB is inverted though {me} asked for no retransmission. Another within the next two units would \
                 fail the link"
            ),
        ),
        Discard::AfterAbnormal => (
            "Q.703 §5.3",
            "still in doubt",
            "it comes straight after an abnormal unit, and one of the two is wrong".into(),
        ),
        Discard::BeforeRetransmission => {
            ("Q.703 §5.2", "old FIB", "its FIB shows that it left before the negative acknowledgement arrived".into())
        }
        Discard::Duplicate { fsn } => ("Q.703 §5.2", "duplicate", format!("MSU {fsn} has been accepted already")),
        Discard::OutOfTurn { fsn, expected } => (
            "Q.703 §6.2",
            "out of turn",
            format!(
                "its FSN is {fsn} and {me} is waiting for MSU {expected}. Under PCR that one will come round unasked"
            ),
        ),
        Discard::Outage => ("Q.703 §8", "outage", "there is no processor to hand it to".into()),
        Discard::Congestion => {
            ("Q.703 §9.3", "congested", "it has no room. The MSU is not acknowledged, so it will come again".into())
        }
    };
    say!(clause, "{me} discards the {kind}: {because}.").row(format!("{kind} discarded: {brief}"))
}
