//! Heartbeats (RFC 4666 §4.3.4.6).

use ss7lab_wire::sigtran::m3ua::{Kind, Message, Parameter, Tag};
use ss7lab_wire::time::{Duration, Time};

use super::reception::Incoming;
use super::{Cause, Fault, Node, Output, Reason, Timer};

impl Node {
    pub(super) fn send_beat(&mut self, association: usize, data: Option<&[u8]>) {
        let data = data.map(|data| Parameter::new(Tag::HEARTBEAT_DATA, data));
        self.send(association, Message::new(Kind::Beat).with_some(data));
    }

    /// In any state, and with every parameter as it came (§3.5.6).
    pub(super) fn receive_beat(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        self.explain(Reason::Echoing);
        let parameters = incoming.message.parameters.clone();
        self.send(incoming.association, Message { parameters, ..Message::new(Kind::BeatAck) });
        Ok(())
    }

    /// T(beat) runs while either end is up as an ASP.
    pub(super) fn settle_heartbeat(&mut self, association: usize) {
        let (end, timer) = (self.end(association), Timer::Beat(association));
        if self.config.t_beat == Duration::ZERO || !(end.own.is_up || end.far.is_up) {
            self.stop_timer(timer);
            self.stop_timer(Timer::Silence(association));
        } else if !self.timers.is_running(timer) {
            self.start_timer(timer, self.config.t_beat);
        }
    }

    pub(super) fn expire_beat(&mut self, association: usize) {
        let (interval, heard) = (self.config.t_beat, self.end(association).last_heard);
        let deadline = heard + interval + interval;
        if deadline <= self.now {
            self.explain(Reason::Silent { association });
            self.outputs.push_back(Output::Abort { association });
            return self.lose(association, Cause::Lost);
        }
        self.explain(Reason::Beating);
        let milliseconds = (self.now - Time::START).periods(Duration::from_millis(1)) as u32;
        self.send_beat(association, Some(&milliseconds.to_be_bytes()));
        self.start_timer(Timer::Beat(association), interval);
        if deadline < self.now + interval {
            self.start_timer(Timer::Silence(association), deadline - self.now);
        }
    }
}
