//! The timers and thresholds of level 3.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Duration;

use super::{Edition, Emergency, LinkId, ManagementLink, Sharing, TestPattern};
use crate::timer::TimerName;

/// Q.704 §16.8, with the restart timers of both editions, and Q.707 §5.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timer {
    /// Time-controlled changeover.
    T1(LinkId),
    /// Waiting for a changeover acknowledgement.
    T2(LinkId),
    /// Time-controlled diversion of the traffic for a destination.
    T3(PointCode),
    /// Waiting for the changeback acknowledgement with this code, about this link.
    T4(LinkId, u8),
    /// The same, after the second declaration.
    T5(LinkId, u8),
    /// Controlled rerouting of the traffic for a destination.
    T6(PointCode),
    /// No TFP for this destination goes in answer to a message.
    T8(PointCode),
    /// Between route set tests for a destination, sent to an adjacent point.
    T10(PointCode, PointCode),
    /// Waiting for an uninhibit acknowledgement.
    T12(LinkId),
    /// Waiting for the far end to uninhibit.
    T13(LinkId),
    /// Waiting for an inhibit acknowledgement.
    T14(LinkId),
    /// Before a failed link is aligned again.
    T17(LinkId),
    /// A restarting STP waits for its links.
    T18,
    /// 1988: a restarting STP waits for its neighbours' TRAs.
    T19,
    /// 1996: a TRA from this point is not answered, since it may be the answer to ours.
    T19After(PointCode),
    /// 1988: a restarting STP tells its neighbours what it cannot reach.
    T20,
    /// 1996: the whole of a point's own restart.
    T20Overall,
    /// Waiting for the TRA of an adjacent point or, at a restarting SP, of any.
    T21(Option<PointCode>),
    /// Between local inhibit tests.
    T22(LinkId),
    /// Between remote inhibit tests.
    T23(LinkId),
    /// Q.707 T1: waiting for a link test acknowledgement.
    TestAnswer(LinkId),
    /// Q.707 T2: between link tests.
    TestInterval(LinkId),
    /// A TRA has been sent to this point, so one from it needs no answer.
    TraGuard(PointCode),
}

/// What a timer is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The point itself, as in its own restart.
    Whole,
    Link(LinkId),
    /// A destination, or an adjacent point.
    Point(PointCode),
}

impl Timer {
    /// For T10, which has two points, it is the destination.
    pub fn subject(self) -> Subject {
        use Timer::*;
        match self {
            T1(link)
            | T2(link)
            | T4(link, _)
            | T5(link, _)
            | T12(link)
            | T13(link)
            | T14(link)
            | T17(link)
            | T22(link)
            | T23(link)
            | TestAnswer(link)
            | TestInterval(link) => Subject::Link(link),
            T3(point)
            | T6(point)
            | T8(point)
            | T10(point, _)
            | T19After(point)
            | T21(Some(point))
            | TraGuard(point) => Subject::Point(point),
            T18 | T19 | T20 | T20Overall | T21(None) => Subject::Whole,
        }
    }

    /// Tells apart the timers of one name and one link.
    pub fn instance(self) -> u32 {
        match (self, self.subject()) {
            (Self::T4(_, code) | Self::T5(_, code), _) => code.into(),
            (Self::T10(destination, adjacent), _) => u32::from(destination.0) << 16 | u32::from(adjacent.0),
            (_, Subject::Point(point)) => u32::from(point.0) + 1,
            _ => 0,
        }
    }

    /// As the ladder and the panel show it. The two editions' T19 have one name, and so have their T20.
    pub fn name(self) -> TimerName {
        let (name, help) = match self {
            Self::T1(_) => ("T1", "timed changeover"),
            Self::T2(_) => ("T2", "changeover answer"),
            Self::T3(_) => ("T3", "timed diversion"),
            Self::T4(..) => ("T4", "changeback answer"),
            Self::T5(..) => ("T5", "second changeback answer"),
            Self::T6(_) => ("T6", "controlled rerouting"),
            Self::T8(_) => ("T8", "no more TFPs"),
            Self::T10(..) => ("T10", "next route test"),
            Self::T12(_) => ("T12", "uninhibit answer"),
            Self::T13(_) => ("T13", "forced uninhibit"),
            Self::T14(_) => ("T14", "inhibit answer"),
            Self::T17(_) => ("T17", "before aligning again"),
            Self::T18 => ("T18", "links to come up"),
            Self::T19 => ("T19", "neighbours' TRAs"),
            Self::T20 => ("T20", "telling neighbours"),
            Self::T19After(_) => ("T19", "no answer to a TRA"),
            Self::T20Overall => ("T20", "whole restart"),
            Self::T21(_) => ("T21", "restart allowed"),
            Self::T22(_) => ("T22", "next local inhibit test"),
            Self::T23(_) => ("T23", "next remote inhibit test"),
            Self::TestAnswer(_) => ("SLT-T1", "link test answer"),
            Self::TestInterval(_) => ("SLT-T2", "next link test"),
            Self::TraGuard(_) => ("TRA-guard", "TRA just sent"),
        };
        TimerName { name, help, layer: 3 }
    }

    /// Whether it runs all the time on a healthy network, or belongs to no Recommendation.
    pub fn is_routine(self) -> bool {
        matches!(self, Self::TestInterval(_) | Self::TraGuard(_))
    }
}

