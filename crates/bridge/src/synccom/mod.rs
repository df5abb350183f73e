//! The Commtech Sync Com in HDLC mode, over bulk transfers. It has never met the real device.
//!
//! The card tells nothing unasked and stamps no time on a frame. So the driver keeps asking how
//! many frames wait, the clock is the computer's, and each delay is reported as a blur.

mod incoming;
mod octets;
mod registers;
mod stalls;
mod start_up;
mod under_way;

use std::collections::VecDeque;

use ss7lab_wire::time::{Duration, Time};

use crate::receiver::Reporting;
use crate::usb::{self, Driver, Errand, Halts, Setting, Transfer};
use crate::{Abilities, Alarm, Capabilities, Event, Events, Line, Receiver, Request, Signal, Status, Transmitter};
use incoming::{Incoming, Look, LostStep};
use registers::*;
use under_way::UnderWay;

const NAME: &str = "Commtech Sync Com";
const STALLED: &str = "a transfer to or from the Sync Com was lost (a USB stall)";
const QUEUED_READS: usize = 8;
const RESOLUTION: Duration = Duration::from_millis(10);
const LOOK_INTERVAL: Duration = Duration::from_millis(4);
/// Each unit takes three transfers, so fill is sent thinly, with flags between.
const FILL_INTERVAL: Duration = Duration::from_millis(8);
/// Frames in the card, or on their way to it, beyond which no more fill is sent, and nothing at all.
const FILL_BACKLOG: usize = 2;
const BACKLOG: usize = 12;
/// A card that has had frames waiting and sent none for this long has no clock.
const STUCK: Duration = Duration::from_millis(500);

/// Where the card takes its bit clocks from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// One clock from the far end, on RxClk.
    External,
    /// Two from the far end, on RxClk and TxClkIn.
    TwoExternal,
    /// The card's own 64 kbit/s for sending. The far end or a loop plug must still supply RxClk.
    Internal,
}

/// Why a register is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reading {
    Version,
    /// Whether this reset is over.
    Reset {
        command: u32,
        since: Time,
    },
    Waiting {
        asked: Time,
        queued: usize,
    },
    Length,
    Losses,
}

