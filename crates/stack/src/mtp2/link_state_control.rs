//! Q.703 §7 to §9: link state control, with processor outage and local congestion.

use ss7lab_wire::mtp2::{Body, Fsn, Kind, Sequence, SignalUnit};
use ss7lab_wire::time::Time;

use super::context::Context;
use super::error_rate_monitors::SignalUnitMonitor;
use super::initial_alignment::{InitialAlignment, Outcome};
use super::reception_control::{ReceptionControl, Screened};
use super::transmission_control::{Retrieved, TransmissionControl};
use super::{Cause, Config, Discard, Indication, Order, Output, Reason, Reception, State, Timer};
use crate::timer::Running;

#[derive(Clone, Debug)]
enum Phase {
    PowerOff,
    OutOfService,
    Aligning(InitialAlignment),
    /// Aligned ready or, with a local outage, aligned not ready.
    Proved,
    InService,
    Outage {
        remote: bool,
        since: Time,
    },
}

/// One end of a signalling link.
///
/// Its owner takes a unit from [`Self::poll_transmit`] whenever the line is free, and gives it each that arrives. The
/// crate's front page aligns two of them.
#[derive(Clone, Debug)]
pub struct Terminal {
    cx: Context,
    phase: Phase,
    transmission: TransmissionControl,
    reception: ReceptionControl,
    monitor: SignalUnitMonitor,
    emergency: bool,
    local_outage: bool,
    congested: bool,
    /// The BSN to send until the congestion is over, once a later MSU has been accepted.
    held_bsn: Option<Fsn>,
    octet_counting: bool,
    /// A status that goes out once before anything else: the first SIO, or an SIB.
    owed: Option<Kind>,
    /// Kept so that a reason is given for the first of a run of equal units only.
    last_received: Option<SignalUnit>,
    last_msu_sent: Option<Fsn>,
}

impl Terminal {
    /// It has no power until [`Order::PowerOn`].
    pub fn new(config: Config) -> Self {
        Self {
            cx: Context::new(config),
            phase: Phase::PowerOff,
            transmission: TransmissionControl::default(),
            reception: ReceptionControl::default(),
            monitor: SignalUnitMonitor::default(),
            emergency: false,
            local_outage: false,
            congested: false,
            held_bsn: None,
            octet_counting: false,
            owed: None,
            last_received: None,
            last_msu_sent: None,
        }
    }

    /// As it was given. It cannot change afterwards.
    pub fn config(&self) -> &Config {
        &self.cx.config
    }

    /// It changes as soon as an input is handled, before the outputs are polled.
    pub fn state(&self) -> State {
        match &self.phase {
            Phase::PowerOff => State::PowerOff,
            Phase::OutOfService => State::OutOfService,
            Phase::Aligning(alignment) => alignment.state(),
            Phase::Proved if self.local_outage => State::AlignedNotReady,
            Phase::Proved => State::AlignedReady,
            Phase::InService => State::InService,
            Phase::Outage { .. } => State::ProcessorOutage,
        }
    }

    /// Those that are running, in the order in which they were started.
    pub fn timers(&self) -> &[Running<Timer>] {
        self.cx.timers.running()
    }

    /// When to call [`Self::handle_timeout`], or [`Time::NEVER`]. Any input may change it, and so may sending an MSU.
    pub fn next_deadline(&self) -> Time {
        self.cx.timers.next_deadline()
    }

    /// The sequence fields that a FISU would carry now.
    pub fn sequence(&self) -> Sequence {
        Sequence {
            bsn: self.held_bsn.unwrap_or(self.reception.accepted()),
            bib: self.reception.bib(),
            fsn: self.transmission.last_fsn(),
            fib: self.transmission.fib(),
        }
    }

    /// The number of the last MSU that the far end has acknowledged.
    pub fn acknowledged(&self) -> Fsn {
        self.transmission.acknowledged()
    }

    /// MSUs not yet sent.
    pub fn waiting(&self) -> usize {
        self.transmission.waiting()
    }

    /// MSUs sent and not yet acknowledged.
    pub fn outstanding(&self) -> usize {
        self.transmission.outstanding()
    }

    /// The count of whichever error rate monitor ran last.
    pub fn errors(&self) -> u64 {
        match &self.phase {
            Phase::Aligning(alignment) => alignment.errors(),
            _ => self.monitor.errors(),
        }
    }

    /// Whether errors on the line matter in this state.
    pub fn is_monitoring(&self) -> bool {
        self.state().is_proved() || self.state() == State::Proving
    }

