//! What each link carries now, and the latest changes.

use std::collections::VecDeque;

use ss7lab_bridge::association::{Address, End, is_association};
use ss7lab_bridge::{Alarm, Line, Signal, Status};
use ss7lab_sim::level::Level;
use ss7lab_sim::level3::Level3;
use ss7lab_sim::topology::Topology;
use ss7lab_view::Tone;
use ss7lab_view::hardware::{Association, Change, Link};
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::Time;
use ss7lab_wire::{Octets, hex};

const CHANGES_KEPT: usize = 100;

#[derive(Clone, Default)]
struct Watched {
    /// Received, and sent.
    lasting: [Signal; 2],
    last: [Signal; 2],
    status: Option<Status>,
    reported: Option<Time>,
    framing: Framing,
    /// When the lab last dropped an association that it had opened.
    dropped: Option<Time>,
    /// The frame of the last parcel that changed the association's state. A drop leaves word of any trouble.
    turn: Option<Octets>,
}

enum Happening {
    Received(Signal, Framing),
    Sent(Signal, Framing),
    Alarms(u8),
}

#[derive(Default)]
pub(super) struct Monitor {
    opened: Time,
    address: Option<Address>,
    links: Vec<Watched>,
    changes: VecDeque<(Time, usize, Happening)>,
}

impl Monitor {
    /// Has no effect once there are links, so it may be called at every poll.
    pub(super) fn open(&mut self, links: usize, line: &dyn Line, now: Time) {
        if self.links.is_empty() {
            let link = Watched { framing: line.framing(), ..Watched::default() };
            (self.opened, self.address, self.links) = (now, line.address().cloned(), vec![link; links]);
        }
    }

    pub(super) fn address(&self) -> Option<&Address> {
        self.address.as_ref()
    }

    /// For a line that carries whatever each card has.
    pub(super) fn set_framing(&mut self, link: usize, framing: Framing) {
        if let Some(watched) = self.links.get_mut(link).filter(|it| it.framing != framing) {
            (watched.framing, watched.last) = (framing, Default::default());
        }
    }

    pub(super) fn is_association(&self, link: usize) -> bool {
        self.links.get(link).is_some_and(|link| is_association(link.framing))
    }

    /// Since when the equipment has had no association with the lab. What came before the line opened is not known.
    pub(super) fn idle_since(&self) -> Time {
        self.links.iter().filter_map(|link| link.dropped).fold(self.opened, Time::max)
    }

    /// Alarms that this release does not know are left out.
    pub(super) fn set_status(&mut self, time: Time, link: usize, mut status: Status) {
        status.alarms &= Alarm::ALL.map(|it| it.bit(true)).iter().sum::<u8>();
        let has_changed = self.alarms(link) != status.alarms;
        let Some(watched) = self.links.get_mut(link) else { return };
        (watched.status, watched.reported) = (Some(status), Some(time));
        if has_changed {
            self.keep(time, link, Happening::Alarms(status.alarms));
        }
    }

    fn keep(&mut self, time: Time, link: usize, happening: Happening) {
        let at = self.changes.partition_point(|(other, ..)| *other > time);
        self.changes.insert(at, (time, link, happening));
        self.changes.truncate(CHANGES_KEPT);
    }

    /// The bits of the alarms that are raised. 0 also where the link has not yet reported.
    pub(super) fn alarms(&self, link: usize) -> u8 {
        self.links.get(link).and_then(|link| link.status).map_or(0, |status| status.alarms)
    }

    /// The time of the link's latest status.
    pub(super) fn reported(&self, link: usize) -> Option<Time> {
        self.links.get(link)?.reported
    }

    /// Returns whether it is a change.
    pub(super) fn note(&mut self, time: Time, link: usize, is_sent: bool, signal: &Signal) -> bool {
        let (Some(watched), way) = (self.links.get_mut(link), usize::from(is_sent)) else { return false };
        if std::mem::replace(&mut watched.lasting[way], signal.sequel()) == *signal {
            return false;
        }
        let framing = watched.framing;
        if is_association(framing) {
            match signal.frame().map(|frame| Parcel::read(frame)) {
                None if !is_sent => return false,
                None => {
                    watched.dropped = Some(time);
                    watched.turn.take_if(|frame| !Parcel::read(frame).is_some_and(Parcel::is_ending));
                }
                Some(Some(Parcel::Shutdown | Parcel::Abort)) if is_sent => watched.turn = None,
                Some(None | Some(Parcel::Message { .. })) => {}
                Some(Some(_)) => watched.turn = signal.frame().cloned(),
            }
        }
        // Fill that only goes on with the unit before it is not worth a row.
        let last = std::mem::replace(&mut watched.last[way], signal.clone());
        if !matches!(signal, Signal::Fill(_)) || last.frame() != signal.frame() {
            self.keep(time, link, if is_sent { Happening::Sent } else { Happening::Received }(signal.clone(), framing));
        }
        true
    }

    /// The lasting signal from the equipment, not a unit that passes once.
    pub(super) fn receiving(&self, link: usize) -> Signal {
        self.links.get(link).map(|link| link.lasting[0].clone()).unwrap_or_default()
    }

    /// The lasting signal towards the equipment.
    pub(super) fn sending(&self, link: usize) -> Signal {
        self.links.get(link).map(|link| link.lasting[1].clone()).unwrap_or_default()
    }