impl Reading {
    fn address(self) -> u16 {
        match self {
            Self::Version => VSTR,
            Self::Reset { .. } => STAR,
            Self::Waiting { .. } => FIFO_FC,
            Self::Length => BYTE_COUNT,
            Self::Losses => ISR,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Starting,
    /// Stale octets are thrown away until this time.
    Draining(Time),
    Running,
    /// A transfer was lost, and the card must be set up again.
    BrokenOff,
}

/// The [`Driver`] of the card's one link. Its line is ready only when the card has been set up and reset.
pub struct SyncCom {
    capabilities: Capabilities,
    clock: Clock,
    stage: Stage,
    is_open: bool,
    is_set_up: bool,
    ready: VecDeque<Transfer>,
    under_way: UnderWay,
    halts: Halts,
    readings: VecDeque<Reading>,
    look: Look,
    horizon: Time,
    incoming: Incoming,
    receiver: Receiver,
    transmitter: Transmitter,
    idles_with_flags: bool,
    next_fill: Time,
    /// The lengths of frames whose octets are on their way, and the due times of those not yet ordered out.
    lengths: VecDeque<usize>,
    dues: VecDeque<Option<Time>>,
    /// Frames given to the card in all, and those known to have left it.
    queued: usize,
    gone: usize,
    last_movement: Time,
    /// As last reported.
    alarms: u8,
    reporting: Reporting,
    events: Events,
}

impl SyncCom {
    /// Fails if no interface has the card's four endpoints. Nothing is asked of the card until the driver is polled.
    pub fn new(descriptors: &[Setting], clock: Clock) -> Result<Self, String> {
        let addresses = [COMMANDS, 0x80 | COMMANDS, DATA_OUT, 0x80 | DATA_IN];
        let fits = |it: &&Setting| addresses.iter().all(|&address| it.endpoints.iter().any(|it| it.address == address));
        let interface = descriptors.iter().find(fits).ok_or("it lacks the endpoints of a Sync Com")?.interface;
        let abilities = Abilities { breaks: true, bad_fcs: true, ..Abilities::default() };
        Ok(Self {
            capabilities: Capabilities {
                name: NAME.into(),
                links: 1,
                rate: 64_000,
                resolution: RESOLUTION,
                abilities,
                ..Default::default()
            },
            clock,
            stage: Stage::Starting,
            is_open: false,
            is_set_up: false,
            ready: VecDeque::from([Transfer::Claim { interface }]),
            under_way: UnderWay::default(),
            halts: Halts::default(),
            readings: VecDeque::new(),
            look: Look::default(),
            horizon: Time::START,
            incoming: Incoming::default(),
            receiver: Receiver::default(),
            transmitter: Transmitter::default(),
            idles_with_flags: false,
            next_fill: Time::START,
            lengths: VecDeque::new(),
            dues: VecDeque::new(),
            queued: 0,
            gone: 0,
            last_movement: Time::START,
            alarms: 0,
            reporting: Reporting::default(),
            events: Events::new(),
        })
    }

    fn write(&mut self, address: u16, value: u32) {
        self.ready.push_back(write(address, value));
    }

    fn read(&mut self, reading: Reading) {
        self.ready.push_back(read(reading.address()));
        self.readings.push_back(reading);
    }

    fn handle_reply(&mut self, now: Time, reply: &[u8]) -> Result<(), String> {
        match self.readings.front().and_then(|&it| Some((it, value_of(it.address(), reply)?))) {
            Some((reading, value)) => {
                self.readings.pop_front();
                return self.handle_reading(now, reading, value);
            }
            None if self.stage == Stage::Running && !reply.is_empty() => {
                self.break_off("a reply was lost on its way from the Sync Com");
            }
            // It is left from an earlier use, or from before a stall.
            None => {}
        }
        Ok(())
    }

    fn handle_reading(&mut self, now: Time, reading: Reading, value: u32) -> Result<(), String> {
        match reading {
            Reading::Version | Reading::Reset { .. } => {
                return self.go_on_starting(now, reading, value);
            }
            _ if self.stage != Stage::Running => {}
            Reading::Waiting { asked, queued } => {
                self.look = Look { asked, span: now - self.look.asked };
                // A length read with no frame waiting would be garbage.
                (0..value & 0x3ff).for_each(|_| self.read(Reading::Length));
                let gone = queued.saturating_sub((value >> 16 & 0x1ff) as usize);
                if gone > self.gone || gone == queued {
                    (self.gone, self.last_movement) = (gone, asked);
                }
                if self.alarms != Alarm::NoClock.bit(self.is_stuck()) {
                    self.report();
                }
            }
            Reading::Length => self.incoming.handle_length(value, self.look),
            Reading::Losses if value & RX_LOSSES != 0 => self.lose_step(now),
            Reading::Losses => {}
        }
        Ok(())
    }

    fn take_frames(&mut self, now: Time) {
        loop {
            match self.incoming.poll(&mut self.receiver) {
                Ok(Some((signal, look))) => {
                    self.blur(look.span);
                    self.events.push_back((look.asked, Event::Signal { link: 0, signal }));
                }
                Ok(None) if self.look.asked - self.incoming.awaited() < STUCK => break,
                Ok(None) | Err(LostStep) => return self.lose_step(now),
            }
        }
        if self.readings.is_empty() {
            self.horizon = self.look.asked.min(self.incoming.awaited());
            // In HDLC mode the card says nothing while it receives ones.
            let lapse = self.receiver.poll_lapse(self.horizon, Signal::Ones);
            self.events.extend(lapse.map(|signal| (self.horizon, Event::Signal { link: 0, signal })));
        }
    }

    fn lose_step(&mut self, now: Time) {
        self.events.push_back((self.horizon, Event::Slip("units were lost on their way from the Sync Com".into())));
        self.reset(now);
    }

    fn blur(&mut self, by: Duration) {
        self.events.extend((by > RESOLUTION).then_some((self.horizon, Event::Blur(by))));
    }

    fn is_stuck(&self) -> bool {
        self.look.asked - self.last_movement >= STUCK
    }

    fn report(&mut self) {
        self.alarms = Alarm::NoClock.bit(self.is_stuck());
        let status = Status { alarms: self.alarms, ..self.receiver.status(&self.transmitter) };
        self.events.push_back((self.horizon, Event::Status { link: 0, status }));
    }

    fn look_again(&mut self, now: Time) {
        if self.reporting.is_due(now) {
            self.read(Reading::Losses);
            self.report();
        }
        self.read(Reading::Waiting { asked: now, queued: self.queued });
    }

    fn send(&mut self, now: Time) {
        loop {
            let backlog = (self.queued + self.lengths.len()).saturating_sub(self.gone);
            let is_due = self.transmitter.next_due() <= now && backlog < BACKLOG;
            if !is_due && (now < self.next_fill || backlog >= FILL_BACKLOG) {
                return;
            }
            let (signal, due) = self.transmitter.take(now);
            self.next_fill = now + FILL_INTERVAL;
            if self.idles_with_flags != (signal != Signal::Ones) {
                self.idles_with_flags = !self.idles_with_flags;
                self.write(CCR0, self.mode());
                self.blur(now - due.unwrap_or(now));
            }
            // The card adds no FCS, so the frame's own goes out, good or bad.
            if let Some(frame) = signal.frame().filter(|frame| !frame.is_empty()) {
                let mut data = frame.to_vec();
                data.resize(frame.len().next_multiple_of(4), 0);
                self.ready.push_back(Transfer::Out { endpoint: DATA_OUT, data });
                self.lengths.push_back(frame.len());
                self.dues.push_back(due);
            }
        }
    }
}

impl Driver for SyncCom {
    fn line(&mut self) -> &mut dyn Line {
        self
    }

    fn poll_transfer(&mut self, now: Time) -> Option<Transfer> {
        match self.stage {
            _ if !self.ready.is_empty() => {}
            Stage::Draining(until) if now >= until => self.run(now),
            Stage::Starting | Stage::Draining(_) => {}
            Stage::BrokenOff => self.start_again(now),
            Stage::Running => {
                self.send(now);
                if self.readings.is_empty() && now - self.look.asked >= LOOK_INTERVAL {
                    self.look_again(now);
                }
            }
        }
        // A reply that is thrown away has used a read, so reads are counted apart from commands.
        let data_reads = if self.is_set_up { QUEUED_READS } else { 0 };
        let transfer = self.ready.pop_front().or_else(|| self.under_way.lacking(self.readings.len(), data_reads))?;
        self.under_way.handle_start(&transfer);
        Some(transfer)
    }

    fn handle_completion(&mut self, now: Time, transfer: &Transfer, packets: Option<&[Vec<u8>]>) -> Result<(), String> {
        self.under_way.handle_end(transfer);
        let packet = match packets {
            Some(packets) => packets.first().map_or(&[][..], Vec::as_slice),
            // To clear a halt, some hosts cancel every transfer of the interface.
            None if self.halts.is_recent(now) => {
                self.break_off(STALLED);
                return Ok(());
            }
            None => return Err(usb::failure(transfer)),
        };
        match transfer {
            Transfer::Claim { .. } => self.read(Reading::Version),
            Transfer::In { endpoint: DATA_IN, .. } => self.incoming.handle_packet(packet),
            Transfer::In { .. } => self.handle_reply(now, packet)?,
            _ if self.stage == Stage::BrokenOff => {}
            // The card wants the octets before their count, and the two go by different endpoints.
            Transfer::Out { endpoint: DATA_OUT, .. } => {
                let length = self.lengths.pop_front().unwrap_or_default();
                self.write(BYTE_COUNT, length as u32);
                self.write(CMDR, SEND);
                self.queued += 1;
            }
            _ if *transfer == write(CMDR, SEND) => {
                let due = self.dues.pop_front().flatten();
                self.blur(now - due.unwrap_or(now));
            }
            _ => {}
        }
        if self.stage == Stage::Running {
            self.take_frames(now);
        }
        Ok(())
    }

    fn handle_stall(&mut self, now: Time, transfer: &Transfer) -> Result<(), String> {
        self.under_way.handle_end(transfer);
        self.break_off(STALLED);
        self.halts.handle_stall(now, transfer)
    }

    fn poll_errand(&mut self) -> Option<Errand> {
        self.halts.poll_errand()
    }

    fn handle_errand(&mut self, errand: Errand, answer: Option<&[u8]>) -> Result<(), String> {
        let Errand::ClearHalt { address } = errand else { return Ok(()) };
        self.halts.handle_clearing(address, answer.is_some())
    }
}

impl Line for SyncCom {
    fn capabilities(&self) -> Option<&Capabilities> {
        self.is_open.then_some(&self.capabilities)
    }

    fn horizon(&self) -> Time {
        let unsent = self.dues.iter().flatten().copied().fold(self.transmitter.next_due(), Time::min);
        if self.is_stuck() { self.horizon } else { self.horizon.min(unsent) }
    }

    fn request(&mut self, due: Time, request: Request) {
        if let Request::Signal { link: 0, signal } = request {
            self.events.extend(self.transmitter.offer(due, signal).map(|slip| (self.horizon, slip)));
        }
        if self.is_stuck() {
            self.events.push_back((self.horizon, Event::Slip("the Sync Com cannot send: it has no clock".into())));
        }
    }

    fn poll_event(&mut self) -> Option<(Time, Event)> {
        self.events.pop_front()
    }
}
