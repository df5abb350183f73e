//! The messages of the serial protocol. Numbers are little-endian, and times are microseconds.

use ss7lab_wire::bits::Bits;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::{Duration, Time};

use super::{VERSION, VERSION_OF_ASSOCIATIONS};
use crate::{Abilities, Capabilities, Event, Request, Signal, Status};

const HELLO: u8 = 0x01;
const SEND: u8 = 0x02;
const ORDER: u8 = 0x03;
const READ: u8 = 0x04;
const WELCOME: u8 = 0x81;
const RECEIVED: u8 = 0x82;
const ANSWER: u8 = 0x83;
const TICK: u8 = 0x84;
const STATUS: u8 = 0x85;
const SLIP: u8 = 0x86;
const BLUR: u8 = 0x87;
const REPORT: u8 = 0x88;
const CARRIES: u8 = 0x89;

/// In the order of their bits.
pub(super) const FRAMINGS: [Framing; 3] = [Framing::Mtp2, Framing::M2pa, Framing::M3ua];

const TIME_OCTETS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Message {
    Hello {
        version: u8,
        nonce: u32,
    },
    Request(Time, Request),
    /// A far end of another version tells nothing more.
    Welcome {
        version: u8,
        nonce: u32,
        capabilities: Option<Capabilities>,
    },
    /// Follows the welcome of a line that is not only for MTP2. The address is empty if it has none.
    Carries {
        framings: Vec<Framing>,
        address: String,
    },
    Event(Time, Event),
    /// `heard` is the sequence number of the last frame received.
    Tick {
        time: Time,
        heard: u8,
    },
}

impl Message {
    /// Appends it, with no framing.
    pub(super) fn write(&self, octets: &mut Vec<u8>) {
        let out = &mut Writer(octets);
        match self {
            Self::Hello { version, nonce } => out.octets(&[HELLO, *version]).number(*nonce, 4),
            Self::Request(due, Request::Signal { link, signal }) => out.head(SEND, *due).signal(*link, signal),
            Self::Request(due, Request::Order { ticket, text }) => out.head(ORDER, *due).number(*ticket, 2).text(text),
            Self::Request(due, Request::Read { ticket, text }) => out.head(READ, *due).number(*ticket, 2).text(text),
            Self::Welcome { version, nonce, capabilities } => {
                out.octets(&[WELCOME, *version]).number(*nonce, 4);
                capabilities.iter().fold(out, Writer::capabilities)
            }
            Self::Carries { framings, address } => {
                let bits = FRAMINGS.iter().rev().fold(0, |bits, it| bits << 1 | u8::from(framings.contains(it)));
                out.octets(&[CARRIES, bits]).text(address)
            }
            Self::Tick { time, heard } => out.head(TICK, *time).octets(&[*heard]),
            Self::Event(time, Event::Signal { link, signal }) => out.head(RECEIVED, *time).signal(*link, signal),
            Self::Event(time, Event::Answer { ticket, answer }) => {
                let (Ok(text) | Err(text)) = answer;
                out.head(ANSWER, *time).number(*ticket, 2).number(answer.is_err(), 1).text(text)
            }
            Self::Event(time, Event::Status { link, status }) => {
                let counts = [status.sent, status.received, status.damaged, status.line_errors];
                out.head(STATUS, *time).octets(&[*link as u8, status.alarms]);
                counts.into_iter().fold(out, |out, count| out.number(count, 4))
            }
            Self::Event(time, Event::Report(text)) => out.head(REPORT, *time).text(text),
            Self::Event(time, Event::Slip(text)) => out.head(SLIP, *time).text(text),
            Self::Event(time, Event::Blur(by)) => out.head(BLUR, *time).duration(*by, 4),
        };
    }

