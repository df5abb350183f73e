//! The Sync Com's registers, by their addresses on the wire, and the commands that reach them.

use crate::usb::Transfer;

pub(super) const COMMANDS: u8 = 1;
pub(super) const DATA_IN: u8 = 2;
pub(super) const DATA_OUT: u8 = 6;

pub(super) const BYTE_COUNT: u16 = 0x8008;
pub(super) const FIFO_FC: u16 = 0x8020;
pub(super) const CMDR: u16 = 0x8028;
pub(super) const STAR: u16 = 0x8030;
pub(super) const CCR0: u16 = 0x8038;
pub(super) const VSTR: u16 = 0x8098;
pub(super) const ISR: u16 = 0x80a0;
pub(super) const FCR: u16 = 0x0040;

pub(super) const RESET_RX: u32 = 1 << 17;
pub(super) const SEND: u32 = 1 << 24;
pub(super) const RESET_TX: u32 = 1 << 27;
/// In STAR.
pub(super) const COMMAND_RUNNING: u32 = 1 << 18;
/// In ISR: the frame queue or the FIFO overflowed, or a frame was lost.
pub(super) const RX_LOSSES: u32 = 0b111 << 3;

/// In the two octets that end each frame received.
pub(super) const ABORTED: u16 = 1 << 8;
pub(super) const DAMAGED: u16 = 0x0e00;
pub(super) const OVERFLOWED: u16 = 0x3000;

/// In CCR0: HDLC with the CCITT FCS and shared flags.
pub(super) const HDLC: u32 = 0x0011_2800;
pub(super) const IDLE_FLAGS: u32 = 1 << 12;
pub(super) const RECEIVER_OFF: u32 = 1 << 25;

/// In CCR0.
pub(super) const fn clock_mode(mode: u32) -> u32 {
    mode << 2
}

pub(super) const DEFAULTS: [(u16, u32); 14] = [
    (0x8010, 0x0004_0004), // FIFOT
    (0x8040, 0x0000_241f), // CCR1: RTS and DTR on, CTS ignored, and the FCS passed to us and taken from us
    (0x8048, 0),           // CCR2
    (0x8050, 287),         // BGR: 18.432 MHz / 288 = 64 kbit/s
    (0x8058, 0x7e),        // SSR
    (0x8060, 0),           // SMR
    (0x8068, 0x7e),        // TSR
    (0x8070, 0),           // TMR
    (0x8078, 0),           // RAR
    (0x8080, 0),           // RAMR
    (0x8088, 0),           // PPR
    (0x8090, 0),           // TCR
    (0x80a8, 0x0f00_0000), // IMR
    (0x80b0, 4),           // DPLLR
];

/// Sets the clock generator to 18.432 MHz.
const CLOCK_WORD: [u8; 20] =
    [0x0f, 0x61, 0xe5, 0, 0, 0, 0, 0, 0, 0, 0, 0x18, 0x16, 0x40, 0x01, 0x04, 0, 0xff, 0xff, 0xff];

/// The values of FCR that shift the word into the generator, and leave every option off, as the maker's drivers do.
pub(super) fn clock_writes() -> impl Iterator<Item = u32> {
    const CLOCK: u32 = 2;
    const STROBE: u32 = 8;
    let bits = CLOCK_WORD.into_iter().rev().flat_map(|octet| (0..8).rev().map(move |at| u32::from(octet >> at & 1)));
    [0].into_iter().chain(bits.flat_map(|bit| [bit + CLOCK, bit])).chain([STROBE, 0])
}

pub(super) fn write(address: u16, value: u32) -> Transfer {
    Transfer::Out { endpoint: COMMANDS, data: [&[0x6a][..], &address.to_be_bytes(), &value.to_be_bytes()].concat() }
}

/// The kind of read whose reply begins with the address.
pub(super) fn read(address: u16) -> Transfer {
    Transfer::Out { endpoint: COMMANDS, data: [&[0x6c][..], &address.to_be_bytes()].concat() }
}

/// The value in a reply, if it is from that address.
pub(super) fn value_of(address: u16, reply: &[u8]) -> Option<u32> {
    Some(u32::from_be_bytes(reply.strip_prefix(&address.to_be_bytes())?.try_into().ok()?))
}
