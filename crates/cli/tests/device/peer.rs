//! The far end of an association, played by a test: a few fixed octets of M3UA, over TCP or SCTP on loopback.

use std::io::{Read, Write};
use std::net::SocketAddr;
use std::time::Duration;

use socket2::{Domain, Socket, Type};

pub(crate) const ASPUP: [u8; 8] = [1, 0, 3, 1, 0, 0, 0, 8];
pub(crate) const ASPUP_ACK: [u8; 8] = [1, 0, 3, 4, 0, 0, 0, 8];
pub(crate) const ASPAC: [u8; 8] = [1, 0, 4, 1, 0, 0, 0, 8];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Tcp,
    #[cfg(target_os = "linux")]
    Sctp,
}

pub(crate) struct Peer(Socket, Kind);

fn loopback(port: u16) -> SocketAddr {
    ([127, 0, 0, 1], port).into()
}

/// One that nothing has at the moment.
pub(crate) fn free_port() -> u16 {
    Peer::bound(Kind::Tcp).port()
}

impl Kind {
    /// How a line begins.
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Tcp { "m3ua-tcp" } else { "m3ua" }
    }
}

impl Peer {
    /// It refuses calls until it listens.
    pub(crate) fn bound(kind: Kind) -> Self {
        let socket = match kind {
            Kind::Tcp => Socket::new(Domain::IPV4, Type::STREAM, None),
            #[cfg(target_os = "linux")]
            Kind::Sctp => ss7lab_sctp::socket(Domain::IPV4),
        };
        let socket = socket.unwrap();
        socket.bind(&loopback(0).into()).unwrap();
        Self(socket, kind)
    }

    pub(crate) fn port(&self) -> u16 {
        self.0.local_addr().unwrap().as_socket().unwrap().port()
    }

    /// Has `serve` take each caller in turn, with the caller's port. Returns the line that leads here.
    pub(crate) fn serve(kind: Kind, mut serve: impl FnMut(Self, u16) + Send + 'static) -> String {
        let listener = Self::bound(kind);
        listener.0.listen(4).unwrap();
        let line = format!("{}:127.0.0.1:{}", kind.name(), listener.port());
        std::thread::spawn(move || {
            while let Ok((socket, from)) = listener.0.accept() {
                serve(Self(socket, kind), from.as_socket().unwrap().port());
            }
        });
        line
    }

    pub(crate) fn call(kind: Kind, port: u16) -> Option<Self> {
        let peer = Self::bound(kind);
        peer.0.connect(&loopback(port).into()).ok().map(|()| peer)
    }

    /// With its stream. `None` once the association has ended.
    pub(crate) fn receive(&mut self) -> Option<(u16, Vec<u8>)> {
        let mut message = vec![0; 1000];
        #[cfg(target_os = "linux")]
        if self.1 == Kind::Sctp {
            return match ss7lab_sctp::receive(&self.0, &mut message).ok()? {
                ss7lab_sctp::Received::Data { stream, length, .. } => Some((stream, message[..length].into())),
                ss7lab_sctp::Received::Up { .. } => self.receive(),
                _ => None,
            };
        }
        self.0.read_exact(&mut message[..8]).ok()?;
        message.truncate(u16::from_be_bytes([message[6], message[7]]).into());
        self.0.read_exact(&mut message[8..]).ok().map(|()| (0, message))
    }

    /// If the association has ended, the next [`Self::receive`] says so.
    pub(crate) fn send(&mut self, stream: u16, octets: &[u8]) {
        let _ = match (self.1, stream) {
            (Kind::Tcp, _) => self.0.write_all(octets),
            #[cfg(target_os = "linux")]
            (Kind::Sctp, stream) => ss7lab_sctp::send(&self.0, stream, 3, octets),
        };
    }

    /// Acknowledges each ASPUP, on the stream that it came by.
    pub(crate) fn be_a_gateway(mut self) {
        while let Some((stream, message)) = self.receive() {
            if message == ASPUP {
                self.send(stream, &ASPUP_ACK);
            }
        }
    }

    pub(crate) fn abort(self) {
        self.0.set_linger(Some(Duration::ZERO)).unwrap();
    }
}
