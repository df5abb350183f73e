//! What a one-to-one socket of Linux's SCTP needs beyond socket2: its options, streams and notifications.
//!
//! The numbers and the layouts are those of `linux/sctp.h`. All that is `unsafe` is in `calls.rs`.
#![cfg(target_os = "linux")]

mod calls;

use std::io::{self, IoSlice};

use socket2::{Domain, MsgHdr, Protocol, Socket, Type};

const RTOINFO: i32 = 0;
const ASSOCINFO: i32 = 1;
const INITMSG: i32 = 2;
const NODELAY: i32 = 3;
const EVENTS: i32 = 11;
const RECVRCVINFO: i32 = 32;

/// The types of control messages.
const SNDINFO: i32 = 2;
const RCVINFO: i32 = 3;
/// A length, a level and a type.
const CONTROL_HEADER: usize = size_of::<usize>() + 8;

const NOTIFICATION: i32 = 0x8000;
const ASSOC_CHANGE: u16 = 0x8001;
const SHUTDOWN_EVENT: u16 = 0x8005;

/// Asked for in each direction. The far end may grant fewer.
const STREAMS: u16 = 256;
/// The retransmission timeout in ms: at first, at most and at least. With the kernel's own, a loss takes minutes.
const RTO_MS: [u32; 3] = [1000, 1000, 300];
const RETRANSMISSIONS: u16 = 4;

/// What one read of a socket has brought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Received {
    /// So many octets of a message. The rest follow unless `is_last`.
    Data {
        stream: u16,
        length: usize,
        is_last: bool,
    },
    /// With the number of streams that we may send on.
    Up {
        streams: u16,
    },
    Restart {
        streams: u16,
    },
    /// The far end has begun a shutdown, or ours is complete.
    Shutdown,
    /// It was aborted, lost or never made. The socket's error says which.
    Failed,
    /// A notification that is of no interest.
    Other,
}

/// A socket that sends at once and tells of streams and of changes. One that it accepts does the same.
pub fn socket(domain: Domain) -> io::Result<Socket> {
    let socket = Socket::new(domain, Type::STREAM, Some(Protocol::SCTP))?;
    let (on, any_association) = (1i32.to_ne_bytes(), [0; 4]);
    calls::set_option(&socket, NODELAY, &on)?;
    calls::set_option(&socket, RECVRCVINFO, &on)?;
    // An octet for each kind of event. The second is a change of the association, and the sixth a shutdown.
    calls::set_option(&socket, EVENTS, &[0, 1, 0, 0, 0, 1])?;
    // In these, a zero leaves a value as it is.
    calls::set_option(&socket, INITMSG, [STREAMS, u16::MAX, 0, 0].map(u16::to_ne_bytes).as_flattened())?;
    calls::set_option(&socket, RTOINFO, &[&any_association, RTO_MS.map(u32::to_ne_bytes).as_flattened()].concat())?;
    let limits = [&any_association[..], &RETRANSMISSIONS.to_ne_bytes(), &[0; 14]].concat();
    calls::set_option(&socket, ASSOCINFO, &limits)?;
    Ok(socket)
}

/// Whether [`socket`] failed because this kernel has no SCTP.
pub fn is_missing(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EPROTONOSUPPORT | libc::ESOCKTNOSUPPORT))
}

/// Sends the whole message, in order, or none of it.
pub fn send(socket: &Socket, stream: u16, ppid: u32, message: &[u8]) -> io::Result<()> {
    // The kernel puts the PPID on the wire as it is given.
    let info = [&stream.to_ne_bytes()[..], &[0; 2], &ppid.to_be_bytes(), &[0; 8]].concat();
    let (control, parts) = ([control_header(SNDINFO, info.len()), info].concat(), [IoSlice::new(message)]);
    socket.sendmsg(&MsgHdr::new().with_buffers(&parts).with_control(&control), libc::MSG_NOSIGNAL).map(drop)
}

/// Any data is left at the start of `buffer`.
pub fn receive(socket: &Socket, buffer: &mut [u8]) -> io::Result<Received> {
    let mut control = [0; 128];
    let (length, flags) = calls::receive(socket, buffer, &mut control)?;
    Ok(interpret(&buffer[..length], flags, &control))
}

fn control_header(kind: i32, length: usize) -> Vec<u8> {
    [&(CONTROL_HEADER + length).to_ne_bytes()[..], &libc::IPPROTO_SCTP.to_ne_bytes(), &kind.to_ne_bytes()].concat()
}

fn interpret(data: &[u8], flags: i32, control: &[u8]) -> Received {
    let field = |octets: &[u8], at: usize| Some(u16::from_ne_bytes(*octets.get(at..)?.first_chunk()?));
    if flags & NOTIFICATION != 0 {
        let streams = field(data, 12).unwrap_or_default();
        return match (field(data, 0), field(data, 8)) {
            (Some(ASSOC_CHANGE), Some(0)) => Received::Up { streams },
            (Some(ASSOC_CHANGE), Some(1 | 4)) => Received::Failed,
            (Some(ASSOC_CHANGE), Some(2)) => Received::Restart { streams },
            (Some(ASSOC_CHANGE), Some(3)) | (Some(SHUTDOWN_EVENT), _) => Received::Shutdown,
            _ => Received::Other,
        };
    }
    if data.is_empty() {
        return Received::Shutdown;
    }
    let is_info = control.get(CONTROL_HEADER - 4..CONTROL_HEADER) == Some(&RCVINFO.to_ne_bytes());
    let stream = field(control, CONTROL_HEADER).filter(|_| is_info).unwrap_or_default();
    Received::Data { stream, length: data.len(), is_last: flags & libc::MSG_EOR != 0 }
}
