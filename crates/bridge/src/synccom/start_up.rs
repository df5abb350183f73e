//! Bringing the Sync Com up, and back after its receiver has lost step.

use ss7lab_wire::time::{Duration, Time};

use super::incoming::Look;
use super::registers::*;
use super::{Clock, NAME, Reading, Stage, SyncCom};

const LONGEST_RESET: Duration = Duration::from_secs(2);
const DRAIN: Duration = Duration::from_millis(50);
/// A reset with no clock wedges the card, and in this mode it runs on its own generator.
const RESETTING: u32 = HDLC | clock_mode(7) | RECEIVER_OFF;

impl SyncCom {
    /// CCR0 while the card runs.
    pub(super) fn mode(&self) -> u32 {
        let clock = match self.clock {
            Clock::TwoExternal => 0,
            Clock::Internal => 1,
            Clock::External => 2,
        };
        HDLC | clock_mode(clock) | if self.idles_with_flags { IDLE_FLAGS } else { 0 }
    }

    /// Takes the next step, given the answer to the last: set the registers, reset the receiver, reset the transmitter,
    /// and drain.
    pub(super) fn go_on_starting(&mut self, now: Time, reading: Reading, value: u32) -> Result<(), String> {
        match reading {
            Reading::Version => {
                self.capabilities.name = format!("{NAME}, board {}, controller {}", value >> 8 & 0xff, value & 0xff);
                DEFAULTS.into_iter().for_each(|(address, value)| self.write(address, value));
                self.write(CCR0, RESETTING);
                clock_writes().for_each(|value| self.write(FCR, value));
                self.command(now, RESET_RX);
            }
            Reading::Reset { since, .. } if value & COMMAND_RUNNING != 0 => {
                if now - since > LONGEST_RESET {
                    return Err("it does not finish a reset. Unplug it and plug it in again".into());
                }
                self.read(reading);
            }
            Reading::Reset { command: RESET_RX, .. } if !self.is_set_up => self.command(now, RESET_TX),
            _ => {
                self.is_set_up = true;
                // Reading it clears the losses that came before the reset.
                self.read(Reading::Losses);
                self.stage = Stage::Draining(now + DRAIN);
            }
        }
        Ok(())
    }

    /// Of the receiver alone, so what waits to be sent is kept.
    pub(super) fn reset(&mut self, now: Time) {
        self.stage = Stage::Starting;
        self.write(CCR0, RESETTING);
        self.command(now, RESET_RX);
    }

    /// Ends the draining, unless a reply is still awaited.
    pub(super) fn run(&mut self, now: Time) {
        if self.readings.is_empty() {
            (self.stage, self.is_open) = (Stage::Running, true);
            self.incoming.clear();
            (self.look, self.horizon, self.last_movement) = (Look { asked: now, span: Duration::ZERO }, now, now);
            self.write(CCR0, self.mode());
        }
    }

    fn command(&mut self, now: Time, command: u32) {
        self.write(CMDR, command);
        self.read(Reading::Reset { command, since: now });
    }
}
