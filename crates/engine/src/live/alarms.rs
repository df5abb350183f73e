//! Which alarms of a line spoil a run.
//!
//! A card can cause an alarm itself: it begins before the equipment is switched on, and it may break the line. Such
//! an alarm is borne while its cause lasts, and for the time that a line takes to recover. Any other spoils the run.
//!
//! An alarm can come seconds after its cause, or never if the cause is brief. What shows at once is that units give
//! way to ones, so that is watched too.

use ss7lab_bridge::{Alarm, Capabilities, Signal};
use ss7lab_wire::time::{Duration, Time};

use super::monitor::Monitor;

const RECOVERY: Duration = Duration::from_secs(2);
/// For a line that already brings units. DAHDI keeps an alarm for 5 s after its cause has gone.
const SLOW_RECOVERY: Duration = Duration::from_secs(7);
/// The far end's answer to our ones can come this long after them.
const ECHO: Duration = Duration::from_secs(1);
/// The longest that a verdict waits for the line's next status.
const LATEST_STATUS: Duration = Duration::from_secs(1);
/// DAHDI's drivers hold an alarm back for 2.5 s.
const LATEST_ALARM: Duration = Duration::from_secs(3);
/// Ones for this long are no burst of errors, and would soon fail a link.
const DEAD: Duration = Duration::from_millis(100);

/// Those of the links that one variant uses.
pub(super) struct Alarms {
    links: Vec<Watched>,
    /// Only a line that gives us every bit can tell ones from an equipment that has nothing to say.
    shows_ones: bool,
    /// Above level 2 a card may have the equipment stop sending on a link.
    needs_units: bool,
}

#[derive(Clone, Default)]
struct Watched {
    raised: u8,
    /// For an alarm that is being borne: when its cause was last there.
    caused: Option<Time>,
    is_cause_present: bool,
    has_sent: bool,
    last_ones: Time,
    last_break: Option<Time>,
    brings_units: bool,
    /// When units gave way to ones that the card did not cause, if they still come, and whether any ever did.
    dead_since: Option<Time>,
    has_died: bool,
}

impl Alarms {
    /// What is raised already may be the doing of the reset that has just ended.
    pub(super) fn new(links: usize, now: Time, line: &Capabilities, layer: u8) -> Self {
        Self {
            links: vec![Watched { caused: Some(now), ..Watched::default() }; links],
            shows_ones: line.abilities.bits && line.abilities.full,
            needs_units: layer == 2,
        }
    }

    /// Returns the changes since the last look, and why the run is spoilt, if it is.
    pub(super) fn watch(
        &mut self,
        now: Time,
        line: &Monitor,
        is_off: impl Fn() -> bool,
    ) -> (Vec<String>, Option<String>) {
        let (mut changes, mut spoilt, count) = (Vec::new(), None, self.links.len());
        for (link, watched) in self.links.iter_mut().enumerate() {
            let (raised, receiving) = (line.alarms(link), line.receiving(link));
            changes.extend((std::mem::replace(&mut watched.raised, raised) != raised).then(|| change(link, raised)));
            if !watched.bears(now, line.sending(link), &receiving, &is_off) {
                spoilt.get_or_insert_with(|| in_alarm(link, count, raised));
            }
            if self.shows_ones
                && !line.is_association(link)
                && watched.has_just_died(now, &receiving, &is_off)
                && self.needs_units
            {
                changes.push(format!("line {link} brings only ones"));
            }
            if self.needs_units && watched.dead_since.is_some_and(|since| now >= since + DEAD) {
                spoilt.get_or_insert_with(|| dead(link, count));
            }
        }
        (changes, spoilt)
    }

    /// Trouble that may be harmless or the card's doing, and may as well be why the equipment has failed it.
    pub(super) fn suspect(&self) -> Option<String> {
        self.links.iter().enumerate().find_map(|(link, it)| match it.raised & !Alarm::Remote.bit(true) {
            0 => (self.needs_units && it.has_died).then(|| dead(link, self.links.len())),
            _ => Some(in_alarm(link, self.links.len(), it.raised)),
        })
    }

    /// Whether the line has since told how it was when a run `ended`.
    pub(super) fn are_known(&self, ended: Time, now: Time, line: &Monitor) -> bool {
        self.links.iter().enumerate().all(|(link, it)| {
            let has_told = now >= ended + LATEST_STATUS || line.reported(link).is_none_or(|time| time >= ended);
            let may_yet_tell = it.dead_since.is_some_and(|since| since <= ended && now < since + LATEST_ALARM);
            has_told && !may_yet_tell && (it.raised == 0 || it.is_cause_present)
        })
    }
}

impl Watched {
    fn bears(&mut self, now: Time, sending: Signal, receiving: &Signal, is_off: impl Fn() -> bool) -> bool {
        let is_silent = sending == Signal::Ones;
        (self.has_sent, self.last_ones) = (self.has_sent || !is_silent, if is_silent { now } else { self.last_ones });
        self.last_break = (is_silent && self.has_sent).then_some(now).or(self.last_break);
        if self.raised == 0 {
            self.caused = None;
            return true;
        }
        let is_answer = self.raised == Alarm::Remote.bit(true) && now <= self.last_ones + ECHO;
        let is_broken = is_silent && self.has_sent && self.raised & Alarm::NoClock.bit(true) == 0;
        self.is_cause_present = is_broken || is_answer && is_silent || is_off();
        if self.is_cause_present || is_answer {
            self.caused = Some(now);
        }
        let recovery = if *receiving == Signal::Ones { RECOVERY } else { SLOW_RECOVERY };
        self.caused.is_some_and(|caused| now <= caused + recovery)
    }

    fn has_just_died(&mut self, now: Time, receiving: &Signal, is_off: impl Fn() -> bool) -> bool {
        let is_ones = *receiving == Signal::Ones;
        let is_answer = self.last_break.is_some_and(|last| now <= last + ECHO);
        let has_died = std::mem::replace(&mut self.brings_units, !is_ones) && is_ones && !is_answer && !is_off();
        self.dead_since = self.dead_since.filter(|_| is_ones).or(has_died.then_some(now));
        self.has_died |= has_died;
        has_died
    }
}

/// What to say when a link's alarms have become `raised`.
fn change(link: usize, raised: u8) -> String {
    match raised {
        0 => format!("line {link} is out of alarm"),
        _ => format!("alarm on line {link}: {}", Alarm::names(raised)),
    }
}

/// A verdict begins with the card's line, so this one is not called by a bare number.
fn name(link: usize, count: usize) -> String {
    if count > 1 { format!("the equipment's line {link}") } else { "the equipment's line".into() }
}

fn in_alarm(link: usize, count: usize, raised: u8) -> String {
    format!("{} is in alarm ({}): check its cable, framing and clock", name(link, count), Alarm::names(raised))
}

fn dead(link: usize, count: usize) -> String {
    format!("{} went to all ones, as at a loss of signal: check its cable, and the equipment", name(link, count))
}