    /// Up to the last that the line reports on.
    pub(super) fn links(&self) -> Vec<Link> {
        let link = |Watched { last: [received, sent], status, framing, .. }: &Watched| {
            let status = status.unwrap_or_default();
            Link {
                sending: describe(sent, *framing).0,
                receiving: describe(received, *framing).0,
                alarms: Alarm::ALL
                    .iter()
                    .filter(|it| status.alarms & it.bit(true) != 0)
                    .map(|it| it.name().into())
                    .collect(),
                sent: status.sent,
                received: status.received,
                damaged: status.damaged,
                line_errors: status.line_errors,
            }
        };
        self.links
            .iter()
            .take(self.links.iter().rposition(|link| link.status.is_some()).unwrap_or(0) + 1)
            .map(link)
            .collect()
    }

    pub(super) fn associations(&self) -> Vec<Association> {
        let association = |(end, link): (&End, &Watched)| {
            let (state, cause, tone) = match link.turn.as_deref().and_then(Parcel::read) {
                Some(Parcel::Open) => (if end.listens { "waiting for a call" } else { "calling" }, "", Tone::Control),
                Some(Parcel::Shutdown | Parcel::Abort) => ("ended", "by the equipment", Tone::Warning),
                turn => turn.and_then(event).unwrap_or(("closed", "", Tone::Fill)),
            };
            Association { place: end.describe(), state: state.into(), cause: cause.into(), tone }
        };
        self.address.iter().flat_map(|it| &it.ends).zip(&self.links).map(association).collect()
    }

    /// Timed in seconds since the line opened. Each is decoded afresh at every call.
    pub(super) fn changes(&self) -> Vec<Change> {
        let change = |(time, link, happening): &(Time, usize, Happening)| {
            let ((label, detail, tone), frame) = match happening {
                Happening::Received(signal, framing) | Happening::Sent(signal, framing) => {
                    let octets = signal.frame().map(|frame| &frame[..]);
                    let message = || Parcel::read(octets?)?.message();
                    if is_association(*framing) {
                        let turn = turn_in_words(signal, matches!(happening, Happening::Sent(..)));
                        (turn.unwrap_or_else(|| describe(signal, *framing)), message())
                    } else {
                        (describe(signal, *framing), octets)
                    }
                }
                Happening::Alarms(0) => (("alarm cleared".into(), String::new(), Tone::Control), None),
                Happening::Alarms(raised) => (("alarm".into(), Alarm::names(*raised), Tone::Damaged), None),
            };
            let (seconds, is_sent) = (time.seconds_since(self.opened), matches!(happening, Happening::Sent(..)));
            let octets = frame.map(hex::spaced).unwrap_or_default();
            Change { seconds, link: *link, is_sent, label, detail, tone, octets }
        };
        self.changes.iter().map(change).collect()
    }
}

/// In words that suit TCP as well as SCTP. `None` for a message.
fn event(parcel: Parcel<'_>) -> Option<(&str, &str, Tone)> {
    Some(match parcel {
        Parcel::Open => ("open", "", Tone::Control),
        Parcel::Up => ("up", "", Tone::Control),
        Parcel::Restart => ("restarted", "", Tone::Warning),
        Parcel::Shutdown => ("shut down", "", Tone::Warning),
        Parcel::Abort => ("aborted", "", Tone::Warning),
        Parcel::Lost(why) => ("lost", why, Tone::Damaged),
        Parcel::Refused(why) => ("refused", why, Tone::Damaged),
        _ => return None,
    })
}

/// An association's coming or going, which is nothing sent or received. `None` for a message.
fn turn_in_words(signal: &Signal, is_by_lab: bool) -> Option<(String, String, Tone)> {
    let who = if is_by_lab { "the lab" } else { "the equipment" };
    if *signal == Signal::Ones {
        return Some((format!("{who} closes its end"), String::new(), Tone::Control));
    }
    let parcel = Parcel::read(signal.frame()?)?;
    let (state, cause, tone) = event(parcel)?;
    let (label, detail) = match parcel {
        Parcel::Open => (format!("{who} opens its end"), String::new()),
        Parcel::Up => ("association established".into(), String::new()),
        Parcel::Restart | Parcel::Shutdown | Parcel::Abort => (format!("association {state}"), format!("by {who}")),
        _ => (format!("association {state}"), cause.into()),
    };
    Some((label, detail, tone))
}

fn describe(signal: &Signal, framing: Framing) -> (String, String, Tone) {
    let parcel = signal.frame().filter(|_| is_association(framing)).and_then(|frame| Parcel::read(frame));
    if let Some((label, cause, tone)) = parcel.and_then(event) {
        return (label.into(), cause.into(), tone);
    }
    match signal {
        Signal::Ones if is_association(framing) => ("closed".into(), String::new(), Tone::Control),
        Signal::Ones => ("ones".into(), String::new(), Tone::Warning),
        Signal::Flags => ("flags".into(), String::new(), Tone::Fill),
        Signal::Bits(_) => ("stray bits".into(), String::new(), Tone::Damaged),
        Signal::Fill(frame) | Signal::Unit(frame) => {
            // With itself as the unit before, nothing in it is remarked on as a change.
            let sketch = Level3.sketch_of(Frame { framing, octets: frame }, Some(frame), &Topology::default());
            (sketch.label, sketch.detail, sketch.tone)
        }
    }
}
