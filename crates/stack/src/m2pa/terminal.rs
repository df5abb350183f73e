//! §3.2: link state control, and what the other parts share.

use std::collections::VecDeque;

use ss7lab_wire::sigtran::m2pa::{Body, DATA_STREAM, Kind, Message};
use ss7lab_wire::time::{Duration, Time};

use super::alignment::Alignment;
use super::outage::Outage;
use super::transfer::Transfer;
use super::{AssociationState, Cause, Config, Output, Reason};
use crate::mtp2::{Indication, Order, State, Timer};
use crate::timer::{Running, TimerChange, Timers};

/// How far the link has come. Processor outages make two more states of the last two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    PowerOff,
    OutOfService,
    NotAligned,
    Aligned,
    Proving,
    Proved,
    InService,
}

/// What paces the terminal, and is no timer of the protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pause {
    Proving,
    Repeat,
    Associate,
}

/// One end of an M2PA link.
///
/// Its owner does what [`Self::poll_output`] asks after every input, and takes User Data from
/// [`Self::poll_transmit`] as fast as it likes.
#[derive(Clone, Debug)]
pub struct Terminal {
    pub(super) config: Config,
    pub(super) now: Time,
    pub(super) phase: Phase,
    pub(super) association: AssociationState,
    pub(super) alignment: Alignment,
    pub(super) outage: Outage,
    pub(super) transfer: Transfer,
    pub(super) timers: Timers<Timer>,
    pub(super) pauses: Timers<Pause>,
    pub(super) outputs: VecDeque<Output>,
    /// As the last [`Reason::Entered`] gave it.
    announced: State,
}

impl Terminal {
    /// It has no power, and asks for no association, until [`Order::PowerOn`].
    pub fn new(config: Config) -> Self {
        Self {
            config,
            now: Time::START,
            phase: Phase::PowerOff,
            association: AssociationState::Idle,
            alignment: Alignment::default(),
            outage: Outage::default(),
            transfer: Transfer::default(),
            timers: Timers::default(),
            pauses: Timers::default(),
            outputs: VecDeque::new(),
            announced: State::PowerOff,
        }
    }

    /// As it was given. It cannot change afterwards.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// A processor outage lasts until the Ready that answers this end's Processor Recovered.
    pub fn state(&self) -> State {
        match self.phase {
            Phase::PowerOff => State::PowerOff,
            Phase::OutOfService => State::OutOfService,
            Phase::NotAligned => State::NotAligned,
            Phase::Aligned => State::Aligned,
            Phase::Proving => State::Proving,
            Phase::Proved if self.has_local_outage() => State::AlignedNotReady,
            Phase::Proved => State::AlignedReady,
            Phase::InService if self.outage.is_over() => State::InService,
            Phase::InService => State::ProcessorOutage,
        }
    }

    /// Those that are running, in the order in which they were started.
    pub fn timers(&self) -> &[Running<Timer>] {
        self.timers.running()
    }

    /// When to call [`Self::handle_timeout`], or [`Time::NEVER`]. Any input may change it, and so may sending data.
    pub fn next_deadline(&self) -> Time {
        self.timers.next_deadline().min(self.pauses.next_deadline())
    }

    /// An order that means nothing in this state leaves only [`Reason::OrderIgnored`].
    pub fn handle_order(&mut self, now: Time, order: Order) {
        self.now = now;
        match (order, self.phase) {
            (Order::PowerOn, Phase::PowerOff) => {
                self.enter(Phase::OutOfService, Cause::PoweredOn);
                self.associate();
            }
            (_, Phase::PowerOff) => self.ignore_order(),
            (Order::Start, Phase::OutOfService) => self.begin_alignment(),
            (Order::Stop, phase) if phase > Phase::OutOfService => self.fail(Cause::Stopped),
            (Order::SetEmergency, phase) if phase < Phase::Proved => self.set_emergency(true),
            (Order::ClearEmergency, Phase::OutOfService) => self.set_emergency(false),
            (Order::SetLocalOutage, _) if !self.has_local_outage() => self.begin_local_outage(),
            (Order::ClearLocalOutage, _) if self.has_local_outage() => self.end_local_outage(),
            (Order::Congest, Phase::InService) if !self.is_congested() => self.set_congestion(true),
            (Order::Decongest, _) if self.is_congested() => self.set_congestion(false),
            // After a failure, level 3 gets these back by retrieval. A new start drops them.
            (Order::Transmit(message), _) if !message.is_empty() => self.transfer.waiting.push_back(message),
            _ => self.ignore_order(),
        }
    }

