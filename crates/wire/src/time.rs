//! Integer time.
//!
//! A tick is 1/168,000,000 s: the coarsest unit in which a microsecond, and a bit at 64, 56 and
//! 4.8 kbit/s, are all whole. Sums saturate, so no duration that a user types can overflow.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

const TICKS_PER_MICRO: u64 = 168;
const TICKS_PER_SECOND: u64 = TICKS_PER_MICRO * 1_000_000;

/// The units that can be typed, longest first.
const UNITS: [(&str, Duration); 5] = [
    ("h", Duration::from_secs(3600)),
    ("min", Duration::from_secs(60)),
    ("s", Duration::from_secs(1)),
    ("ms", Duration::from_millis(1)),
    ("us", Duration::from_micros(1)),
];

/// A length of time, in whole ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration(u64);

/// An instant, counted from the start of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Duration {
    pub const ZERO: Self = Self(0);

    /// Exact, up to about 3,400 years, where it saturates.
    pub const fn from_micros(micros: u64) -> Self {
        Self(micros.saturating_mul(TICKS_PER_MICRO))
    }

    /// Exact, and saturating.
    pub const fn from_millis(millis: u64) -> Self {
        Self::from_micros(millis.saturating_mul(1000))
    }

    /// Exact, and saturating.
    pub const fn from_secs(seconds: u64) -> Self {
        Self(seconds.saturating_mul(TICKS_PER_SECOND))
    }

    /// Negative and undefined values give zero.
    pub fn from_secs_f64(seconds: f64) -> Self {
        Self((seconds * TICKS_PER_SECOND as f64).round() as u64)
    }

    /// For showing. It is rounded, so compare durations themselves.
    pub fn as_secs_f64(self) -> f64 {
        self.0 as f64 / TICKS_PER_SECOND as f64
    }

    /// Rounded down: a tick is nearly six nanoseconds.
    pub fn as_nanos(self) -> u128 {
        u128::from(self.0) * 1000 / u128::from(TICKS_PER_MICRO)
    }

    /// How many whole `period`s fit. None do of a zero period.
    pub fn periods(self, period: Self) -> u64 {
        self.0.checked_div(period.0).unwrap_or(0)
    }

    /// Whether `word` is a unit that [`Self::parse`] knows.
    pub fn is_unit(word: &str) -> bool {
        UNITS.iter().any(|(name, _)| name.eq_ignore_ascii_case(word))
    }

    /// Reads `500ms`, `1.5s` or `2min`, in any letter case.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?);
        let (_, unit) = UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = [whole, fraction].concat();
        if digits.len() > 18 || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let scaled = digits.parse::<u128>().ok()? * u128::from(unit.0);
        u64::try_from(scaled / 10u128.pow(fraction.len() as u32)).ok().map(Self)
    }

    /// As an instrument would show it: `8.201 s`, `100.125 ms`.
    pub fn reading(self) -> String {
        reading(self.as_secs_f64())
    }
}

/// A signed number of seconds, as an instrument would show it.
pub fn reading(seconds: f64) -> String {
    if seconds.abs() < 1.0 { format!("{:.3} ms", seconds * 1000.0) } else { format!("{seconds:.3} s") }
}

/// As it would be typed.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (minute, second) = (Self::from_secs(60), Self::from_secs(1));
        let micros = (self.0 / TICKS_PER_MICRO) as f64;
        if *self >= minute * 2 && self.0.is_multiple_of(minute.0) {
            write!(f, "{}min", self.0 / minute.0)
        } else if *self >= second {
            write!(f, "{}s", micros / 1e6)
        } else {
            write!(f, "{}ms", micros / 1e3)
        }
    }
}

impl Time {
    pub const START: Self = Self(0);
    pub const NEVER: Self = Self(u64::MAX);

    /// Seconds since `origin`, negative before it.
    pub fn seconds_since(self, origin: Self) -> f64 {
        (self - origin).as_secs_f64() - (origin - self).as_secs_f64()
    }
}

impl Add for Duration {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// Zero when `other` is the longer.
impl Sub for Duration {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Duration {
    type Output = Self;
    fn mul(self, times: u64) -> Self {
        Self(self.0.saturating_mul(times))
    }
}

impl Div<u64> for Duration {
    type Output = Self;
    fn div(self, parts: u64) -> Self {
        Self(self.0 / parts.max(1))
    }
}

impl Add<Duration> for Time {
    type Output = Self;
    fn add(self, duration: Duration) -> Self {
        Self(self.0.saturating_add(duration.0))
    }
}

impl AddAssign<Duration> for Time {
    fn add_assign(&mut self, duration: Duration) {
        *self = *self + duration;
    }
}

/// Zero when `earlier` is in fact later.
impl Sub for Time {
    type Output = Duration;
    fn sub(self, earlier: Self) -> Duration {
        Duration(self.0.saturating_sub(earlier.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bit_is_a_whole_number_of_ticks_at_every_rate() {
        for rate in [64_000, 56_000, 4_800] {
            assert_eq!(Duration::from_secs(1) / rate * rate, Duration::from_secs(1));
        }
    }

    #[test]
    fn durations_read_back_as_they_are_written() {
        for text in ["500ms", "1.5s", "2min", "0.25ms", "8.2s", "90s"] {
            assert_eq!(Duration::parse(text).map(|d| d.to_string()).as_deref(), Some(text));
        }
        assert_eq!(Duration::parse("1H"), Some(Duration::from_secs(3600)));
    }

    #[test]
    fn nonsense_is_no_duration() {
        for text in ["", "s", "5", "-1s", "1.2.3s", "5 parsecs", "99999999999999999h", "+1s"] {
            assert_eq!(Duration::parse(text), None, "{text}");
        }
    }
}
