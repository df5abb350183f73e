//! Models of the two USB devices, written from their makers' documents. They share no code with
//! the drivers: even their HDLC is their own. The lab's stack is the equipment on each one's line.

mod equipment;
mod halting;
mod hdlc;
mod ice1usb;
mod synccom;

pub use equipment::Equipment;
pub use halting::{CLEAR_FEATURE, Halting};
pub use ice1usb::IcE1usb;
pub use synccom::SyncCom;

/// One USB transfer, as the host asks for it.
#[derive(Clone, Debug)]
pub struct Urb {
    pub id: u32,
    /// With 0x80 for IN. For endpoints 0 and 0x80, the first packet begins with the request's number.
    pub endpoint: u8,
    /// For IN, as many empty ones as are wanted. A transfer that stalls comes back with none.
    pub packets: Vec<Vec<u8>>,
}

/// A USB device as its host sees it, on a clock that the test moves.
pub trait Device {
    /// What is at the far end of its line.
    fn equipment(&mut self) -> &mut Equipment;

    /// Lets time pass, up to this many microseconds from the start.
    fn advance(&mut self, micros: u64);

    /// Panics at anything that the real device is known not to bear.
    fn submit(&mut self, urb: Urb);

    /// The next transfer that has ended.
    fn reap(&mut self) -> Option<Urb>;

    /// Loses data, as the device does when its host falls behind.
    fn stumble(&mut self);

    /// Plugs the line's cable in, or pulls it out.
    fn set_cable(&mut self, is_in: bool);
}
