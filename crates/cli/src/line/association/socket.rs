//! The socket of one association, whether of SCTP or of TCP.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddr};
use std::time::Duration;

use socket2::{Domain, Socket, Type};
use ss7lab_bridge::association::{Address, Framer, LONGEST_MESSAGE, Transport};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::sigtran::{Adaptation, Parcel};

#[cfg(target_os = "linux")]
const NO_SCTP: &str = "this kernel has no SCTP\n  \
    help: load it with `sudo modprobe sctp`, on the host if this is a container. Fedora and RHEL have it in \
    kernel-modules-extra\n  \
    help: or use m3ua-tcp: if the equipment takes M3UA over TCP, or the line `stack` to try the lab with no equipment";
#[cfg(not(target_os = "linux"))]
const NO_SCTP: &str = "the lab has SCTP only on Linux\n  \
    help: use m3ua-tcp: if the equipment takes M3UA over TCP, or run `ss7lab bridge` on a Linux computer and \
    forward its port with ssh";

/// In octets: a lead's worth of heavy traffic, with what the kernel adds to each message.
const BUFFER: usize = 4 << 20;

/// A socket that does not block, and is not yet bound.
pub(super) fn new(transport: Transport, place: SocketAddr) -> io::Result<Socket> {
    let domain = Domain::for_address(place);
    let socket = match transport {
        Transport::Tcp => Socket::new(domain, Type::STREAM, None)?,
        #[cfg(target_os = "linux")]
        _ => ss7lab_sctp::socket(domain)
            .map_err(|error| if ss7lab_sctp::is_missing(&error) { io::Error::other(NO_SCTP) } else { error })?,
        #[cfg(not(target_os = "linux"))]
        _ => return Err(io::Error::other(NO_SCTP)),
    };
    // Each variant comes from the port that the last has just left. On Windows this would let others take it.
    socket.set_reuse_address(cfg!(unix))?;
    // Some gateways drop what our window has no room for. A system that allows less keeps to its own limit.
    let _ = (socket.set_recv_buffer_size(BUFFER), socket.set_send_buffer_size(BUFFER));
    socket.set_nonblocking(true).map(|()| socket)
}

/// An association that is being made, is up, or is being shut down.
pub(super) struct Channel {
    socket: Socket,
    /// With none, it is TCP.
    ppid: Option<u32>,
    pub is_up: bool,
    /// Those that the far end lets us send on.
    streams: u16,
    framer: Framer,
    /// What has come of a message of SCTP's.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    partial: Vec<u8>,
    /// The message that the socket has yet to take, or the rest of it.
    unsent: Option<(u16, Vec<u8>)>,
}

fn is_busy(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// How an association has ended.
pub(super) enum Ending {
    Shutdown,
    Abort,
    /// Or never made, with the cause.
    Lost(String),
}

impl From<io::Error> for Ending {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::ConnectionReset | ErrorKind::ConnectionAborted => Self::Abort,
            ErrorKind::ConnectionRefused => Self::Lost("nothing is listening there, or it does not admit us".into()),
            ErrorKind::TimedOut => Self::Lost("the equipment does not answer".into()),
            _ => Self::Lost(error.to_string()),
        }
    }
}

impl Channel {
    pub(super) fn new(socket: Socket, address: &Address) -> io::Result<Self> {
        let adaptation = if address.framing == Framing::M2pa { Adaptation::M2pa } else { Adaptation::M3ua };
        let ppid = (address.transport == Transport::Sctp).then_some(adaptation.protocol());
        socket.set_nonblocking(true)?;
        if ppid.is_none() {
            socket.set_tcp_nodelay(true)?;
        }
        let (framer, partial) = Default::default();
        Ok(Self { socket, ppid, is_up: false, streams: u16::MAX, framer, partial, unsent: None })
    }

