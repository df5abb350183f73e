//! Numbers in words.

use crate::workspace::is_own;

/// A time in the unit that suits it, as `8.750 ms` or `8.201 s`.
pub(crate) fn time(seconds: f64) -> String {
    if seconds.abs() < 1.0 { format!("{:.3} ms", seconds * 1000.0) } else { format!("{seconds:.3} s") }
}

/// A count with its thousands set apart, as `8,192`.
pub(crate) fn count(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", self::count(count / 1000), count % 1000),
    }
}

/// `text`, followed by how often it came if that was more than once.
pub(crate) fn repeated(text: &str, times: u64) -> String {
    match times {
        ..=1 => text.to_owned(),
        _ => format!("{text} ×{}", count(times)),
    }
}

/// The card's number within its suite: `8.2` of `q781/8.2`. The user's own cards have none.
pub(crate) fn card_number(id: &str) -> &str {
    if is_own(id) {
        return "";
    }
    id.split_once('/').map_or(id, |(_, number)| number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_the_unit_that_suits_them() {
        assert_eq!(time(0.00875), "8.750 ms");
        assert_eq!(time(8.2011), "8.201 s");
        assert_eq!(time(-8.2), "-8.200 s");
    }

    #[test]
    fn repeats_are_counted_in_thousands() {
        assert_eq!(repeated("FISU", 1), "FISU");
        assert_eq!(repeated("FISU", 1_002_030), "FISU ×1,002,030");
    }
}