    /// Takes a well-formed message. Its stream matters only to a Ready, which has a different meaning on each.
    pub fn handle_message(&mut self, now: Time, stream: u16, message: Message) {
        self.now = now;
        let kind = message.kind();
        match (self.phase, kind) {
            (Phase::PowerOff, _) => {}
            (_, Kind::OutOfService | Kind::Alignment | Kind::ProvingNormal | Kind::ProvingEmergency) => {
                self.handle_alignment_status(kind);
            }
            (Phase::Proving, Kind::Ready | Kind::ProcessorOutage | Kind::ProcessorRecovered) => {
                self.keep_until_proved(stream, message);
            }
            (phase, _) if phase < Phase::Proved => self.ignore(kind),
            (_, Kind::Ready) if stream == DATA_STREAM => self.handle_ready_after_outage(&message),
            (_, Kind::Ready) => self.handle_ready(),
            (_, Kind::ProcessorOutage) => self.begin_remote_outage(message.bsn),
            (_, Kind::ProcessorRecovered) => self.end_remote_outage(message.bsn),
            (_, Kind::Data | Kind::Acknowledgement) => self.handle_user_data(message),
            (Phase::InService, Kind::Busy | Kind::BusyEnded) => self.handle_busy(kind),
            (_, Kind::Busy | Kind::BusyEnded) => self.ignore(kind),
        }
    }

    /// Acts on every timer that is due by `now`, the earliest first. A call before then does nothing.
    pub fn handle_timeout(&mut self, now: Time) {
        self.now = now;
        while let Some(timer) = self.timers.poll_expired(now) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Expired));
            match timer {
                Timer::T4 => self.complete_alignment(Cause::Expired(timer)),
                _ => self.fail(Cause::Expired(timer)),
            }
        }
        while let Some(pause) = self.pauses.poll_expired(now) {
            match pause {
                Pause::Proving => self.send_proving(),
                Pause::Repeat => self.repeat_statuses(),
                Pause::Associate => self.associate(),
            }
        }
    }

    /// The oldest first. Outputs pile up until they are polled.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// §4.1.3 to §4.1.6 let each of these go again while its condition lasts.
    fn repeat_statuses(&mut self) {
        let standing = [
            (Kind::OutOfService, self.phase == Phase::OutOfService),
            (Kind::Alignment, self.phase == Phase::NotAligned),
            (Kind::Ready, self.phase == Phase::Proved && self.outage.is_over()),
            (Kind::ProcessorOutage, self.phase >= Phase::Proved && self.has_local_outage()),
            (Kind::Busy, self.is_congested()),
        ];
        standing.into_iter().filter(|(_, lasts)| *lasts).for_each(|(kind, _)| self.send_status(kind));
    }

    pub(super) fn send_status(&mut self, kind: Kind) {
        self.send_on(kind.stream(), Body::of(kind));
    }

    /// With no association there is nobody to tell.
    pub(super) fn send_on(&mut self, stream: u16, body: Body) {
        if self.association == AssociationState::Established {
            self.outputs.push_back(Output::Status(stream, Message { bsn: self.bsn(), fsn: self.fsn(), body }));
            if self.config.repeat > Duration::ZERO {
                self.pauses.start(Pause::Repeat, self.now, self.config.repeat);
            }
        }
    }

    /// §4.1.6: the association stays. So do the buffers, for level 3 to retrieve.
    pub(super) fn fail(&mut self, cause: Cause) {
        Timer::ALL.into_iter().for_each(|timer| self.stop(timer));
        self.pauses.stop(Pause::Proving);
        self.alignment.abandon();
        self.outage.abandon();
        self.transfer.abandon();
        self.enter(Phase::OutOfService, cause);
        self.send_status(Kind::OutOfService);
        if cause != Cause::Stopped {
            self.indicate(Indication::OutOfService(cause.as_level2()));
        }
    }

    pub(super) fn enter(&mut self, phase: Phase, cause: Cause) {
        self.phase = phase;
        self.note_state(cause);
    }

    /// Gives the reason for a change of state, if there has been one.
    pub(super) fn note_state(&mut self, cause: Cause) {
        let state = self.state();
        if std::mem::replace(&mut self.announced, state) != state {
            self.because(Reason::Entered { state, cause });
        }
    }

    pub(super) fn start(&mut self, timer: Timer, duration: Duration) {
        self.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }

    pub(super) fn stop(&mut self, timer: Timer) {
        if self.timers.stop(timer) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Stopped));
        }
    }

    pub(super) fn ignore_order(&mut self) {
        self.because(Reason::OrderIgnored { state: self.state() });
    }

    pub(super) fn ignore(&mut self, kind: Kind) {
        self.because(Reason::MessageIgnored { kind, state: self.state() });
    }

    pub(super) fn because(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    pub(super) fn indicate(&mut self, indication: Indication) {
        self.outputs.push_back(Output::Indication(indication));
    }
}