    /// Q.703 §4.1: whether flag alignment has been lost, and no good unit has come since.
    pub fn is_octet_counting(&self) -> bool {
        self.octet_counting
    }

    /// It lasts until it is cleared, through any failure and new start of the link.
    pub fn has_local_outage(&self) -> bool {
        self.local_outage
    }

    /// Whether the far end has sent SIPO, and no FISU or MSU since.
    pub fn has_remote_outage(&self) -> bool {
        matches!(self.phase, Phase::Outage { remote: true, .. })
    }

    /// An order that means nothing in this state leaves only [`Reason::OrderIgnored`].
    pub fn handle_order(&mut self, now: Time, order: Order) {
        self.cx.now = now;
        let state = self.state();
        match (order, &mut self.phase) {
            (Order::PowerOn, Phase::PowerOff) => self.enter(Phase::OutOfService, Cause::PoweredOn),
            (_, Phase::PowerOff) => self.cx.because(Reason::OrderIgnored { state }),
            (Order::Start, Phase::OutOfService) => self.start(),
            (Order::Stop, _) if state != State::OutOfService => self.fail(Cause::Stopped),
            (Order::SetEmergency, Phase::Aligning(alignment)) => alignment.handle_emergency(&mut self.cx),
            (order @ (Order::SetEmergency | Order::ClearEmergency), Phase::OutOfService) => {
                self.emergency = order == Order::SetEmergency;
                self.cx.because(Reason::Emergency(self.emergency));
            }
            (Order::SetLocalOutage, _) if !self.local_outage => self.change_local_outage(true),
            (Order::ClearLocalOutage, _) if self.local_outage => self.change_local_outage(false),
            (Order::Congest, Phase::InService | Phase::Outage { .. }) if !self.congested => {
                self.congested = true;
                self.signal_busy();
            }
            (Order::Decongest, _) if self.congested => {
                (self.congested, self.held_bsn) = (false, None);
                self.owed = None;
                self.cx.stop(Timer::T5);
                self.cx.because(Reason::CongestionOver);
            }
            // After a failure, level 3 gets these back by retrieval. A new start drops them.
            (Order::Transmit(message), _) => self.transmission.push(message),
            _ => self.cx.because(Reason::OrderIgnored { state }),
        }
    }

    /// Takes what the line brought. Every unit counts, even a repeat, since the error rate monitor leaks by units: see
    /// [`Self::handle_repeats`].
    pub fn handle_reception(&mut self, now: Time, reception: Reception) {
        self.cx.now = now;
        let counts = self.is_monitoring();
        match reception {
            Reception::Unit(unit) => {
                if std::mem::take(&mut self.octet_counting) && counts {
                    self.cx.because(Reason::CountingEnded { errors: self.errors() });
                }
                self.handle_repeats(1);
                let fresh = self.last_received.as_ref() != Some(&unit);
                self.handle_unit(&unit, fresh);
                self.last_received = Some(unit);
            }
            Reception::Error(error) if counts => {
                let is_resting = matches!(&self.phase, Phase::Aligning(it) if it.is_between_periods());
                self.cx.because(Reason::BadUnit { error, errors: if is_resting { 0 } else { self.errors() + 1 } });
                self.handle_error();
                self.handle_repeats(1);
            }
            Reception::CountingStarted(cause) => {
                self.octet_counting = true;
                if counts {
                    self.cx.because(Reason::CountingStarted(cause));
                }
            }
            Reception::SixteenOctets => self.handle_error(),
            Reception::Error(_) | Reception::IdleFlag => {}
        }
    }

    /// Counts units that are known to change nothing else, such as steady fill.
    pub fn handle_repeats(&mut self, units: u64) {
        if self.state().is_proved() {
            self.monitor.handle_units(units, &self.cx.config);
        }
    }

    /// Acts on every timer that is due by `now`, the earliest first. A call before then does nothing.
    pub fn handle_timeout(&mut self, now: Time) {
        self.cx.now = now;
        while let Some(timer) = self.cx.poll_expired() {
            match &mut self.phase {
                Phase::Aligning(_) if timer == Timer::T6 => {}
                Phase::Aligning(alignment) => {
                    let outcome = alignment.handle_expiry(timer, &mut self.cx);
                    self.conclude_alignment(outcome);
                }
                Phase::Proved | Phase::Outage { .. } if timer == Timer::T6 => {}
                _ if timer == Timer::T5 => self.signal_busy(),
                _ => self.fail(Cause::Expired(timer)),
            }
        }
    }

