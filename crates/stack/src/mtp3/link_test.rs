//! Q.707 §2.2: the signalling link test, on activation and then at intervals.

use ss7lab_wire::mtp3::{Kind, Label, Management};
use ss7lab_wire::time::Duration;

use super::{Discard, Failure, Link, LinkId, Reason, TestFault, TestPattern, Timer, Work};

impl Work<'_> {
    /// That of the latest test message on the link.
    fn pattern(&self, link: LinkId) -> Vec<u8> {
        let ([high, low], Link { slc, tests, .. }) = (self.code.0.to_be_bytes(), &self.links[link]);
        let octets = match self.config.test_pattern {
            TestPattern::Own => [0xa5, high, low, *slc],
            TestPattern::Zeros => [0; 4],
            TestPattern::Ones => [0xff; 4],
            TestPattern::Changing => [*tests, high, low, *slc],
        };
        octets.into_iter().cycle().take(self.config.test_length as usize).collect()
    }

    pub(super) fn test_link(&mut self, link: LinkId) {
        if self.links[link].is_in_service() && !self.links[link].is_blocked() && !self.links[link].adapted {
            self.because(Reason::Testing { link, periodic: self.links[link].tested });
            self.send_test(link);
        }
    }

    fn send_test(&mut self, link: LinkId) {
        self.links[link].tests = self.links[link].tests.wrapping_add(1);
        let test = Management::new(Kind::Sltm).with_pattern(&self.pattern(link));
        self.send_on(link, self.links[link].adjacent, self.links[link].slc, &test);
        self.start(Timer::TestAnswer(link));
    }

    /// Both messages are about the link that they arrive on.
    pub(super) fn handle_link_test(&mut self, link: LinkId, label: Label, message: &Management) -> Result<(), Discard> {
        let (adjacent, slc) = (self.links[link].adjacent, self.links[link].slc);
        let fault = if label.opc != adjacent {
            Some(TestFault::Origin { theirs: label.opc, ours: adjacent })
        } else if label.sls != slc {
            Some(TestFault::LinkCode { theirs: label.sls, ours: slc })
        } else {
            (message.kind == Kind::Slta && *message.pattern != self.pattern(link)).then_some(TestFault::Pattern)
        };
        if message.kind == Kind::Sltm {
            self.links[link].mismatch = fault;
        }
        match (message.kind, fault) {
            (Kind::Sltm, Some(fault)) => return Err(Discard::WrongTest { link, fault }),
            (Kind::Sltm, None) => {
                self.because(Reason::TestAnswered { link });
                self.send_on(link, adjacent, slc, &Management::new(Kind::Slta).with_pattern(&message.pattern));
            }
            _ if !self.timers.is_running(Timer::TestAnswer(link)) => {
                self.because(Reason::Unasked { kind: Kind::Slta, link })
            }
            (_, Some(fault)) => self.handle_test_failure(link, fault),
            (_, None) => {
                self.stop(Timer::TestAnswer(link));
                self.await_next_test(link);
                self.because(Reason::TestPassed { link });
                if !self.links[link].tested {
                    self.change_link(link, |link| link.tested = true);
                }
            }
        }
        Ok(())
    }

    fn await_next_test(&mut self, link: LinkId) {
        let (interval, phase) = (self.config.test_interval, self.config.test_phase);
        let is_early = !self.links[link].tested && phase != Duration::ZERO;
        if self.config.test_periodic {
            self.start_for(Timer::TestInterval(link), if is_early { phase.min(interval) } else { interval });
        }
    }

    pub(super) fn handle_test_expiry(&mut self, link: LinkId) {
        self.handle_test_failure(link, self.links[link].mismatch.unwrap_or(TestFault::NoAnswer));
    }

    fn handle_test_failure(&mut self, link: LinkId, fault: TestFault) {
        let again = self.may_try_again(Timer::TestAnswer(link));
        self.because(Reason::TestFailed { link, fault, again });
        if again { self.send_test(link) } else { self.take_down(&[link], Failure::LinkTest) }
    }
}