/// The settings of one point. [`Timer`] says what each of `t1` to `t23` times, and Q.704 §16.8 gives their ranges.
///
/// Nothing here is checked against those ranges, so that a test can run a point that breaks them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// Whether the point relays messages that are not for it.
    pub stp: bool,
    /// From 0 to 3 (Q.704 §14.2). A message with any other than this is discarded.
    pub network_indicator: u64,
    /// [`Config::set_edition`] gives it its timers too.
    pub edition: Edition,
    pub t1: Duration,
    pub t2: Duration,
    pub t3: Duration,
    pub t4: Duration,
    pub t5: Duration,
    pub t6: Duration,
    pub t8: Duration,
    pub t10: Duration,
    pub t12: Duration,
    pub t13: Duration,
    pub t14: Duration,
    pub t17: Duration,
    pub t18: Duration,
    pub t19: Duration,
    pub t20: Duration,
    pub t21: Duration,
    pub t22: Duration,
    pub t23: Duration,
    /// T1 of Q.707.
    pub test_answer: Duration,
    /// T2 of Q.707.
    pub test_interval: Duration,
    /// Whether a link is tested again while it is in service.
    pub test_periodic: bool,
    /// From the test on activation to the first periodic one, if that is less than the interval and not zero.
    pub test_phase: Duration,
    pub test_pattern: TestPattern,
    /// In octets.
    pub test_length: u64,
    /// 1988: after a TRA has gone to a point, how long one from there is taken for the answer.
    pub tra_guard: Duration,
    /// 1988: whether a restarting STP stops T20 as soon as its TFPs have gone.
    pub prompt_tra: bool,
    /// 1996: whether a restart ends early only when every adjacent point has sent TRA.
    pub awaits_every_tra: bool,
    pub sharing: Sharing,
    /// Whether routes of one priority share the load. Otherwise each is an alternative to those before it.
    pub linkset_sharing: bool,
    pub management_link: ManagementLink,
    pub emergency: Emergency,
    /// The first changeback code, and what is added for each declaration.
    pub changeback_code: u64,
    pub changeback_step: u64,
    /// Whether an ECO for a link in service is answered with ECA, as Q.782 test 3.21 prints it.
    pub eca_for_eco: bool,
    /// The MSUs waiting on a link at which congestion begins, and ends.
    pub congestion_onset: u64,
    pub congestion_abatement: u64,
    /// A congested link warns the sender of one message in so many.
    pub congestion_warning: u64,
    /// The most messages that a link, or one SLS being diverted, may have waiting.
    pub queue_limit: u64,
    /// Whether a route message with spare bits set, or with a link code, is discarded.
    pub strict: bool,
    /// Objectives of Q.706, which only test cards read: from a failure to its COO, from a COO to
    /// its answer, and through an STP.
    pub failure_response: Duration,
    pub changeover_answer: Duration,
    pub transfer_time: Duration,
}

impl Default for Config {
    fn default() -> Self {
        let (millis, seconds) = (Duration::from_millis, Duration::from_secs);
        let [t19, t20, t21] = restart_timers(Edition::default());
        Self {
            stp: false,
            network_indicator: 0,
            edition: Edition::default(),
            t1: seconds(1),
            t2: millis(1400),
            t3: millis(800),
            t4: millis(800),
            t5: millis(800),
            t6: millis(800),
            t8: seconds(1),
            t10: seconds(45),
            t12: millis(1200),
            t13: millis(1200),
            t14: millis(2500),
            t17: seconds(1),
            t18: seconds(20),
            t19,
            t20,
            t21,
            t22: seconds(240),
            t23: seconds(240),
            test_answer: seconds(8),
            test_interval: seconds(60),
            test_periodic: true,
            test_phase: Duration::ZERO,
            test_pattern: TestPattern::default(),
            test_length: 4,
            tra_guard: seconds(10),
            prompt_tra: false,
            awaits_every_tra: false,
            sharing: Sharing::default(),
            linkset_sharing: true,
            management_link: ManagementLink::default(),
            emergency: Emergency::default(),
            changeback_code: 1,
            changeback_step: 1,
            eca_for_eco: false,
            congestion_onset: 128,
            congestion_abatement: 64,
            congestion_warning: 8,
            queue_limit: 4096,
            strict: true,
            failure_response: millis(500),
            changeover_answer: millis(300),
            transfer_time: millis(40),
        }
    }
}

/// T19, T20 and T21.
fn restart_timers(edition: Edition) -> [Duration; 3] {
    match edition {
        Edition::Y1988 => [4, 4, 30],
        Edition::Y1996 => [68, 60, 64],
    }
    .map(Duration::from_secs)
}

impl Config {
    /// The restart timers mean other things in another edition, so a change gives them that edition's defaults.
    pub fn set_edition(&mut self, edition: Edition) {
        if std::mem::replace(&mut self.edition, edition) != edition {
            [self.t19, self.t20, self.t21] = restart_timers(edition);
        }
    }

    /// What the timer runs for. Only the first [`Timer::TestInterval`] of a link can be shorter, by `test_phase`.
    pub fn duration(&self, timer: Timer) -> Duration {
        match timer {
            Timer::T1(_) => self.t1,
            Timer::T2(_) => self.t2,
            Timer::T3(_) => self.t3,
            Timer::T4(..) => self.t4,
            Timer::T5(..) => self.t5,
            Timer::T6(_) => self.t6,
            Timer::T8(_) => self.t8,
            Timer::T10(..) => self.t10,
            Timer::T12(_) => self.t12,
            Timer::T13(_) => self.t13,
            Timer::T14(_) => self.t14,
            Timer::T17(_) => self.t17,
            Timer::T18 => self.t18,
            Timer::T19 | Timer::T19After(_) => self.t19,
            Timer::T20 | Timer::T20Overall => self.t20,
            Timer::T21(_) => self.t21,
            Timer::T22(_) => self.t22,
            Timer::T23(_) => self.t23,
            Timer::TestAnswer(_) => self.test_answer,
            Timer::TestInterval(_) => self.test_interval,
            Timer::TraGuard(_) => self.tra_guard,
        }
    }
}
