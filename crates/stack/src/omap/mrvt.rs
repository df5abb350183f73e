//! Q.795 §2.3 and §2.4: the MTP routing verification test.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Fault, Key, Kind, Values};

use super::verification::Test;
use super::{Call, NoWayOn, Reason, Report, Work};
use crate::mtp3::{self, Discard};

impl Work<'_> {
    /// §2.3.4.1
    pub(super) fn begin_mrvt(&mut self, values: &Values) {
        let Some(mut test) = self.initiate(Kind::Mrvt, values).and_then(|test| self.admit(test)) else { return };
        let destination = values.point(Key::Dest).unwrap_or_default();
        if !self.mtp3.knows(destination) {
            return self.stop_at(test, Fault::UnknownDestination, Vec::new());
        }
        let mut next = Vec::new();
        for route in self.mtp3.routes(destination) {
            if route.adjacent == destination {
                self.because(Reason::Adjacent { destination });
                test.succeed();
            } else if self.can_reach(route.adjacent) {
                next.push(route.adjacent);
            } else {
                self.fail(&mut test, Fault::Inaccessible, vec![route.adjacent]);
            }
        }
        let hops = test.threshold() + 1;
        self.pass_mrvt(test, &next, hops);
    }

    /// §2.3.4.2.1 and §2.3.4.3
    pub(super) fn handle_mrvt(&mut self, call: Call, values: &Values) {
        let Some(mut test) = self.admit(Test::new(Kind::Mrvt, values.clone(), Some(call))) else { return };
        let (destination, crossed) = (values.point(Key::Dest).unwrap_or_default(), test.crossed());
        // The Recommendation's list A.
        let next = self.mtp3.routes(destination).iter().map(|route| route.adjacent);
        let next: Vec<_> = next.filter(|&point| point != call.from).collect();
        let again = crossed.iter().position(|point| next.contains(point));
        let blocked: Vec<_> = next.iter().copied().filter(|&point| !self.can_reach(point)).collect();
        if destination == self.code {
            self.arrive(&mut test);
        } else if !self.mtp3.knows(destination) {
            self.fail(&mut test, Fault::UnknownDestination, Vec::new());
        } else if !self.mtp3.config().stp {
            self.because(Reason::NotTransferPoint);
            self.fail(&mut test, Fault::LocalConditions, Vec::new());
        } else if let Some(first) = again {
            self.fail(&mut test, Fault::Loop, [&crossed[first..], &[self.code]].concat());
        } else if next.is_empty() {
            match self.config.no_way_on {
                NoWayOn::Loop => self.fail(&mut test, Fault::Loop, vec![call.from, self.code]),
                NoWayOn::UnknownDestination => self.fail(&mut test, Fault::UnknownDestination, Vec::new()),
                NoWayOn::Success => test.succeed(),
            }
        } else if crossed.len() as u64 >= test.threshold() {
            self.fail(&mut test, Fault::TooLong, crossed);
        } else if !blocked.is_empty() {
            blocked.into_iter().for_each(|point| self.fail(&mut test, Fault::Inaccessible, vec![point]));
        } else {
            // §6.1: D less than the point before, each of which but the initiator has added itself.
            let before = crossed.iter().filter(|&&point| point != test.initiator()).count() as u64;
            let hops = test.threshold() - before;
            return self.pass_mrvt(test, &next, hops);
        }
        self.finish(test);
    }

    fn pass_mrvt(&mut self, test: Test, next: &[PointCode], hops: u64) {
        let crossed = test.crossed().into_iter().chain(self.mtp3.config().stp.then_some(self.code));
        let values = test.request.values.clone().with(Key::Crossed, Vec::from_iter(crossed));
        self.send_on(test, next.iter().map(|&point| (point, values.clone())).collect(), self.config.d * hops);
    }

    /// §2.3.4.1.2.2, and §2.4 if no test explains it.
    pub(super) fn handle_mrvr(&mut self, from: PointCode, values: &Values) {
        self.report(Report::MrvtTrace, values.clone().with(Key::From, from));
        let destination = values.point(Key::Dest).unwrap_or_default();
        if values.word(Key::Found) == Some(Fault::UnknownDestination.name())
            && !self.is_testing(&about(destination))
            && self.hold_off(self.code, destination)
        {
            self.because(Reason::UnexpectedResult { from, destination });
            self.begin_mrvt(&about(destination));
        }
    }

    /// Whatever level 3 decides: §2.3.3 a and b, and §2.4.
    pub fn handle_mtp3(&mut self, reason: mtp3::Reason) {
        match reason {
            mtp3::Reason::Discarded(Discard::NoRoute { opc, dpc })
                if self.config.report_unknown && !self.is_silent && opc != self.code && self.hold_off(opc, dpc) =>
            {
                self.because(Reason::ReportingUnknown { origin: opc, destination: dpc });
                self.tell(opc, Kind::Mrvr, about(dpc).with(Key::Found, Fault::UnknownDestination.name()));
            }
            mtp3::Reason::RoutesChanged { destination, .. } if self.config.test_routes => {
                let changed = self.routes.changed_together(destination);
                for destination in changed.into_iter().filter(|&it| self.mtp3.knows(it)).collect::<Vec<_>>() {
                    self.begin_mrvt(&about(destination));
                }
            }
            _ => {}
        }
    }

    /// §2.3.3 f
    pub(super) fn test_all_routes(&mut self) {
        for destination in self.mtp3.destinations().into_iter().filter(|_| self.mtp3.config().stp) {
            if !self.is_testing(&about(destination)) {
                self.begin_mrvt(&about(destination));
            }
        }
    }

    /// Returns whether it was not held off already.
    pub(super) fn hold_off(&mut self, origin: PointCode, destination: PointCode) -> bool {
        let (now, until) = (self.now, self.now + self.config.hold_off);
        self.held_off.retain(|_, until| *until > now);
        let is_new = !self.held_off.contains_key(&(origin, destination));
        self.held_off.entry((origin, destination)).or_insert(until);
        is_new
    }
}

fn about(destination: PointCode) -> Values {
    Values::default().with(Key::Dest, destination)
}
