//! From the bytes of a file to a [`Capture`], a part at a time.

mod index;
mod paste;

use ss7lab_capture::dump;
use ss7lab_capture::gzip::{self, Unpacker};
use ss7lab_capture::read::Reader;
use ss7lab_capture::timeslot::Timeslot;
use ss7lab_view::{HEX_STARTS, POINT_CODES, ReadAs};
use ss7lab_wire::mtp3::Standard;

use crate::capture::Capture;
use crate::survey::Survey;
use index::Index;

const MIB: usize = 1 << 20;
/// Packed or unpacked.
pub const LARGEST_FILE: usize = 512 * MIB;
const LARGEST_TEXT: usize = 16 * MIB;
/// The most that are indexed, at 32 bytes each.
pub const MOST_MESSAGES: usize = 16_000_000;
/// The bytes, or the messages, that one step goes through.
const STEP_BYTES: usize = 2 * MIB;
const STEP_MESSAGES: usize = 20_000;

/// Why a file gives no capture, as sentences for the user. A file that is damaged part of the way through is no error:
/// it gives what could be read, and a note.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error(
        "The file has {} MiB, and the limit is {} MiB. Split it first, as `editcap -c 1000000` does.",
        .0.div_ceil(MIB as u64),
        LARGEST_FILE / MIB
    )]
    TooLarge(u64),
    #[error(
        "The file unpacks to more than the limit of {} MiB. Split it first, as `editcap -c 1000000` does.",
        LARGEST_FILE / MIB
    )]
    TooLargeUnpacked,
    #[error("This is not pcap, pcapng or a timeslot recording, and hex is read only up to {} MiB.", LARGEST_TEXT / MIB)]
    TooLargeForText,
    #[error("There is nothing to read: it is empty.")]
    Empty,
    #[error(
        "This is not a capture: it is not pcap, pcapng or hex, and as a timeslot recording it has no signal unit in \
         either bit order."
    )]
    Unknown,
    #[error("This is {0}, which the monitor does not unpack. Unpack it first; only gzip is read as it is.")]
    Packed(&'static str),
    #[error("This is not a capture, and it cannot be read as hex. {0}")]
    Hex(#[from] dump::Error),
    #[error(
        "These octets are not a sound message of any layer. To see how far they go, say which layer they start at."
    )]
    UnknownLayer,
    #[error("No SS7 message was found. {0}")]
    NoMessages(String),
    #[error("`{0}` is not one of {1}.")]
    Choice(String, String),
}

/// Refuses more than [`LARGEST_FILE`], so that a caller can ask before it reads a file into memory.
pub fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes > LARGEST_FILE as u64 { Err(Error::TooLarge(bytes)) } else { Ok(()) }
}

enum Stage {
    Recognise,
    Unpack(Box<Unpacker>),
    Packets(Reader),
    Timeslot(Timeslot),
    Survey(Box<Survey>),
}

/// Reads a file of any form that the monitor knows, which it tells from the bytes. [`Self::step`] lets a page stay
/// responsive, and [`Self::finish`] does it all at once.
pub struct Loader {
    stage: Stage,
    file: Vec<u8>,
    start: Option<&'static str>,
    /// What the file lay within, as `gzip`.
    wrappers: Vec<&'static str>,
    index: Index,
}

impl Loader {
    /// Checks only the size and the choices. Nothing is read until the first step.
    pub fn new(file: Vec<u8>, read_as: &ReadAs) -> Result<Self, Error> {
        check_size(file.len() as u64)?;
        let choose = |name: &Option<String>, known: &[&'static str]| {
            let Some(name) = name else { return Ok(None) };
            let found = known.iter().copied().find(|known| known.eq_ignore_ascii_case(name));
            found.map(Some).ok_or_else(|| Error::Choice(name.clone(), known.join(", ")))
        };
        let standard = choose(&read_as.point_codes, &POINT_CODES)?.and_then(Standard::named).unwrap_or_default();
        let start = choose(&read_as.start, &HEX_STARTS)?;
        Ok(Self { stage: Stage::Recognise, file, start, wrappers: Vec::new(), index: Index::new(standard) })
    }

    /// Does all the steps.
    pub fn finish(mut self) -> Result<Capture, Error> {
        loop {
            if let Some(capture) = self.step()? {
                return Ok(capture);
            }
        }
    }

