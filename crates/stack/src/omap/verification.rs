//! What the two routing tests share: sending on, awaiting every acknowledgement, and summing up.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Fault, Faults, Key, Kind, MOST_CROSSED, Message, Values};
use ss7lab_wire::time::Duration;

use super::{Call, Output, Purpose, Reason, Report, Timer, Work};

/// A point that has this many tests under way refuses more, for local conditions.
const MOST_TESTS: usize = 256;

/// One point's part in one test.
#[derive(Clone, Debug)]
pub(super) struct Test {
    /// The test message, as it came or as it would have.
    pub request: Message,
    /// `None` at the initiator.
    pub caller: Option<Call>,
    faults: Faults,
    /// Some route has worked.
    has_success: bool,
    /// Some fault has not been reported to the initiator.
    has_untraced: bool,
}

impl Test {
    pub(super) fn new(kind: Kind, values: Values, caller: Option<Call>) -> Self {
        let request = Message { kind, values };
        Self { request, caller, faults: Faults::default(), has_success: false, has_untraced: false }
    }

    pub(super) fn initiator(&self) -> PointCode {
        self.request.values.point(Key::Initiator).unwrap_or_default()
    }

    pub(super) fn crossed(&self) -> Vec<PointCode> {
        self.request.values.points(Key::Crossed).unwrap_or_default()
    }

    pub(super) fn threshold(&self) -> u64 {
        self.request.values.number(Key::Threshold).unwrap_or_default().min(MOST_CROSSED)
    }

    fn is_traced(&self) -> bool {
        self.request.values.flag(Key::Trace) == Some(true)
    }

    fn of<T>(&self, mtp: T, sccp: T) -> T {
        if self.request.kind == Kind::Mrvt { mtp } else { sccp }
    }

    /// The destination or the title.
    fn subject(&self) -> Values {
        let key = self.of(Key::Dest, Key::Title);
        Values::default().with_any(key, self.request.values.get(key).cloned())
    }

    /// A fault that the initiator is not told of from here.
    pub(super) fn fail_untraced(&mut self, fault: Fault) {
        (self.faults, self.has_untraced) = (self.faults.with(fault), true);
    }

    pub(super) fn succeed(&mut self) {
        self.has_success = true;
    }
}

