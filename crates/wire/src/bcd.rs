//! Address digits, two to an octet, the first in the low half.

/// A last half that is not needed is zero. `None` if there is anything but hex digits.
pub fn pack(digits: &str) -> Option<Vec<u8>> {
    let halves = digits.chars().map(|digit| digit.to_digit(16).map(|it| it as u8)).collect::<Option<Vec<_>>>()?;
    Some(halves.chunks(2).map(|pair| pair[0] | pair.get(1).map_or(0, |high| high << 4)).collect())
}

/// `odd` says that the last half is only filler.
pub fn unpack(octets: &[u8], odd: bool) -> String {
    let halves = octets.iter().flat_map(|octet| [octet & 0xf, octet >> 4]);
    let count = (octets.len() * 2).saturating_sub(odd.into());
    halves.take(count).filter_map(|half| char::from_digit(half.into(), 16)).collect()
}
