//! One level 2 terminal against a scripted far end. Limits and thresholds are those of Q.703 for 64 kbit/s.

use std::ops::RangeInclusive;

use ss7lab_stack::mtp2::{Cause, Config, Correction, Indication, Order, Output, Reception, State, Terminal, Timer};
use ss7lab_wire::Octets;
use ss7lab_wire::hdlc::{FrameError, LossOfAlignment};
use ss7lab_wire::mtp2::{Body, Fsn, Kind, Sequence, SignalUnit};
use ss7lab_wire::time::{Duration, Time};

struct Link {
    terminal: Terminal,
    now: Time,
    /// What the far end puts in its next unit.
    far: Sequence,
}

fn message(mark: u8) -> Octets {
    [8, mark, 0].into()
}

impl Link {
    fn started(config: Config) -> Self {
        let mut link = Self { terminal: Terminal::new(config), now: Time::START, far: Sequence::INITIAL };
        link.order(Order::PowerOn);
        link.order(Order::Start);
        assert_eq!(link.sends(), Kind::Sio);
        link
    }

    fn proving(config: Config) -> Self {
        let mut link = Self::started(config);
        link.receive(Kind::Sio);
        link.receive(Kind::Sin);
        link
    }

    fn in_service(config: Config) -> Self {
        let mut link = Self::proving(config);
        link.expire();
        link.receive(Kind::Fisu);
        assert_eq!(link.indications(), [Indication::InService]);
        link
    }

    fn order(&mut self, order: Order) {
        self.terminal.handle_order(self.now, order);
    }

    fn receive(&mut self, kind: Kind) {
        let unit = SignalUnit { sequence: self.far, body: Body::of(kind) };
        self.terminal.handle_reception(self.now, Reception::Unit(unit));
    }

    /// The message is marked with its FSN.
    fn receive_msu(&mut self, fsn: u8) {
        self.far.fsn = Fsn::new(fsn.into());
        let unit = SignalUnit { sequence: self.far, body: Body::Message(message(fsn)) };
        self.terminal.handle_reception(self.now, Reception::Unit(unit));
    }

    fn receive_errors(&mut self, count: usize) {
        for _ in 0..count {
            self.terminal.handle_reception(self.now, Reception::Error(FrameError::BadFcs.into()));
        }
    }

    fn next_unit(&mut self) -> SignalUnit {
        self.terminal.poll_transmit(self.now).expect("a terminal with power always sends")
    }

    fn sends(&mut self) -> Kind {
        self.next_unit().kind()
    }

    /// The FSN and the FIB of each MSU among the next `units`, whose messages must be marked with their FSNs.
    fn sends_msus(&mut self, units: usize) -> Vec<(u64, bool)> {
        let msus = (0..units).map(|_| self.next_unit()).filter(|unit| unit.kind() == Kind::Msu);
        msus.inspect(|unit| assert_eq!(unit.body, Body::Message(message(unit.sequence.fsn.get() as u8))))
            .map(|unit| (unit.sequence.fsn.get(), unit.sequence.fib))
            .collect()
    }

    fn queue(&mut self, marks: std::ops::Range<u8>) {
        marks.for_each(|mark| self.order(Order::Transmit(message(mark))));
    }

    fn pass(&mut self, time: Duration) {
        self.now += time;
        self.terminal.handle_timeout(self.now);
    }

    /// Waits for the next timer, and returns how many milliseconds that took.
    fn expire(&mut self) -> u64 {
        let wait = self.terminal.next_deadline() - self.now;
        self.pass(wait);
        wait.periods(Duration::from_millis(1))
    }

    fn indications(&mut self) -> Vec<Indication> {
        let outputs = std::iter::from_fn(|| self.terminal.poll_output());
        outputs.filter_map(|output| if let Output::Indication(it) = output { Some(it) } else { None }).collect()
    }

    #[track_caller]
    fn assert_failed(&mut self, cause: Cause) {
        assert_eq!(self.indications(), [Indication::OutOfService(cause)]);
        assert_eq!((self.sends(), self.terminal.next_deadline()), (Kind::Sios, Time::NEVER));
    }

    #[track_caller]
    fn assert_fails_on(&mut self, timer: Timer, millis: RangeInclusive<u64>) {
        let waited = self.expire();
        assert!(millis.contains(&waited), "{timer:?} took {waited} ms");
        self.assert_failed(Cause::Expired(timer));
    }
}

