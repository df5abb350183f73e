//! libss7 and its card as a line, on virtual time.

use std::collections::VecDeque;
use std::io;

use ss7lab_bridge::{Abilities, Capabilities, Event, Events, Line, Request};
use ss7lab_engine::live::reset;
use ss7lab_script::profile::Profile;
use ss7lab_sim::words;
use ss7lab_wire::time::{Duration, Time};

use crate::hdlc_card::{Channel, OCTET};
use crate::point::{Point, Trouble};

/// After this many exchanges with no change, the link is left alone until something is due.
const SETTLING: u32 = 3;

pub(crate) struct Libss7 {
    capabilities: Capabilities,
    /// The settings that follow from the profile.
    stated: String,
    point: Option<Point>,
    channels: Vec<Channel>,
    questions: VecDeque<(Time, Request)>,
    now: Time,
    calm: u32,
    events: Events,
}

impl Libss7 {
    pub(crate) fn new(layer: u8) -> Self {
        let (links, values) = (if layer == 2 { 1 } else { 8 }, Profile::read(crate::PROFILE).unwrap().values());
        let listed = |setting: &str| {
            let lists = values.iter().filter(|(name, _)| name == setting);
            Vec::from_iter(lists.flat_map(|(_, list)| list.split('+')).map(String::from))
        };
        let capabilities = Capabilities {
            name: "libss7".into(),
            links,
            rate: 64_000,
            resolution: Duration::from_millis(1),
            abilities: Abilities { reports: true, ..Abilities::RAW },
            orders: [listed("equipment.commands"), vec![reset::NAME.into(), "begin".into()]].concat(),
            readings: listed("equipment.readings"),
        };
        let (point, questions, now, calm, events) = Default::default();
        let channels = (0..links).map(|_| Channel::default()).collect();
        let blank = crate::compile(&format!("card blank \"Blank\"\nlevel {layer}"));
        let stated = reset::settings(blank.level, &blank.variants[0].setup, 0);
        Self { capabilities, stated, point, channels, questions, now, calm, events }
    }

    /// An error means that the host has died.
    pub(crate) fn advance(&mut self, limit: Time) -> io::Result<()> {
        loop {
            let busy = |channel: &Channel| if self.calm < SETTLING { channel.outward_free } else { Time::NEVER };
            let next = self
                .channels()
                .map(|channel| channel.next_arrival().min(busy(channel)))
                .chain(self.point.as_ref().map(Point::next_due))
                .fold(self.next_question(), Time::min);
            self.now = next.clamp(self.now, limit);
            if next > limit {
                return Ok(());
            }
            self.exchange()?;
        }
    }

    fn channels(&self) -> impl Iterator<Item = &Channel> {
        self.channels.iter().take(self.point.as_ref().map_or(0, Point::links))
    }

    /// A question waits for the units that were sent before it.
    fn next_question(&self) -> Time {
        let is_clear = |due: &Time| self.channels().all(|channel| channel.is_clear_until(*due));
        self.questions.front().map(|(due, _)| *due).filter(is_clear).unwrap_or(Time::NEVER)
    }

    fn answer_questions(&mut self) -> io::Result<()> {
        while self.next_question() <= self.now {
            let (_, question) = self.questions.pop_front().unwrap();
            self.answer(question)?;
            self.calm = 0;
        }
        Ok(())
    }

    fn exchange(&mut self) -> io::Result<()> {
        let now = self.now;
        self.calm = if self.point.as_ref().is_some_and(|point| point.next_due() <= now) { 0 } else { self.calm + 1 };
        self.point.iter_mut().for_each(|point| point.set_time(now));
        self.answer_questions()?;
        if let Some(point) = &mut self.point {
            for (link, channel) in self.channels.iter_mut().enumerate().take(point.links()) {
                let arrival = channel.receive(now);
                if arrival.is_news {
                    self.calm = 0;
                }
                point.receive(link, arrival);
            }
        }
        let Some(point) = &mut self.point else { return Ok(()) };
        point.send_traffic(now);
        (0..point.links()).filter(|&it| self.channels[it].outward_free <= now).for_each(|it| point.ask_for_a_unit(it));
        point.sync(now)?;
        self.events.extend(point.reports.drain(..).map(|report| (now, Event::Report(report))));
        for (link, unit) in std::mem::take(&mut point.units) {
            if let Some(signal) = self.channels[link].send(now, &unit, point.has_power(link)) {
                self.events.push_back((now, Event::Signal { link, signal }));
                self.calm = 0;
            }
        }
        // A link that is still sending has yet to show what it has to say.
        if self.channels.iter().any(|channel| channel.outward_free > now + OCTET * 8) {
            self.calm = 0;
        }
        Ok(())
    }

    fn answer(&mut self, question: Request) -> io::Result<()> {
        let now = self.now;
        let (ticket, answer) = match (question, &mut self.point) {
            (Request::Order { ticket, text }, _) if words::split(&text).0 == reset::NAME => (ticket, self.reset(&text)),
            (Request::Order { ticket, text }, Some(point)) => {
                (ticket, point.obey(now, &text, &self.channels).map(|()| String::new()))
            }
            (Request::Read { ticket, text }, Some(point)) => (ticket, point.read(now, &text)),
            _ => return Ok(()),
        };
        let answer = match answer {
            Ok(text) => Ok(text),
            Err(Trouble::Refused(why)) => Err(why),
            Err(Trouble::Died(error)) => return Err(error),
        };
        self.events.push_back((now, Event::Answer { ticket, answer }));
        Ok(())
    }

    fn reset(&mut self, order: &str) -> Result<String, Trouble> {
        self.point = None;
        for (link, channel) in self.channels.iter_mut().enumerate() {
            self.events.extend(channel.fall_silent().map(|signal| (self.now, Event::Signal { link, signal })));
        }
        self.point = Some(Point::new(self.now, order, &self.stated)?);
        Ok(String::new())
    }
}

impl Line for Libss7 {
    fn capabilities(&self) -> Option<&Capabilities> {
        Some(&self.capabilities)
    }

    fn horizon(&self) -> Time {
        self.now
    }

    fn request(&mut self, due: Time, request: Request) {
        match request {
            Request::Signal { link, signal } => self.channels[link].inward.push(due, signal),
            question => self.questions.push_back((due, question)),
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
