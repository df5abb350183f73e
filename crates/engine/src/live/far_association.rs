//! What SCTP would do between the lab and its own stack at the far end of a line.

use ss7lab_bridge::Signal;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

/// No less than a virtual association takes over each octet.
const OCTET: Duration = Duration::from_micros(1);

/// One of the two ends.
#[derive(Clone, Copy)]
pub(super) enum End {
    Lab,
    Stack,
}

/// It comes up when both ends are open, and after any ending each must open again.
#[derive(Clone, Copy, Default)]
pub(super) struct FarAssociation {
    is_open: [bool; 2],
}

impl FarAssociation {
    /// Returns what the sender is then handed, and what the other end is.
    pub(super) fn pass(&mut self, from: End, signal: Signal) -> [Option<Signal>; 2] {
        let (was_up, unit) = (self.is_up(), |parcel: Parcel<'_>| Some(Signal::Unit(parcel.to_frame())));
        let parcel =
            if signal == Signal::Ones { Some(Parcel::Abort) } else { signal.frame().and_then(|it| Parcel::read(it)) };
        match parcel {
            Some(Parcel::Open) => {
                self.is_open[from as usize] = true;
                [(); 2].map(|()| unit(Parcel::Up).filter(|_| self.is_up() && !was_up))
            }
            Some(ending @ (Parcel::Shutdown | Parcel::Abort)) if was_up => {
                self.is_open = [false; 2];
                [None, unit(ending)]
            }
            Some(Parcel::Shutdown | Parcel::Abort) => {
                self.is_open[from as usize] = false;
                [None, None]
            }
            Some(Parcel::Message { .. } | Parcel::Restart) if was_up => [None, Some(signal)],
            _ => [None, None],
        }
    }

    fn is_up(self) -> bool {
        self.is_open == [true; 2]
    }
}

/// Keeps parcels and questions in the order in which the lab gave them. A parcel takes so little time that it would
/// otherwise overtake a reading that was asked for before it.
#[derive(Default)]
pub(super) struct Turns {
    /// When the parcels so far will have arrived, and when the questions will have been answered.
    arrived: Time,
    answered: Time,
}

impl Turns {
    /// When to take up a signal that is `due`.
    pub(super) fn of_signal(&mut self, due: Time, signal: &Signal, is_parcel: bool) -> Time {
        let Some(frame) = signal.frame().filter(|_| is_parcel) else { return due };
        let due = due.max(self.answered + OCTET);
        self.arrived = self.arrived.max(due) + OCTET * frame.len() as u64;
        due
    }

    /// When to take up a question, which is answered `delay` after that.
    pub(super) fn of_question(&mut self, due: Time, delay: Duration) -> Time {
        let due = due.max(self.arrived);
        self.answered = due + delay;
        due
    }
}
