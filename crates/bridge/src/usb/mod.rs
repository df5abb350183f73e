//! What a USB driver asks of whoever does its I/O.

mod halts;

use ss7lab_wire::time::Time;

use crate::Line;
pub(crate) use halts::Halts;

/// A device's protocol, with no I/O. The host starts each transfer that it is given, and reports how it ended.
pub trait Driver {
    /// The links, as the lab uses them. Requests made of it leave as transfers.
    fn line(&mut self) -> &mut dyn Line;

    /// The next transfer to start. Several may be under way at once.
    fn poll_transfer(&mut self, now: Time) -> Option<Transfer>;

    /// Transfers on one endpoint must complete in order. `packets` is what was read, as one packet
    /// unless the transfer is isochronous, and `None` if it failed. An error ends the connection.
    fn handle_completion(&mut self, now: Time, transfer: &Transfer, packets: Option<&[Vec<u8>]>) -> Result<(), String>;

    /// In place of a completion, and in its order, for a transfer that ended in a stall or in
    /// babble. The driver may then ask for the halt to be cleared.
    fn handle_stall(&mut self, now: Time, transfer: &Transfer) -> Result<(), String> {
        self.handle_completion(now, transfer, None)
    }

    /// The next errand to start. Ask before each [`Self::poll_transfer`], or the driver may go on without.
    fn poll_errand(&mut self) -> Option<Errand> {
        None
    }

    /// `answer` is what was read, if anything, and `None` if the errand failed. An error ends the connection.
    fn handle_errand(&mut self, _errand: Errand, _answer: Option<&[u8]>) -> Result<(), String> {
        Ok(())
    }
}

/// A request on the control endpoint, by which a driver finds its feet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Errand {
    /// A vendor request to an interface, which reads.
    Read { interface: u8, request: u8, length: u16 },
    /// `address` has 0x80 for IN.
    ClearHalt { address: u8 },
}

/// Endpoints are numbered without their direction bit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Transfer {
    Claim {
        interface: u8,
    },
    SelectAlternate {
        interface: u8,
        alternate: u8,
    },
    /// A vendor request to an interface.
    Control {
        interface: u8,
        request: u8,
        data: Vec<u8>,
    },
    /// Bulk or interrupt.
    In {
        endpoint: u8,
        length: u32,
    },
    Out {
        endpoint: u8,
        data: Vec<u8>,
    },
    IsochronousIn {
        endpoint: u8,
        packets: usize,
        length: u32,
    },
    IsochronousOut {
        endpoint: u8,
        packets: Vec<Vec<u8>>,
    },
}

/// One alternate setting of one interface, from the device's descriptors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub interface: u8,
    pub alternate: u8,
    /// Class, subclass and protocol.
    pub class: [u8; 3],
    pub endpoints: Vec<Endpoint>,
}

/// As much of an endpoint's descriptor as WebUSB shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Endpoint {
    /// With 0x80 for IN.
    pub address: u8,
    pub is_isochronous: bool,
    pub packet_size: u32,
}

/// Why a transfer that the driver cannot do without has failed.
pub(crate) fn failure(transfer: &Transfer) -> String {
    match transfer {
        Transfer::Claim { .. } => "its interface cannot be claimed: another program or a kernel driver holds it",
        Transfer::SelectAlternate { .. } => "the USB host has no room for its isochronous endpoints",
        Transfer::Control { .. } => "it refused its settings",
        _ => "it was unplugged, or a USB transfer failed",
    }
    .into()
}
