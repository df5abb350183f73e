//! The lab's end of the serial protocol.

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use super::VERSION;
use super::framing::{Arrival, Framer};
use super::message::Message;
use crate::{Capabilities, Event, Events, Line, Request};

/// An adapter may still be starting up when its port has opened.
const HELLO_INTERVAL: Duration = Duration::from_millis(500);

/// The [`Line`] at the far end of a stream. It repeats its hello until it is welcomed, and takes its clock from the far
/// end's ticks.
#[derive(Default)]
pub struct Client {
    framer: Framer,
    /// Tells this conversation from what is left of an earlier one.
    nonce: u32,
    next_hello: Time,
    capabilities: Option<Capabilities>,
    horizon: Time,
    /// The sequence number and due time of each request that the far end has not confirmed.
    unheard: VecDeque<(u8, Time)>,
    events: Events,
}

impl Client {
    /// `nonce` should differ from one connection to the next.
    pub fn new(nonce: u32) -> Self {
        Self { nonce, ..Self::default() }
    }

    /// What to write. `now` is by any clock.
    pub fn poll_octets(&mut self, now: Time) -> Vec<u8> {
        if self.capabilities.is_none() && now >= self.next_hello {
            self.next_hello = now + HELLO_INTERVAL;
            self.framer.delimit();
            self.framer.send(&Message::Hello { version: VERSION, nonce: self.nonce });
        }
        self.framer.take_unsent()
    }

    /// An error ends the connection.
    pub fn handle_octets(&mut self, octets: &[u8]) -> Result<(), String> {
        for Arrival { message, after_gap } in self.framer.receive(octets) {
            if after_gap && self.capabilities.is_some() {
                self.events
                    .push_back((self.horizon, Event::Slip("octets from the bridge were lost or damaged".into())));
            }
            match message {
                Some(Message::Welcome { version, nonce, capabilities }) if nonce == self.nonce => {
                    let refusal = || match version {
                        VERSION => "its welcome cannot be read".to_owned(),
                        _ => format!("it speaks version {version} of the protocol, and the lab version {VERSION}"),
                    };
                    self.capabilities = Some(capabilities.ok_or_else(refusal)?);
                }
                _ if self.capabilities.is_none() => {}
                Some(Message::Event(time, event)) => self.events.push_back((time.max(self.horizon), event)),
                Some(Message::Tick { time, heard }) => {
                    self.horizon = self.horizon.max(time);
                    let confirmed = self.unheard.iter().position(|(number, _)| *number == heard);
                    self.unheard.drain(..confirmed.map_or(0, |at| at + 1));
                    if self.unheard.front().is_some_and(|(_, due)| *due < time) {
                        self.unheard.retain(|(_, due)| *due >= time);
                        let slip = "a unit or an order did not reach the bridge in time";
                        self.events.push_back((self.horizon, Event::Slip(slip.into())));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl Line for Client {
    /// The far end's clock is known from its first tick.
    fn capabilities(&self) -> Option<&Capabilities> {
        self.capabilities.as_ref().filter(|_| self.horizon > Time::START)
    }

    fn horizon(&self) -> Time {
        self.horizon
    }

    fn request(&mut self, due: Time, request: Request) {
        self.framer.send(&Message::Request(due, request));
        self.unheard.push_back((self.framer.last_sent(), due));
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