    /// Gives level 3 the messages of a link that is no longer carrying them. `accepted` is the
    /// last FSN that the far end says it accepted.
    pub fn retrieve(&mut self, accepted: Option<Fsn>) -> Retrieved {
        self.transmission.retrieve(accepted)
    }

    /// The next unit for the line. There is always one, unless the power is off.
    pub fn poll_transmit(&mut self, now: Time) -> Option<SignalUnit> {
        self.cx.now = now;
        let previous = self.last_msu_sent.take();
        let kind = match (&self.phase, self.owed.take()) {
            (Phase::PowerOff, _) => return None,
            (_, Some(owed)) => owed,
            (Phase::OutOfService, _) => Kind::Sios,
            (Phase::Aligning(alignment), _) => alignment.status(),
            (Phase::Proved | Phase::Outage { .. }, _) if self.local_outage => Kind::Sipo,
            (Phase::Proved | Phase::Outage { .. }, _) => Kind::Fisu,
            (Phase::InService, _) => match self.transmission.poll_message(previous, &mut self.cx) {
                Some((fsn, message)) => {
                    self.last_msu_sent = Some(fsn);
                    let sequence = Sequence { fsn, ..self.sequence() };
                    return Some(SignalUnit { sequence, body: Body::Message(message) });
                }
                None => Kind::Fisu,
            },
        };
        let body = match Body::of(kind) {
            Body::Status { code, .. } => Body::Status { code, wide: self.cx.config.status_octets > 1 },
            fill => fill,
        };
        Some(SignalUnit { sequence: self.sequence(), body })
    }

