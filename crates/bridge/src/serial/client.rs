//! The lab's end of the serial protocol.

use std::collections::VecDeque;

use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::{Duration, Time};

use super::framing::{Arrival, Framer};
use super::message::Message;
use super::{VERSION, VERSION_OF_ASSOCIATIONS};
use crate::association::Address;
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
    /// Whether the far end has asked for [`VERSION_OF_ASSOCIATIONS`].
    is_upgraded: bool,
    /// Such a far end's welcome, until it has said what it carries.
    welcomed: Option<Capabilities>,
    capabilities: Option<Capabilities>,
    /// Empty unless the far end has said.
    framings: Vec<Framing>,
    address: Option<Address>,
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
            let version = if self.is_upgraded { VERSION_OF_ASSOCIATIONS } else { VERSION };
            self.framer.send(&Message::Hello { version, nonce: self.nonce });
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
                    self.handle_welcome(version, capabilities)?
                }
                Some(Message::Carries { framings, address }) => self.handle_carries(framings, &address)?,
                _ if self.capabilities.is_none() => {}
                Some(Message::Event(time, event)) => self.events.push_back((time.max(self.horizon), event)),
                Some(Message::Tick { time, heard }) => {
                    self.horizon = self.horizon.max(time);
                    self.confirm(heard, time);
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

    /// In heavy traffic several requests have one number. It is taken for the earliest that leaves none overdue:
    /// if that is too hopeful, the far end tells of the slip itself.
    fn confirm(&mut self, heard: u8, time: Time) {
        while let Some(at) = self.unheard.iter().position(|(number, _)| *number == heard) {
            self.unheard.drain(..=at);
            if self.unheard.front().is_none_or(|(_, due)| *due >= time) {
                break;
            }
        }
    }

    /// The first hello is always of version 1, which is all that some far ends know.
    fn handle_welcome(&mut self, version: u8, capabilities: Option<Capabilities>) -> Result<(), String> {
        let capabilities = capabilities.ok_or_else(|| match version {
            VERSION | VERSION_OF_ASSOCIATIONS => format!("its welcome, of version {version}, cannot be read"),
            _ => format!("it speaks version {version} of the protocol, and the lab up to {VERSION_OF_ASSOCIATIONS}"),
        })?;
        if version == VERSION {
            self.capabilities = Some(capabilities);
        } else if std::mem::replace(&mut self.is_upgraded, true) {
            self.welcomed = Some(capabilities);
        } else {
            self.next_hello = Time::START;
        }
        Ok(())
    }

    fn handle_carries(&mut self, framings: Vec<Framing>, address: &str) -> Result<(), String> {
        self.capabilities = self.welcomed.take().or(self.capabilities.take());
        if self.capabilities.is_none() {
            return Ok(());
        }
        if framings.is_empty() {
            return Err("its links are of a kind that this release of the lab does not know".into());
        }
        let address = Some(address).filter(|it| !it.is_empty()).map(str::parse).transpose();
        (self.framings, self.address) =
            (framings, address.map_err(|why| format!("its address cannot be read: {why}"))?);
        Ok(())
    }
}

impl Line for Client {
    /// The far end's clock is known from its first tick.
    fn capabilities(&self) -> Option<&Capabilities> {
        self.capabilities.as_ref().filter(|_| self.horizon > Time::START)
    }

    fn framing(&self) -> Framing {
        self.framings.first().copied().unwrap_or_default()
    }

    fn carries(&self, framing: Framing) -> bool {
        framing == self.framing() || self.framings.contains(&framing)
    }

    fn address(&self) -> Option<&Address> {
        self.address.as_ref()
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