    /// `None` for a message that is cut short, or of a kind that this version does not know.
    pub(super) fn read(octets: &[u8]) -> Option<Self> {
        let from = &mut Reader(octets);
        let kind = from.octet()?;
        if let HELLO | WELCOME = kind {
            let (version, nonce) = (from.octet()?, from.number(4)? as u32);
            let capabilities = from.capabilities().filter(|_| matches!(version, VERSION | VERSION_OF_ASSOCIATIONS));
            return Some(if kind == HELLO {
                Self::Hello { version, nonce }
            } else {
                Self::Welcome { version, nonce, capabilities }
            });
        }
        if kind == CARRIES {
            let bits = from.octet()?;
            let framings = (0..).zip(FRAMINGS).filter_map(|(bit, it)| (bits >> bit & 1 == 1).then_some(it)).collect();
            return Some(Self::Carries { framings, address: from.text() });
        }
        let time = Time::START + from.duration(TIME_OCTETS)?;
        Some(match kind {
            SEND => Self::Request(time, Request::Signal { link: from.octet()?.into(), signal: from.signal()? }),
            ORDER => Self::Request(time, Request::Order { ticket: from.number(2)? as u16, text: from.text() }),
            READ => Self::Request(time, Request::Read { ticket: from.number(2)? as u16, text: from.text() }),
            TICK => Self::Tick { time, heard: from.octet()? },
            RECEIVED => Self::Event(time, Event::Signal { link: from.octet()?.into(), signal: from.signal()? }),
            ANSWER => {
                let (ticket, is_done) = (from.number(2)? as u16, from.octet()? == 0);
                Self::Event(
                    time,
                    Event::Answer { ticket, answer: if is_done { Ok(from.text()) } else { Err(from.text()) } },
                )
            }
            STATUS => {
                let (link, alarms) = (from.octet()?.into(), from.octet()?);
                let mut count = || from.number(4).map(|count| count as u32);
                let status =
                    Status { alarms, sent: count()?, received: count()?, damaged: count()?, line_errors: count()? };
                Self::Event(time, Event::Status { link, status })
            }
            REPORT => Self::Event(time, Event::Report(from.text())),
            SLIP => Self::Event(time, Event::Slip(from.text())),
            BLUR => Self::Event(time, Event::Blur(from.duration(4)?)),
            _ => return None,
        })
    }
}

struct Writer<'a>(&'a mut Vec<u8>);

impl Writer<'_> {
    fn octets(&mut self, octets: &[u8]) -> &mut Self {
        self.0.extend(octets);
        self
    }

    /// A number too great for its field is written as the greatest that fits.
    fn number(&mut self, number: impl Into<u64>, octets: usize) -> &mut Self {
        self.octets(&number.into().min((1 << (8 * octets)) - 1).to_le_bytes()[..octets])
    }

    fn duration(&mut self, duration: Duration, octets: usize) -> &mut Self {
        self.number(duration.periods(Duration::from_micros(1)), octets)
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.octets(text.as_bytes())
    }

    fn head(&mut self, kind: u8, time: Time) -> &mut Self {
        self.octets(&[kind]).duration(time - Time::START, TIME_OCTETS)
    }

    fn signal(&mut self, link: usize, signal: &Signal) -> &mut Self {
        self.octets(&[link as u8]);
        match signal {
            Signal::Ones => self.octets(&[0]),
            Signal::Flags => self.octets(&[1]),
            Signal::Fill(frame) => self.octets(&[2]).octets(frame),
            Signal::Unit(frame) => self.octets(&[3]).octets(frame),
            Signal::Bits(bits) => self.octets(&[4]).number(bits.len() as u64, 2).octets(bits.as_octets()),
        }
    }

    fn capabilities(&mut self, it: &Capabilities) -> &mut Self {
        let Abilities { breaks, bad_fcs, bits, full, reports } = it.abilities;
        let abilities = [reports, full, bits, bad_fcs, breaks].into_iter().fold(0, |all, can| all << 1 | u8::from(can));
        let text = [it.name.replace('\n', " "), it.orders.join(" "), it.readings.join(" ")].join("\n");
        self.octets(&[it.links as u8, abilities]).number(it.rate, 4).duration(it.resolution, 4).text(&text)
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn number(&mut self, octets: usize) -> Option<u64> {
        Some(self.0.split_off(..octets)?.iter().rev().fold(0, |number, &octet| number << 8 | u64::from(octet)))
    }

    fn octet(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn duration(&mut self, octets: usize) -> Option<Duration> {
        self.number(octets).map(Duration::from_micros)
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(self.0).into()
    }

    fn signal(&mut self) -> Option<Signal> {
        Some(match self.octet()? {
            0 => Signal::Ones,
            1 => Signal::Flags,
            2 if !self.0.is_empty() => Signal::Fill(self.0.into()),
            3 if !self.0.is_empty() => Signal::Unit(self.0.into()),
            4 => {
                let count = Some(self.number(2)? as usize).filter(|&count| count > 0)?;
                let bits = (0..count).map(|at| Some(self.0.get(at / 8)? >> (at % 8) & 1 == 1));
                Signal::Bits(bits.collect::<Option<Bits>>()?.into())
            }
            _ => return None,
        })
    }

    fn capabilities(&mut self) -> Option<Capabilities> {
        let (links, mask, rate, resolution) = (self.octet()?.into(), self.octet()?, self.number(4)?, self.duration(4)?);
        let [breaks, bad_fcs, bits, full, reports] = [1, 2, 4, 8, 16].map(|bit| mask & bit != 0);
        let text = self.text();
        let line = |at| text.split('\n').nth(at).unwrap_or_default();
        let [orders, readings] = [1, 2].map(|at| line(at).split_whitespace().map(String::from).collect());
        let abilities = Abilities { breaks, bad_fcs, bits, full, reports };
        Some(Capabilities { name: line(0).into(), links, rate, resolution, abilities, orders, readings })
    }
}
