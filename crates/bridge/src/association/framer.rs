//! Messages out of a stream of octets, for M3UA over TCP.

use super::LONGEST_MESSAGE;

/// RFC 4666 §3.1: version, a spare octet, class, type, and a length that counts all of the message.
const HEADER: usize = 8;
const TRANSFER: u8 = 1;

/// Cuts a stream at the lengths in its common headers. It keeps less than one message between calls.
#[derive(Clone, Debug, Default)]
pub struct Framer {
    partial: Vec<u8>,
}

/// A length that no message can have. Nothing tells where the next one begins, so the stream is of no more use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the equipment gave a message the length {0}, and the lab takes from {HEADER} to {LONGEST_MESSAGE} octets")]
pub struct BadLength(pub u32);

impl Framer {
    /// Gives `deliver` each message that `octets` complete, with the stream that SCTP might have carried it on:
    /// RFC 4666 §1.4.7 keeps DATA off stream 0, and has or allows all else there.
    pub fn receive(&mut self, octets: &[u8], mut deliver: impl FnMut(u16, &[u8])) -> Result<(), BadLength> {
        self.partial.extend(octets);
        let mut rest = &self.partial[..];
        while let Some(&[_, _, class, _, length @ ..]) = rest.first_chunk::<HEADER>() {
            let length = u32::from_be_bytes(length);
            if !(HEADER as u32..=LONGEST_MESSAGE as u32).contains(&length) {
                self.partial.clear();
                return Err(BadLength(length));
            }
            let Some(message) = rest.split_off(..length as usize) else { break };
            deliver((class == TRANSFER).into(), message);
        }
        let taken = self.partial.len() - rest.len();
        self.partial.drain(..taken);
        Ok(())
    }

    /// How many octets of an unfinished message it holds.
    pub fn held(&self) -> usize {
        self.partial.len()
    }
}
