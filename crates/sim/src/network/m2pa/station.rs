//! The lab's own M2PA at the end of an association, with any defect wrapped round it.

use ss7lab_stack::m2pa::{Output, Recovery, Terminal};
use ss7lab_stack::mtp2::{Indication, Order};
use ss7lab_wire::Octets;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Body, DATA_STREAM, Kind, Message};
use ss7lab_wire::time::Time;

use crate::defect::{self, Flaw};
use crate::setup::Player;

/// Something on its way into or out of M2PA.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Passage {
    /// A well-formed message, with its stream.
    In(u16, Message),
    /// The frame of any other [`Parcel`] that comes: a change in the association, or a malformed message.
    Other(Octets),
    Out(u16, Message),
    Order(Order),
    Recovery(Recovery),
    Up(Indication),
}

/// A defect of M2PA. It passes, changes or drops a [`Passage`]. What goes in may become anything else that goes in.
#[derive(Debug)]
pub struct Filter(pub fn(&mut Tap, Passage) -> Option<Passage>);

impl defect::Filter for Filter {
    fn layer(&self) -> &'static str {
        "m2pa"
    }
}

/// What a filter can see and do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tap {
    pub terminal: Terminal,
    /// For the filter's own use.
    pub memory: u64,
    pub now: Time,
}

impl Tap {
    /// Gives M2PA an input of the filter's own, unfiltered.
    pub fn inject(&mut self, passage: Passage) {
        match passage {
            Passage::In(stream, message) => self.terminal.handle_message(self.now, stream, message),
            Passage::Other(frame) => {
                Parcel::read(&frame).into_iter().for_each(|it| self.terminal.handle_parcel(self.now, it))
            }
            Passage::Order(order) => self.terminal.handle_order(self.now, order),
            Passage::Recovery(recovery) => self.terminal.handle_recovery(self.now, recovery),
            Passage::Out(..) | Passage::Up(_) => {}
        }
    }

    /// A status that never came, on its usual stream and with the numbers that the far end would give it.
    pub fn status(&self, kind: Kind) -> Passage {
        let (bsn, fsn) = (self.terminal.acknowledged(), self.terminal.accepted());
        Passage::In(kind.stream(), Message { bsn, fsn, body: Body::of(kind) })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Station {
    tap: Tap,
    filter: Option<&'static Filter>,
    /// Messages handed up.
    pub delivered: u64,
}

impl Station {
    pub(super) fn new(player: &Player) -> Self {
        let tap = Tap { terminal: Terminal::new(player.config.m2pa.clone()), memory: 0, now: Time::START };
        Self { tap, filter: player.flaw().and_then(Flaw::filter), delivered: 0 }
    }

    pub(crate) fn terminal(&self) -> &Terminal {
        &self.tap.terminal
    }

    /// For what no filter sees: time, and retrieval.
    pub(super) fn terminal_mut(&mut self) -> &mut Terminal {
        &mut self.tap.terminal
    }

    pub(super) fn handle(&mut self, now: Time, passage: Passage) {
        if let Some(passage) = self.filtered(now, passage) {
            self.tap.inject(passage);
        }
    }

    pub(super) fn handle_frame(&mut self, now: Time, frame: Octets) {
        let message = match Parcel::read(&frame) {
            Some(Parcel::Message { stream, octets }) => Message::parse(octets).ok().map(|it| Passage::In(stream, it)),
            _ => None,
        };
        self.handle(now, message.unwrap_or(Passage::Other(frame)));
    }

    /// The next User Data that the filter lets through, with its stream.
    pub(super) fn poll_transmit(&mut self, now: Time) -> Option<(u16, Message)> {
        loop {
            let message = self.tap.terminal.poll_transmit(now)?;
            if let Some(Passage::Out(stream, message)) = self.filtered(now, Passage::Out(DATA_STREAM, message)) {
                return Some((stream, message));
            }
        }
    }

    pub(super) fn poll_output(&mut self, now: Time) -> Option<Output> {
        loop {
            let passage = match self.tap.terminal.poll_output()? {
                Output::Status(stream, message) => Passage::Out(stream, message),
                Output::Indication(indication) => Passage::Up(indication),
                output => return Some(output),
            };
            match self.filtered(now, passage) {
                Some(Passage::Out(stream, message)) => return Some(Output::Status(stream, message)),
                Some(Passage::Up(indication)) => {
                    self.delivered += u64::from(matches!(indication, Indication::Message(_)));
                    return Some(Output::Indication(indication));
                }
                _ => {}
            }
        }
    }

    fn filtered(&mut self, now: Time, passage: Passage) -> Option<Passage> {
        self.tap.now = now;
        match self.filter {
            Some(Filter(filter)) => filter(&mut self.tap, passage),
            None => Some(passage),
        }
    }
}
