//! Address digits, two to an octet, the first in the low half.

use crate::hex;

/// A last half that is not needed is zero. `None` if there is anything but hex digits.
pub fn pack(digits: &str) -> Option<Vec<u8>> {
    let halves = digits.chars().map(|digit| digit.to_digit(16).map(|it| it as u8)).collect::<Option<Vec<_>>>()?;
    Some(halves.chunks(2).map(|pair| pair[0] | pair.get(1).map_or(0, |high| high << 4)).collect())
}

/// `odd` says that the last half is only filler.
pub fn unpack(octets: &[u8], odd: bool) -> String {
    let mut digits = String::with_capacity(octets.len() * 2);
    for octet in octets {
        digits.push(hex::digit(octet & 0xf));
        digits.push(hex::digit(octet >> 4));
    }
    digits.truncate(digits.len().saturating_sub(odd.into()));
    digits
}
