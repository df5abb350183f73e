//! What carries the serial protocol's octets: a serial port, or a WebSocket.

use std::io::{self, ErrorKind};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use serial2::SerialPort;
use ss7lab_view::hardware::DEFAULT_BAUD;
use tungstenite::client::IntoClientRequest;
use tungstenite::{HandshakeError, Message, WebSocket};

pub(crate) const HANDSHAKE_TIME: Duration = Duration::from_secs(5);
/// When this much waits to be written, nobody is reading.
const MOST_UNSENT: usize = 1 << 18;

/// A stream of octets that never blocks. An error means that it has gone.
pub(crate) trait Pipe: Send {
    /// Whatever has come.
    fn read(&mut self) -> Result<Vec<u8>, String>;

    /// What cannot be written at once is kept for a later call.
    fn write(&mut self, octets: Vec<u8>) -> Result<(), String>;
}

fn is_busy(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}

struct Serial {
    port: SerialPort,
    unsent: Vec<u8>,
}

/// As `/dev/ttyUSB0` or `COM3@115200`.
pub(crate) fn serial(name: &str) -> Result<Box<dyn Pipe>, String> {
    let (path, baud) = match name.rsplit_once('@') {
        Some((path, baud)) => (path, baud.parse().map_err(|_| format!("`{baud}` is not a baud rate"))?),
        None => (name, DEFAULT_BAUD),
    };
    let open = || {
        let mut port = SerialPort::open(path, baud)?;
        // Many adapters are silent until DTR is on, and Windows leaves it off. A port with no such lines refuses.
        let _ = port.set_dtr(true);
        let _ = port.set_rts(true);
        port.set_read_timeout(Duration::ZERO)?;
        port.set_write_timeout(Duration::from_millis(1))?;
        Ok(Box::new(Serial { port, unsent: Vec::new() }) as _)
    };
    open().map_err(|error: io::Error| error.to_string())
}

impl Pipe for Serial {
    fn read(&mut self) -> Result<Vec<u8>, String> {
        let mut octets = [0; 1 << 14];
        match self.port.read(&mut octets) {
            Ok(0) => Err("the serial port has gone".into()),
            Ok(length) => Ok(octets[..length].into()),
            Err(error) if is_busy(&error) => Ok(Vec::new()),
            Err(error) => Err(format!("the serial port has gone: {error}")),
        }
    }

    fn write(&mut self, octets: Vec<u8>) -> Result<(), String> {
        // The other end will find the gap by its sequence numbers.
        if self.unsent.len() > MOST_UNSENT {
            self.unsent.clear();
        }
        self.unsent.extend(octets);
        match (!self.unsent.is_empty()).then(|| self.port.write(&self.unsent)) {
            Some(Ok(length)) => drop(self.unsent.drain(..length)),
            Some(Err(error)) if !is_busy(&error) => return Err(format!("the serial port has gone: {error}")),
            _ => {}
        }
        Ok(())
    }
}

/// Calls a bridge at its WebSocket address, and blocks for the handshake. A refusal gives the bridge's own words.
pub(crate) fn connect(address: &str) -> Result<Box<dyn Pipe>, String> {
    let request = address.into_client_request().map_err(|error| error.to_string())?;
    let (host, port) =
        (request.uri().host().unwrap_or_default().trim_matches(['[', ']']), request.uri().port_u16().unwrap_or(80));
    let reach = || {
        let places = (host, port).to_socket_addrs()?.map(|place| TcpStream::connect_timeout(&place, HANDSHAKE_TIME));
        let stream = places.reduce(Result::or).unwrap_or(Err(ErrorKind::NotFound.into()))?;
        stream.set_read_timeout(Some(HANDSHAKE_TIME)).map(|()| stream)
    };
    let stream = reach().map_err(|error| error.to_string())?;
    match tungstenite::client(request, stream) {
        Ok((socket, _)) => adopt(socket).map_err(|error| error.to_string()),
        Err(HandshakeError::Failure(tungstenite::Error::Http(refusal))) => {
            let words = refusal.body().as_deref().map(String::from_utf8_lossy).unwrap_or_default();
            Err(format!("it refused with status {} {}", refusal.status(), crate::error::printable(&words))
                .trim_end()
                .into())
        }
        Err(error) => Err(error.to_string()),
    }
}

/// For a socket whose handshake is over.
pub(crate) fn adopt(mut socket: WebSocket<TcpStream>) -> io::Result<Box<dyn Pipe>> {
    socket.set_config(|config| {
        (config.max_write_buffer_size, config.max_message_size) = (4 * MOST_UNSENT, Some(4 * MOST_UNSENT))
    });
    socket.get_ref().set_nodelay(true)?;
    socket.get_ref().set_nonblocking(true)?;
    Ok(Box::new(socket))
}

impl Pipe for WebSocket<TcpStream> {
    fn read(&mut self) -> Result<Vec<u8>, String> {
        let mut octets = Vec::new();
        while octets.len() < MOST_UNSENT {
            match WebSocket::read(self) {
                Ok(Message::Binary(more)) => octets.extend(more),
                Ok(_) => {}
                Err(tungstenite::Error::Io(error)) if is_busy(&error) => break,
                Err(_) => return Err("the connection has closed".into()),
            }
        }
        Ok(octets)
    }

    fn write(&mut self, octets: Vec<u8>) -> Result<(), String> {
        match if octets.is_empty() { self.flush() } else { self.send(Message::binary(octets)) } {
            Err(tungstenite::Error::Io(error)) if is_busy(&error) => Ok(()),
            result => result.map_err(|_| "the connection has closed".into()),
        }
    }
}