    /// What the next step does, and how much of that is done.
    pub fn progress(&self) -> (&'static str, f64) {
        let (doing, (done, all)) = match &self.stage {
            Stage::Recognise => ("Reading the file", (1, 1)),
            Stage::Unpack(unpacker) => ("Unpacking", unpacker.position()),
            Stage::Packets(reader) => ("Finding the messages", (reader.position(), self.file.len())),
            Stage::Timeslot(timeslot) => ("Finding the messages", (timeslot.position(), self.file.len())),
            Stage::Survey(survey) => ("Decoding", survey.position()),
        };
        (doing, done as f64 / all.max(1) as f64)
    }

    /// Works for a moment. The last step gives the capture.
    pub fn step(&mut self) -> Result<Option<Capture>, Error> {
        match &mut self.stage {
            Stage::Recognise => self.recognise()?,
            Stage::Unpack(unpacker) => {
                let has_more = unpacker.unpack(STEP_BYTES, &mut self.file).unwrap_or_else(|_| {
                    let (packed, unpacked) = (unpacker.position().0, self.file.len());
                    self.index.note(format!(
                        "The gzip data is cut off or damaged at byte {packed}, after {unpacked} bytes were unpacked."
                    ));
                    false
                });
                if self.file.len() > LARGEST_FILE {
                    return Err(Error::TooLargeUnpacked);
                } else if !has_more {
                    self.stage = Stage::Recognise;
                }
            }
            Stage::Packets(reader) => {
                if !self.index.read_packets(reader, &self.file, STEP_MESSAGES) {
                    let format = reader.format();
                    self.survey(format)?;
                }
            }
            Stage::Timeslot(timeslot) => {
                let end = (timeslot.position() + STEP_BYTES / 8).min(self.file.len());
                while timeslot.position() < end {
                    timeslot.read(&self.file, |nanos, event| self.index.add_from_line(nanos, event));
                }
                if end == self.file.len() || self.index.is_full() {
                    let order =
                        if timeslot.is_high_first { "timeslot, high bit first" } else { "timeslot, low bit first" };
                    self.survey(order)?;
                }
            }
            Stage::Survey(survey) => return Ok(survey.step(STEP_MESSAGES)),
        }
        Ok(None)
    }

    fn recognise(&mut self) -> Result<(), Error> {
        const PACKED: [(&[u8], &str); 5] = [
            (b"PK\x03\x04", "a zip archive"),
            (b"\x28\xb5\x2f\xfd", "packed with zstd"),
            (b"\xfd7zXZ", "packed with xz"),
            (b"BZh9", "packed with bzip2"),
            (b"\x04\x22\x4d\x18", "packed with LZ4"),
        ];
        if gzip::is_gzip(&self.file) && self.wrappers.len() < 3 {
            self.wrappers.push("gzip");
            self.stage = Stage::Unpack(Box::new(Unpacker::new(std::mem::take(&mut self.file))));
        } else if let Some(reader) = Reader::new(&self.file) {
            self.stage = Stage::Packets(reader);
        } else if let Some((_, name)) = PACKED.iter().find(|(magic, _)| self.file.starts_with(magic)) {
            return Err(Error::Packed(name));
        } else if let Some(timeslot) = Timeslot::detect(&self.file) {
            self.stage = Stage::Timeslot(timeslot);
        } else if self.file.len() > LARGEST_TEXT {
            return Err(Error::TooLargeForText);
        } else {
            let blocks = dump::parse(&dump::text_of(&self.file).ok_or(Error::Unknown)?)?;
            let all = blocks.concat().concat();
            if all.is_empty() {
                return Err(self.index.remarks().map_or(Error::Empty, Error::NoMessages));
            } else if Reader::new(&all).is_some() {
                self.wrappers.push("hex");
                self.file = all;
            } else {
                self.file = paste::add(&mut self.index, blocks, self.start)?;
                self.survey("hex")?;
            }
        }
        Ok(())
    }

    fn survey(&mut self, format: &'static str) -> Result<(), Error> {
        let mut capture = std::mem::take(&mut self.index).finish(std::mem::take(&mut self.file))?;
        capture.container =
            self.wrappers.iter().rev().fold(format.into(), |inner, outer| format!("{inner} in {outer}"));
        self.stage = Stage::Survey(Box::new(Survey::new(capture)));
        Ok(())
    }
}
