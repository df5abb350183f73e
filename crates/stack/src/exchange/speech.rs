//! The four-wire circuits between two exchanges, and the sounds on them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ss7lab_wire::circuit::Cic;
use ss7lab_wire::time::{Duration, Time};

use super::{Switchboard, TELEPHONES, Termination, Tone};

/// One way, up to a geostationary satellite and down. A land circuit takes no time.
const SATELLITE_HOP: Duration = Duration::from_millis(270);

/// What one direction of a circuit carries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sound {
    #[default]
    Silence,
    CheckTone,
    RingingTone,
    Voice,
}

/// What a subscriber hears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heard {
    /// The handset is down.
    Nothing,
    Bell,
    /// From the subscriber's own exchange.
    Tone(Tone),
    /// From a circuit, or from nowhere.
    Sound(Sound),
}

/// One direction of a circuit.
#[derive(Clone, Debug, Default)]
struct Channel {
    sent: Sound,
    on_the_way: VecDeque<(Time, Sound)>,
    arrived: Sound,
}

/// The circuits of one group. The exchanges at its ends are sides 0 and 1, and any other side is a caller's mistake
/// that panics. Only circuits that have been used cost anything.
#[derive(Clone, Debug, Default)]
pub struct SpeechPath {
    /// Sounds that begin from now on take 270 ms each way.
    pub satellite: bool,
    boards: [Switchboard; 2],
    /// By circuit and by the side that listens.
    channels: BTreeMap<(Cic, usize), Channel>,
    broken: BTreeSet<Cic>,
    tone_returned: [bool; 2],
    check_tone_overheard: bool,
}

impl SpeechPath {
    /// As it was last connected.
    pub fn board(&self, side: usize) -> &Switchboard {
        &self.boards[side]
    }

    /// Whether [`Self::set_broken`] has cut the circuit.
    pub fn is_broken(&self, cic: Cic) -> bool {
        self.broken.contains(&cic)
    }

    /// Cuts both directions of a circuit, or joins them, at the next [`Self::settle`]. Its signalling goes on.
    pub fn set_broken(&mut self, cic: Cic, broken: bool) {
        if broken {
            self.broken.insert(cic);
        } else {
            self.broken.remove(&cic);
        }
    }

    /// Takes effect at the next [`Self::settle`].
    pub fn connect(&mut self, side: usize, board: Switchboard) {
        let is_new_check = |&(cic, it): &(Cic, Termination)| {
            it == Termination::Transceiver && self.boards[side].termination(cic) != it
        };
        self.tone_returned[side] &= !board.circuits.iter().any(is_new_check);
        for &(cic, _) in &board.circuits {
            self.channels.entry((cic, 1 - side)).or_default();
        }
        self.boards[side] = board;
    }

    /// When the next sound comes down from the satellite, or [`Time::NEVER`].
    pub fn next_deadline(&self) -> Time {
        let arrivals = self.channels.values().filter_map(|channel| channel.on_the_way.front());
        arrivals.map(|&(time, _)| time).min().unwrap_or(Time::NEVER)
    }

    /// Carries the sounds as far as they get by `now`. Returns each side and circuit at which the
    /// check tone has begun or ended.
    pub fn settle(&mut self, now: Time) -> Vec<(usize, Cic, bool)> {
        let ends: Vec<_> = self.channels.keys().copied().collect();
        let has_tone = |path: &Self, (cic, side)| path.arriving(side, cic) == Sound::CheckTone;
        let before: Vec<_> = ends.iter().map(|&end| has_tone(self, end)).collect();
        // There, and back through a loop.
        for &(cic, side) in ends.iter().chain(&ends) {
            self.carry(cic, side, now);
        }
        for &(cic, side) in &ends {
            let is_checking = self.boards[side].termination(cic) == Termination::Transceiver;
            self.tone_returned[side] |= is_checking && has_tone(self, (cic, side));
        }
        let overhears = |side| (0..TELEPHONES).any(|it| self.heard(side, it) == Heard::Sound(Sound::CheckTone));
        self.check_tone_overheard |= overhears(0) || overhears(1);
        let changed = ends.into_iter().zip(before).filter(|&(end, before)| has_tone(self, end) != before);
        changed.map(|((cic, side), before)| (side, cic, !before)).collect()
    }

    fn carry(&mut self, cic: Cic, listener: usize, now: Time) {
        let far = &self.boards[1 - listener];
        let sound = match far.termination(cic) {
            _ if self.is_broken(cic) => Sound::Silence,
            Termination::Transceiver => Sound::CheckTone,
            Termination::Loop => self.arriving(1 - listener, cic),
            Termination::RingingTone => Sound::RingingTone,
            Termination::Through { telephone, .. } if far.handsets[telephone].lifted => Sound::Voice,
            Termination::Through { .. } | Termination::Open => Sound::Silence,
        };
        let channel = self.channels.entry((cic, listener)).or_default();
        if std::mem::replace(&mut channel.sent, sound) != sound {
            channel.on_the_way.push_back((if self.satellite { now + SATELLITE_HOP } else { now }, sound));
        }
        while let Some(&(_, sound)) = channel.on_the_way.front().filter(|(time, _)| *time <= now) {
            channel.arrived = sound;
            channel.on_the_way.pop_front();
        }
    }

    /// What reaches a side along a circuit, as of the last [`Self::settle`].
    pub fn arriving(&self, side: usize, cic: Cic) -> Sound {
        self.channels.get(&(cic, side)).map_or(Sound::Silence, |channel| channel.arrived)
    }

    /// Silence for a lifted telephone that has no tone and is on none of this group's circuits.
    pub fn heard(&self, side: usize, telephone: usize) -> Heard {
        let board = &self.boards[side];
        let handset = board.handsets[telephone];
        match handset.tone {
            _ if handset.bell => Heard::Bell,
            _ if !handset.lifted => Heard::Nothing,
            Some(tone) => Heard::Tone(tone),
            None => Heard::Sound(board.circuit_of(telephone).map_or(Sound::Silence, |cic| self.arriving(side, cic))),
        }
    }

    /// Whether this subscriber and the one at the other end each hear the other.
    pub fn can_converse(&self, side: usize, telephone: usize) -> bool {
        let hears = |side, telephone| self.heard(side, telephone) == Heard::Sound(Sound::Voice);
        let far = self.boards[side].circuit_of(telephone).map(|cic| self.boards[1 - side].termination(cic));
        hears(side, telephone)
            && matches!(far, Some(Termination::Through { telephone, .. }) if hears(1 - side, telephone))
    }

    /// Whether either party to this telephone's call hears their own voice come back. Each
    /// telephone reflects some of it, which is noticed only after a long delay.
    pub fn has_echo(&self, side: usize, telephone: usize) -> bool {
        let reflects =
            |board: &Switchboard, cic| matches!(board.termination(cic), Termination::Through { suppressor: false, .. });
        let cic =
            self.boards[side].circuit_of(telephone).filter(|_| self.satellite && self.can_converse(side, telephone));
        cic.is_some_and(|cic| self.boards.iter().any(|board| reflects(board, cic)))
    }

    /// Whether the tone of this side's latest continuity check came back.
    pub fn tone_returned(&self, side: usize) -> bool {
        self.tone_returned[side]
    }

    /// Whether any subscriber has ever heard a check tone.
    pub fn check_tone_overheard(&self) -> bool {
        self.check_tone_overheard
    }
}