/// §7.3, with T4n of §12.3.
#[test]
fn alignment_goes_through_each_state() {
    let mut link = Link::started(Config::default());
    link.receive(Kind::Sios);
    assert_eq!((link.terminal.state(), link.sends()), (State::NotAligned, Kind::Sio));
    link.receive(Kind::Sio);
    assert_eq!((link.terminal.state(), link.sends()), (State::Aligned, Kind::Sin));
    link.receive(Kind::Sin);
    assert_eq!((link.terminal.state(), link.sends()), (State::Proving, Kind::Sin));
    assert!((7500..=9500).contains(&link.expire()));

    let ready = SignalUnit { sequence: Sequence::INITIAL, body: Body::Fill };
    assert_eq!((link.terminal.state(), link.next_unit(), link.indications()), (State::AlignedReady, ready, vec![]));
    link.receive(Kind::Fisu);
    assert_eq!((link.indications(), link.terminal.next_deadline()), (vec![Indication::InService], Time::NEVER));
}

/// §7.2: the end that only hears SIE goes on sending SIN.
#[test]
fn an_emergency_at_either_end_shortens_proving() {
    let mut near = Link::proving(Config::default());
    near.order(Order::SetEmergency);
    let mut far = Link::proving(Config::default());
    far.receive(Kind::Sie);
    for (mut link, status) in [(near, Kind::Sie), (far, Kind::Sin)] {
        assert_eq!(link.sends(), status);
        assert!((400..=600).contains(&link.expire()));
        assert_eq!(link.terminal.state(), State::AlignedReady);
    }
}

/// §12.3.
#[test]
fn each_stage_of_alignment_has_its_timer() {
    Link::started(Config::default()).assert_fails_on(Timer::T2, 5000..=150_000);

    let mut link = Link::started(Config::default());
    link.receive(Kind::Sio);
    link.assert_fails_on(Timer::T3, 1000..=1500);

    let mut link = Link::proving(Config::default());
    link.expire();
    link.assert_fails_on(Timer::T1, 40_000..=50_000);
}

/// §10.3: Tin is 4, and Tie is 1.
#[test]
fn errors_at_the_threshold_make_proving_begin_again() {
    for (status, errors, state) in
        [(Kind::Sin, 3, State::AlignedReady), (Kind::Sin, 4, State::Proving), (Kind::Sie, 1, State::Proving)]
    {
        let mut link = Link::proving(Config::default());
        link.receive(status);
        link.receive_errors(errors);
        link.expire();
        assert_eq!(link.terminal.state(), state, "{errors} errors after {status}");
    }
}

/// §10.3: M is 5.
#[test]
fn the_fifth_spoilt_proving_period_is_the_last() {
    let mut link = Link::proving(Config::default());
    for _ in 0..4 {
        link.receive_errors(4);
        link.receive(Kind::Sin);
    }
    assert_eq!(link.terminal.state(), State::Proving);
    link.receive_errors(4);
    link.assert_failed(Cause::ProvingFailed);
}

/// §10.2: T is 64, and D is 256.
#[test]
fn the_error_rate_monitor_fails_at_64_and_forgets_one_in_256_units() {
    // The FISU that brought the link into service was the first unit, and bad units count too.
    for (good_units, errors_to_fail) in [(191, 1), (192, 2)] {
        let mut link = Link::in_service(Config::default());
        link.receive_errors(63);
        (0..good_units).for_each(|_| link.receive(Kind::Fisu));
        link.receive_errors(errors_to_fail - 1);
        assert_eq!(link.terminal.state(), State::InService);
        link.receive_errors(1);
        link.assert_failed(Cause::ErrorRate);
    }
}

/// §10.2: a dead line fails in 64 counts of 16 octets, which is 128 ms.
#[test]
fn octet_counting_counts_as_errors() {
    let mut link = Link::in_service(Config::default());
    link.terminal.handle_reception(link.now, Reception::CountingStarted(LossOfAlignment::SevenOnes));
    for _ in 0..64 {
        assert_eq!(link.terminal.state(), State::InService);
        link.terminal.handle_reception(link.now, Reception::SixteenOctets);
    }
    link.assert_failed(Cause::ErrorRate);
}

/// §5.3.
#[test]
fn a_negative_acknowledgement_brings_back_what_follows_its_bsn() {
    let mut link = Link::in_service(Config::default());
    link.queue(0..3);
    assert_eq!(link.sends_msus(5), [(0, true), (1, true), (2, true)]);
    link.queue(3..4);
    (link.far.bsn, link.far.bib) = (Fsn::new(0), false);
    link.receive(Kind::Fisu);
    assert_eq!(link.sends_msus(5), [(1, false), (2, false), (3, false)]);

    link.far.bsn = Fsn::new(3);
    link.receive(Kind::Fisu);
    assert_eq!((link.terminal.outstanding(), link.terminal.next_deadline()), (0, Time::NEVER));
}

