//! Which alarms of a line spoil a run.
//!
//! A card can cause an alarm itself: it begins before the equipment is switched on, and it may break the line. Such
//! an alarm is borne while its cause lasts, and for the time that a line takes to recover. Any other spoils the run.

use ss7lab_bridge::{Alarm, Signal};
use ss7lab_wire::time::{Duration, Time};

use super::monitor::Monitor;

const RECOVERY: Duration = Duration::from_secs(2);
/// For a line that already brings units. DAHDI keeps an alarm for 5 s after its cause has gone.
const SLOW_RECOVERY: Duration = Duration::from_secs(7);
/// The far end's answer to our ones can come this long after them.
const ECHO: Duration = Duration::from_secs(1);
/// The longest that a verdict waits for the line's next status.
const LATEST_STATUS: Duration = Duration::from_secs(1);

/// Those of the links that one variant uses.
pub(super) struct Alarms(Vec<Watched>);

#[derive(Clone, Default)]
struct Watched {
    raised: u8,
    /// For an alarm that is being borne: when its cause was last there.
    caused: Option<Time>,
    is_cause_present: bool,
    has_sent: bool,
    last_ones: Time,
}

impl Alarms {
    /// What is raised already may be the doing of the reset that has just ended.
    pub fn new(links: usize, now: Time) -> Self {
        Self(vec![Watched { caused: Some(now), ..Watched::default() }; links])
    }

    /// Returns the changes since the last look, and why the run is spoilt, if it is.
    pub fn watch(&mut self, now: Time, line: &Monitor, is_off: impl Fn() -> bool) -> (Vec<String>, Option<String>) {
        let (mut changes, mut spoilt) = (Vec::new(), None);
        for (link, watched) in self.0.iter_mut().enumerate() {
            let raised = line.alarms(link);
            changes.extend((std::mem::replace(&mut watched.raised, raised) != raised).then(|| change(link, raised)));
            if !watched.bears(now, line.sending(link), line.receiving(link), &is_off) {
                spoilt.get_or_insert_with(|| reason(link, raised));
            }
        }
        (changes, spoilt)
    }

    /// An alarm that may be the card's doing, and may as well be why the equipment has failed it.
    pub fn suspect(&self) -> Option<String> {
        let is_deaf = |(_, it): &(usize, &Watched)| it.raised & !Alarm::Remote.bit(true) != 0;
        self.0.iter().enumerate().find(is_deaf).map(|(link, it)| reason(link, it.raised))
    }

    /// Whether the line has since told how it was when a run `ended`. A line tells of an alarm later than its effects.
    pub fn are_known(&self, ended: Time, now: Time, line: &Monitor) -> bool {
        let has_told = |link| now >= ended + LATEST_STATUS || line.reported(link).is_none_or(|time| time >= ended);
        self.0.iter().enumerate().all(|(link, it)| has_told(link) && (it.raised == 0 || it.is_cause_present))
    }
}

impl Watched {
    fn bears(&mut self, now: Time, sending: Signal, receiving: Signal, is_off: impl Fn() -> bool) -> bool {
        let is_silent = sending == Signal::Ones;
        (self.has_sent, self.last_ones) = (self.has_sent || !is_silent, if is_silent { now } else { self.last_ones });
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
        let recovery = if receiving == Signal::Ones { RECOVERY } else { SLOW_RECOVERY };
        self.caused.is_some_and(|caused| now <= caused + recovery)
    }
}

/// What to say when a link's alarms have become `raised`.
pub(super) fn change(link: usize, raised: u8) -> String {
    match raised {
        0 => format!("line {link} is out of alarm"),
        _ => format!("alarm on line {link}: {}", Alarm::names(raised)),
    }
}

fn reason(link: usize, raised: u8) -> String {
    format!("line {link} is in alarm ({}): check its cable, framing and clock", Alarm::names(raised))
}