    /// Reads once, and tells `found` what came of it. Returns whether there may be more.
    pub(super) fn receive(&mut self, found: &mut dyn FnMut(Parcel<'_>)) -> Result<bool, Ending> {
        let buffer = &mut [0; LONGEST_MESSAGE];
        #[cfg(target_os = "linux")]
        if self.ppid.is_some() {
            return self.receive_sctp(buffer, found);
        }
        if !self.is_up {
            self.socket.take_error()?.map_or(Ok(()), Err)?;
            self.is_up = self.socket.peer_addr().is_ok();
            self.is_up.then(|| found(Parcel::Up));
            return Ok(self.is_up);
        }
        match self.socket.read(buffer) {
            Ok(0) if self.framer.held() > 0 => Err(Ending::Lost("the equipment closed it within a message".into())),
            Ok(0) => Err(Ending::Shutdown),
            Ok(length) => {
                let cut =
                    self.framer.receive(&buffer[..length], |stream, octets| found(Parcel::Message { stream, octets }));
                cut.map(|()| true).map_err(|why| Ending::Lost(why.to_string()))
            }
            Err(error) if is_busy(&error) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }

    #[cfg(target_os = "linux")]
    fn receive_sctp(&mut self, buffer: &mut [u8], found: &mut dyn FnMut(Parcel<'_>)) -> Result<bool, Ending> {
        use ss7lab_sctp::Received;
        match ss7lab_sctp::receive(&self.socket, buffer) {
            Ok(Received::Up { streams }) => {
                (self.is_up, self.streams) = (true, streams);
                found(Parcel::Up);
            }
            Ok(Received::Restart { streams }) => {
                (self.streams, self.partial) = (streams, Vec::new());
                found(Parcel::Restart);
            }
            Ok(Received::Data { length, .. }) if self.partial.len() + length > LONGEST_MESSAGE => {
                return Err(Ending::Lost(format!("the equipment sent a message of over {LONGEST_MESSAGE} octets")));
            }
            Ok(Received::Data { stream, length, is_last }) => {
                self.partial.extend(&buffer[..length]);
                if is_last {
                    found(Parcel::Message { stream, octets: &self.partial });
                    self.partial.clear();
                }
            }
            Ok(Received::Shutdown) => return Err(Ending::Shutdown),
            Ok(Received::Failed) => return Err(self.socket.take_error()?.map_or(Ending::Abort, Ending::from)),
            Ok(Received::Other) => {}
            Err(error) if is_busy(&error) || !self.is_up && error.kind() == ErrorKind::NotConnected => {
                return Ok(false);
            }
            Err(error) => return Err(error.into()),
        }
        Ok(true)
    }

    /// Call it only when [`Self::flush`] has said that all is sent. A stream that the far end has not granted is folded
    /// on to one that it has, which keeps the order within each.
    pub(super) fn send(&mut self, stream: u16, message: &[u8]) -> Result<(), &'static str> {
        let stream = match self.streams {
            _ if stream < self.streams || self.ppid.is_none() => stream,
            0 | 1 => return Err("the equipment has granted only stream 0, and the lab needs another"),
            streams => 1 + (stream - 1) % (streams - 1),
        };
        self.unsent = Some((stream, message.into()));
        Ok(())
    }

    /// Returns whether the socket has taken all. If the association has ended, [`Self::receive`] will tell how.
    pub(super) fn flush(&mut self) -> Result<bool, Ending> {
        let Some((stream, octets)) = &mut self.unsent else { return Ok(true) };
        let written = match (self.ppid, *stream) {
            #[cfg(target_os = "linux")]
            (Some(ppid), stream) => ss7lab_sctp::send(&self.socket, stream, ppid, octets).map(|()| octets.len()),
            _ => self.socket.write(octets),
        };
        match written {
            Ok(length) => drop(octets.drain(..length)),
            Err(error) if is_busy(&error) => {}
            Err(error) if self.ppid.is_some() && error.kind() != ErrorKind::InvalidInput => octets.clear(),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => octets.clear(),
            Err(error) => return Err(error.into()),
        }
        self.unsent.take_if(|(_, octets)| octets.is_empty());
        Ok(self.unsent.is_none())
    }

    /// [`Self::receive`] ends when the far end has agreed.
    pub(super) fn shut_down(&self) {
        // It fails only if the association has ended already.
        let _ = self.socket.shutdown(Shutdown::Write);
    }

    pub(super) fn abort(self) {
        abort(self.socket);
    }
}

/// With SCTP's ABORT, or TCP's reset.
pub(super) fn abort(socket: Socket) {
    // If this fails, the close is a graceful one, and ends the association as well.
    let _ = socket.set_linger(Some(Duration::ZERO));
}