impl Work<'_> {
    /// `None` if the same test is already under way from here, which is then reported.
    pub(super) fn initiate(&mut self, kind: Kind, values: &Values) -> Option<Test> {
        let values = (values.clone().with(Key::Initiator, self.code).with(Key::Crossed, Vec::new()))
            .with(Key::Trace, values.flag(Key::Trace).unwrap_or(false))
            .with(Key::Threshold, values.number(Key::Threshold).unwrap_or(self.config.threshold));
        let test = Test::new(kind, values, None);
        if self.is_testing(&test.subject()) {
            self.because(Reason::AlreadyTesting);
            self.report(test.of(Report::MrvtDone, Report::SrvtDone), test.subject().with(Key::Result, "refused"));
            return None;
        }
        test.subject().0.into_iter().for_each(|(_, subject)| self.because(Reason::Begun { kind, subject }));
        Some(test)
    }

    pub(super) fn is_testing(&self, subject: &Values) -> bool {
        self.tests.values().any(|test| test.caller.is_none() && test.subject() == *subject)
    }

    /// Returns the test if it can go on. If not, it has been answered.
    pub(super) fn admit(&mut self, mut test: Test) -> Option<Test> {
        let knows_initiator = self.mtp3.knows(test.initiator());
        let fault = match self.is_busy || self.tests.len() >= MOST_TESTS {
            true => Fault::LocalConditions,
            false if knows_initiator => return Some(test),
            false => Fault::UnknownInitiator,
        };
        if knows_initiator {
            self.fail(&mut test, fault, Vec::new());
        } else {
            self.because(Reason::Found { fault, points: vec![test.initiator()] });
            test.fail_untraced(fault);
        }
        self.finish(test);
        None
    }

    /// A fault that is found here, with what the result message says of it.
    pub(super) fn fail(&mut self, test: &mut Test, fault: Fault, points: Vec<PointCode>) {
        self.because(Reason::Found { fault, points: points.clone() });
        test.faults = test.faults.with(fault);
        self.trace(test, fault.name(), points);
    }

    pub(super) fn stop_at(&mut self, mut test: Test, fault: Fault, points: Vec<PointCode>) {
        self.fail(&mut test, fault, points);
        self.finish(test);
    }

    /// The route ends here, as it should.
    pub(super) fn arrive(&mut self, test: &mut Test) {
        self.because(Reason::Reached { traced: test.is_traced() });
        test.succeed();
        if test.is_traced() {
            self.trace(test, "success", test.crossed());
        }
    }

    fn trace(&mut self, test: &Test, found: &'static str, points: Vec<PointCode>) {
        let values = test.subject().with(Key::Found, found).with(Key::Points, points);
        if test.initiator() == self.code {
            self.report(test.of(Report::MrvtTrace, Report::SrvtTrace), values.with(Key::From, self.code));
        } else {
            self.tell(test.initiator(), test.of(Kind::Mrvr, Kind::Srvr), values);
        }
    }

    /// Sends each point its message, and waits `guard` for all to answer.
    pub(super) fn send_on(&mut self, test: Test, messages: Vec<(PointCode, Values)>, guard: Duration) {
        if messages.is_empty() {
            return self.finish(test);
        }
        let (number, kind) = (self.new_number(), test.request.kind);
        self.because(Reason::Following { kind, to: messages.iter().map(|(to, _)| *to).collect(), guard });
        self.start(test.of(Timer::T1(number), Timer::T2(number)), guard);
        self.tests.insert(number, test);
        for (to, values) in messages {
            self.ask(to, Message { kind, values }, Purpose::Test(number), guard);
        }
    }

    /// §2.3.4.2.2 and §B.2.4.2.2
    pub(super) fn handle_acknowledgement(&mut self, number: u32, from: PointCode, reply: &Values) {
        let Some(mut test) = self.tests.remove(&number) else { return };
        let faults = reply.faults(Key::Faults).unwrap_or_default();
        test.has_success |= reply.word(Key::Result) != Some("failure");
        test.faults.0 |= faults.0;
        for found in faults.names().filter(|_| reply.flag(Key::TraceSent) != Some(true)) {
            if found == Fault::UnknownInitiator.name() {
                self.because(Reason::TracingFor { point: from });
                self.trace(&test, found, vec![from]);
            } else if test.of(false, test.is_traced()) {
                self.because(Reason::TracingFor { point: from });
                self.trace(&test, found, test.crossed());
            } else {
                test.has_untraced = true;
            }
        }
        if self.awaited(number).is_empty() {
            self.stop(test.of(Timer::T1(number), Timer::T2(number)));
            self.finish(test);
        } else {
            self.tests.insert(number, test);
        }
    }

    fn awaited(&self, number: u32) -> Vec<super::Query> {
        let of_test =
            self.queries.iter().filter(|(_, (_, purpose))| matches!(purpose, Purpose::Test(it) if *it == number));
        of_test.map(|(&query, _)| query).collect()
    }

    pub(super) fn handle_guard_expiry(&mut self, number: u32) {
        let mut silent = Vec::new();
        for query in self.awaited(number) {
            silent.extend(self.queries.remove(&query).map(|(point, _)| point));
            self.outputs.push_back(Output::Abandon(query));
        }
        if let Some(test) = self.tests.remove(&number) {
            self.stop_at(test, Fault::TimerExpired, silent);
        }
    }

    /// Answers whoever asked: the point before, or the staff.
    pub(super) fn finish(&mut self, test: Test) {
        let is_sound = test.faults == Faults::default();
        let result = match (is_sound, test.has_success) {
            (true, _) => "success",
            (false, true) => "partial",
            (false, false) => "failure",
        };
        let values = test.subject().with(Key::Result, result).with_any(Key::Faults, (!is_sound).then_some(test.faults));
        self.because(Reason::Summed { result, faults: test.faults, to: test.caller.map(|call| call.from) });
        match test.caller {
            Some(call) => {
                let values = values.with_any(Key::TraceSent, (!is_sound).then_some(!test.has_untraced));
                self.reply(call, test.of(Kind::Mrva, Kind::Srva), values);
            }
            None => {
                values.point(Key::Dest).into_iter().for_each(|destination| _ = self.hold_off(self.code, destination));
                self.report(test.of(Report::MrvtDone, Report::SrvtDone), values);
            }
        }
    }
}