    /// The oldest first. Outputs pile up until they are polled.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.cx.outputs.pop_front()
    }

    fn start(&mut self) {
        self.transmission = TransmissionControl::default();
        self.reception = ReceptionControl::default();
        self.owed = self.cx.config.always_sio.then_some(Kind::Sio);
        self.phase = Phase::Aligning(InitialAlignment::start(std::mem::take(&mut self.emergency), &mut self.cx));
        let is_heard = |unit: &SignalUnit| unit.kind() == Kind::Sio && !self.octet_counting;
        if let Some(unit) = self.last_received.clone().filter(|unit| self.owed.is_none() && is_heard(unit)) {
            self.handle_unit(&unit, false);
        }
    }

    fn handle_unit(&mut self, unit: &SignalUnit, fresh: bool) {
        let (kind, state) = (unit.kind(), self.state());
        if kind == Kind::Sib && self.cx.config.t6_on_any_sib && self.is_monitoring() {
            self.cx.keep_running(Timer::T6, self.cx.config.t6);
        }
        match (&mut self.phase, kind) {
            (Phase::PowerOff, _) | (Phase::OutOfService, Kind::Sios) | (Phase::Proved, Kind::Sin | Kind::Sie) => {}
            (Phase::Aligning(alignment), _) => {
                let outcome = alignment.handle_unit(kind, fresh, &mut self.cx);
                self.conclude_alignment(outcome);
            }
            (_, Kind::Sio | Kind::Sin | Kind::Sie | Kind::Sios) if state.is_proved() => {
                self.fail(Cause::Received(kind));
            }
            (_, Kind::Fisu | Kind::Msu) if state.is_proved() => self.handle_numbered(unit, fresh),
            (_, Kind::Sipo) if state.is_proved() => self.handle_remote_outage(),
            (Phase::InService, Kind::Sib) => self.transmission.handle_busy(fresh, &mut self.cx),
            _ if fresh => self.cx.because(Reason::UnitIgnored { kind, state }),
            _ => {}
        }
    }

    /// A FISU or an MSU on a proved link.
    fn handle_numbered(&mut self, unit: &SignalUnit, fresh: bool) {
        let (kind, Sequence { bsn, bib, .. }) = (unit.kind(), unit.sequence);
        let why = match self.reception.screen(unit, &self.transmission, &self.cx) {
            Screened::LinkFailure(cause) => return self.fail(cause),
            Screened::Discarded(why) => return self.cx.because(Reason::Discarded { kind, why }),
            screened => {
                self.transmission.handle_acknowledgement(bsn, bib, &mut self.cx);
                self.handle_far_end_ready(kind);
                let refusal = match screened {
                    Screened::Stale => Some(Discard::BeforeRetransmission),
                    _ if self.local_outage => Some(Discard::Outage),
                    _ if self.congested && self.cx.config.accept_when_busy && self.reception.is_next(unit) => {
                        self.held_bsn.get_or_insert(self.reception.accepted());
                        None
                    }
                    _ if self.congested => Some(Discard::Congestion),
                    _ => None,
                };
                match refusal {
                    Some(why) => (kind == Kind::Msu).then_some(why),
                    None => self.reception.handle_sequence(unit, self.congested, &mut self.cx).err(),
                }
            }
        };
        if let Some(why) = why.filter(|_| fresh) {
            self.cx.because(Reason::Discarded { kind, why });
        }
    }

    /// A valid FISU or MSU shows that the far end has proved the link and has no outage.
    fn handle_far_end_ready(&mut self, kind: Kind) {
        let cause = Cause::Received(kind);
        match self.phase {
            Phase::Proved => {
                self.cx.stop(Timer::T1);
                let outage = Phase::Outage { remote: false, since: self.cx.now };
                self.enter(if self.local_outage { outage } else { Phase::InService }, cause);
                self.cx.indicate(Indication::InService);
            }
            Phase::Outage { remote: true, since } => {
                self.phase = Phase::Outage { remote: false, since };
                self.cx.because(Reason::RemoteOutage(false));
                self.end_outage_if_over(cause);
                self.cx.indicate(Indication::RemoteRecovered);
            }
            _ => {}
        }
    }

    fn handle_remote_outage(&mut self) {
        match self.phase {
            Phase::Outage { remote: true, .. } => return,
            Phase::Outage { since, .. } => {
                self.phase = Phase::Outage { remote: true, since };
                self.cx.because(Reason::RemoteOutage(true));
            }
            _ => self.begin_outage(true, Cause::Received(Kind::Sipo)),
        }
        self.cx.indicate(Indication::RemoteOutage);
    }

    fn change_local_outage(&mut self, outage: bool) {
        self.local_outage = outage;
        let cause = Cause::LocalOutage(outage);
        match self.phase {
            Phase::InService => self.begin_outage(false, cause),
            Phase::Proved => self.enter(Phase::Proved, cause),
            _ => {
                self.cx.because(Reason::LocalOutage(outage));
                self.end_outage_if_over(cause);
            }
        }
    }

    fn begin_outage(&mut self, remote: bool, cause: Cause) {
        for timer in [Timer::T1, Timer::T6, Timer::T7] {
            self.cx.stop(timer);
        }
        self.enter(Phase::Outage { remote, since: self.cx.now }, cause);
    }

    /// Q.703 §8: after a long outage the old messages are flushed, after a short one they go on.
    fn end_outage_if_over(&mut self, cause: Cause) {
        let (Phase::Outage { remote: false, since }, false) = (&self.phase, self.local_outage) else { return };
        let lasted = self.cx.now - *since;
        self.enter(Phase::InService, cause);
        if lasted >= self.cx.config.flush_after {
            let messages = self.transmission.flush() as u64;
            if messages > 0 {
                self.cx.because(Reason::Flushed { messages, next: self.transmission.last_fsn().plus(1) });
            }
        }
        self.transmission.resume(&mut self.cx);
    }

    fn signal_busy(&mut self) {
        if matches!(self.phase, Phase::InService) {
            self.owed = Some(Kind::Sib);
            self.cx.because(Reason::Busy);
        }
        self.cx.start(Timer::T5, self.cx.config.t5);
    }

    fn handle_error(&mut self) {
        if let Phase::Aligning(alignment) = &mut self.phase {
            let outcome = alignment.handle_error(&mut self.cx);
            self.conclude_alignment(outcome);
        } else if self.state().is_proved() && self.monitor.handle_error(&self.cx.config) {
            self.fail(Cause::ErrorRate);
        }
    }

    fn conclude_alignment(&mut self, outcome: Option<Outcome>) {
        match outcome {
            Some(Outcome::Complete) => {
                self.monitor = SignalUnitMonitor::default();
                self.enter(Phase::Proved, Cause::Expired(Timer::T4));
                self.cx.start(Timer::T1, self.cx.config.t1);
            }
            Some(Outcome::NotPossible(cause)) => self.fail(cause),
            None => {}
        }
    }

    fn fail(&mut self, cause: Cause) {
        for timer in Timer::ALL {
            self.cx.stop(timer);
        }
        (self.congested, self.held_bsn) = (false, None);
        self.owed = None;
        self.enter(Phase::OutOfService, cause);
        if cause != Cause::Stopped {
            self.cx.indicate(Indication::OutOfService(cause));
        }
    }

    fn enter(&mut self, phase: Phase, cause: Cause) {
        self.phase = phase;
        self.cx.because(Reason::Entered { state: self.state(), cause });
    }
}