/// §5.2.
#[test]
fn a_gap_is_asked_for_once_and_each_message_is_delivered_once() {
    let mut link = Link::in_service(Config::default());
    [0, 0, 2, 3].into_iter().for_each(|fsn| link.receive_msu(fsn));
    let Sequence { bsn, bib, .. } = link.next_unit().sequence;
    assert_eq!((bsn.get(), bib), (0, false));

    link.far.fib = false;
    (1..4).for_each(|fsn| link.receive_msu(fsn));
    assert_eq!(link.indications(), [0, 1, 2, 3].map(|mark| Indication::Message(message(mark))));
    assert_eq!(link.next_unit().sequence.bsn.get(), 3);
}

/// §5.2: seven bits can tell apart no more.
#[test]
fn no_more_than_127_messages_await_acknowledgement() {
    let mut link = Link::in_service(Config::default());
    link.queue(0..128);
    assert_eq!(link.sends_msus(200).len(), 127);
    link.far.bsn = Fsn::new(0);
    link.receive(Kind::Fisu);
    assert_eq!(link.sends_msus(2), [(127, true)]);
}

/// §5.3.
#[test]
fn two_abnormal_bsns_in_three_units_fail_the_link() {
    let after = |bsns: &[u64]| {
        let mut link = Link::in_service(Config::default());
        for &bsn in bsns {
            link.far.bsn = Fsn::new(bsn);
            link.receive(Kind::Fisu);
        }
        link.terminal.state()
    };
    assert_eq!(after(&[9, 127, 127, 9]), State::InService);
    assert_eq!([after(&[9, 127, 9]), after(&[9, 9])], [State::OutOfService; 2]);
}

/// §5.3, and Q.704 §5.4.
#[test]
fn a_message_that_is_never_acknowledged_fails_the_link_and_can_be_retrieved() {
    let mut link = Link::in_service(Config::default());
    link.queue(0..3);
    link.sends_msus(2);
    link.assert_fails_on(Timer::T7, 500..=2000);
    let retrieved = link.terminal.retrieve(Some(Fsn::new(0)));
    assert_eq!((retrieved.unaccepted, retrieved.never_sent), (Some(vec![message(1)]), vec![message(2)]));
}

/// §6: new messages go first, and the rest of the time repeats those not yet acknowledged.
#[test]
fn preventive_cyclic_retransmission_repeats_unasked() {
    let mut link = Link::in_service(Config { correction: Correction::Pcr, ..Config::default() });
    let numbers = |link: &mut Link, units| Vec::from_iter(link.sends_msus(units).into_iter().map(|(fsn, _)| fsn));
    link.queue(0..2);
    assert_eq!(numbers(&mut link, 6), [0, 1, 0, 1, 0, 1]);
    link.queue(2..3);
    assert_eq!(numbers(&mut link, 1), [2]);
    link.far.bsn = Fsn::new(1);
    link.receive(Kind::Fisu);
    assert_eq!(numbers(&mut link, 2), [2, 2]);
}

/// §9.3: each SIB restarts T7, but T6 runs from the first.
#[test]
fn a_busy_far_end_is_given_t6_in_all() {
    let mut link = Link::in_service(Config::default());
    link.queue(0..1);
    link.sends_msus(1);
    let sibs = (0..100).take_while(|_| {
        link.receive(Kind::Sib);
        link.pass(Duration::from_millis(100));
        link.terminal.state() == State::InService
    });
    assert!((30..60).contains(&sibs.count()));
    link.assert_failed(Cause::Expired(Timer::T6));
}

/// §9.3.
#[test]
fn a_congested_end_sends_sib_every_t5_and_acknowledges_nothing() {
    let mut link = Link::in_service(Config::default());
    link.order(Order::Congest);
    link.receive_msu(0);
    assert_eq!([link.sends(), link.sends()], [Kind::Sib, Kind::Fisu]);
    assert!((80..=120).contains(&link.expire()));
    assert_eq!(link.next_unit(), SignalUnit { sequence: Sequence::INITIAL, body: Body::of(Kind::Sib) });
}

/// §8.
#[test]
fn a_remote_processor_outage_holds_messages_back() {
    let mut link = Link::in_service(Config::default());
    link.receive(Kind::Sipo);
    link.queue(0..1);
    assert_eq!((link.indications(), link.sends()), (vec![Indication::RemoteOutage], Kind::Fisu));
    link.receive(Kind::Fisu);
    assert_eq!((link.indications(), link.sends()), (vec![Indication::RemoteRecovered], Kind::Msu));
}
