//! The sockets and ptys. A transfer travels as its id (4 octets), its endpoint, and then each
//! packet behind its length (2 octets), little-endian. One that has stalled comes back with no packet.

use std::io::{self, ErrorKind, Read};
use std::net::{TcpListener, TcpStream};
use std::os::fd::AsRawFd;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use anyhow::{Context, Error, Result, bail};
use serial2::SerialPort;
use socket2::{Domain, SockAddr, Socket, Type};
use ss7lab_models::{Device, Equipment, Halting, IcE1usb, SyncCom, Urb};
use tungstenite::{Message, WebSocket};

const PATIENCE: Option<Duration> = Some(Duration::from_millis(2));
/// A FISU every 8 ms or so. A full line would have a busy test machine overflow the card.
const PADDING: usize = 58;

trait Bus {
    /// Empty if nothing has come.
    fn receive(&mut self) -> Result<Vec<u8>>;
    fn transmit(&mut self, message: Vec<u8>) -> Result<()>;
}

impl Bus for Socket {
    fn receive(&mut self) -> Result<Vec<u8>> {
        let mut message = [0; 8192];
        match self.read(&mut message) {
            Ok(0) => bail!("closed"),
            Ok(length) => Ok(message[..length].into()),
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        }
    }

    fn transmit(&mut self, message: Vec<u8>) -> Result<()> {
        Ok(self.send(&message).map(drop)?)
    }
}

impl Bus for WebSocket<TcpStream> {
    fn receive(&mut self) -> Result<Vec<u8>> {
        match self.read() {
            Ok(Message::Binary(message)) => Ok(message.into()),
            Ok(_) => Ok(Vec::new()),
            Err(tungstenite::Error::Io(error)) if error.kind() == ErrorKind::WouldBlock => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        }
    }

    fn transmit(&mut self, message: Vec<u8>) -> Result<()> {
        Ok(self.send(Message::binary(message))?)
    }
}

pub(crate) fn run() -> Result<()> {
    let words: Vec<String> = env::args().skip(1).collect();
    let (sender, orders) = mpsc::channel();
    thread::spawn(move || {
        io::stdin().lines().map_while(Result::ok).for_each(|line| drop(sender.send(line)));
        process::exit(0);
    });
    let equipment = || Equipment::new(words.get(2).cloned()).map_err(Error::msg);
    match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["synccom", path, ..] => {
            let listener = Socket::new(Domain::UNIX, Type::SEQPACKET, None)?;
            let _ = fs::remove_file(path);
            listener.bind(&SockAddr::unix(path)?)?;
            listener.listen(4)?;
            println!("ready");
            loop {
                let (mut bus, mut equipment) = (listener.accept()?.0, equipment()?);
                bus.set_read_timeout(PATIENCE)?;
                equipment.padding = PADDING;
                let _closed = serve(Halting::new(SyncCom::new(equipment)), &mut bus, &orders);
            }
        }
        ["ice1usb", port, ..] => {
            let listener = TcpListener::bind(("127.0.0.1", port.parse()?))?;
            println!("{}", listener.local_addr()?.port());
            loop {
                let mut bus = tungstenite::accept(listener.accept()?.0)?;
                bus.get_ref().set_read_timeout(PATIENCE)?;
                bus.get_ref().set_nodelay(true)?;
                let mut device = IcE1usb::new(equipment()?);
                device.waits_for_host = true;
                let _closed = serve(Halting::new(device), &mut bus, &orders);
            }
        }
        ["cable", one, other] => {
            let ([one, _kept], [other, _also_kept]) = (pty(one)?, pty(other)?);
            println!("ready");
            thread::scope(|scope| {
                scope.spawn(|| carry(&one, &other));
                carry(&other, &one)
            })
        }
        _ => bail!("see the top of tests/models/src/main.rs for the usage"),
    }
}

fn pty(link: &str) -> Result<[SerialPort; 2]> {
    let (mut master, slave) = SerialPort::pair()?;
    master.set_read_timeout(Duration::from_secs(3600))?;
    let mut settings = slave.get_configuration()?;
    settings.set_raw();
    master.set_configuration(&settings)?;
    let _ = fs::remove_file(link);
    std::os::unix::fs::symlink(fs::read_link(format!("/proc/self/fd/{}", slave.as_raw_fd()))?, link)?;
    Ok([master, slave])
}

/// As on a wire, what nobody reads is lost.
fn carry(from: &SerialPort, to: &SerialPort) -> Result<()> {
    let mut octets = [0; 4096];
    loop {
        let length = from.read(&mut octets)?;
        let _ = to.write_all(&octets[..length]);
    }
}

fn serve(mut device: Halting, bus: &mut dyn Bus, orders: &Receiver<String>) -> Result<()> {
    let start = Instant::now();
    loop {
        let message = bus.receive()?;
        device.advance(start.elapsed().as_micros() as u64);
        if !message.is_empty() {
            device.submit(decode(&message).context("a malformed transfer")?);
        }
        while let Some(urb) = device.reap() {
            bus.transmit(encode(&urb))?;
        }
        for order in orders.try_iter() {
            match order.as_str() {
                "loop" => device.equipment().is_looped = true,
                "stumble" => device.stumble(),
                "pull" | "plug" => device.set_cable(order == "plug"),
                "halts" => device.halted().for_each(|endpoint| print!("{endpoint:02x} ")),
                words if words.starts_with("halt ") => device.halt(u8::from_str_radix(&words[5..], 16)?),
                words => {
                    device.equipment().operate(words);
                    continue;
                }
            }
            println!();
        }
        if let Some(answer) = device.equipment().poll_answer() {
            println!("{}", answer.unwrap_or_else(|refusal| format!("refused: {refusal}")));
        }
    }
}

fn decode(message: &[u8]) -> Option<Urb> {
    let (id, rest) = message.split_first_chunk()?;
    let (&endpoint, mut rest) = rest.split_first()?;
    let mut packets = Vec::new();
    while let Some((length, after)) = rest.split_first_chunk() {
        let packet;
        (packet, rest) = after.split_at_checked(u16::from_le_bytes(*length).into())?;
        packets.push(packet.to_vec());
    }
    Some(Urb { id: u32::from_le_bytes(*id), endpoint, packets })
}

fn encode(Urb { id, endpoint, packets }: &Urb) -> Vec<u8> {
    let packets =
        packets.iter().flat_map(|packet| (packet.len() as u16).to_le_bytes().into_iter().chain(packet.clone()));
    id.to_le_bytes().into_iter().chain([*endpoint]).chain(packets).collect()
}
