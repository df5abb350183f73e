//! Octets as people write them.

/// Why a text is not hex.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum HexError {
    #[error("`{0}` is not a hex digit")]
    NotADigit(char),
    #[error("`{0}` has an odd number of hex digits")]
    OddLength(String),
}

/// Reads hex with any spaces, colons, commas and `0x` prefixes between octets.
pub fn parse(text: &str) -> Result<Vec<u8>, HexError> {
    let mut octets = Vec::new();
    for group in text.split(|c: char| c.is_whitespace() || matches!(c, ':' | ',')) {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        let nibble = |c: char| c.to_digit(16).map(|d| d as u8).ok_or(HexError::NotADigit(c));
        let nibbles = digits.chars().map(nibble).collect::<Result<Vec<_>, _>>()?;
        if nibbles.len() % 2 == 1 {
            return Err(HexError::OddLength(group.to_owned()));
        }
        octets.extend(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1]));
    }
    Ok(octets)
}

/// As `ff 80 00`.
pub fn spaced(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02x}")).collect::<Vec<_>>().join(" ")
}

/// As `ff8000`.
pub fn plain(octets: &[u8]) -> String {
    let mut text = String::with_capacity(octets.len() * 2);
    for octet in octets {
        text.push(digit(octet >> 4));
        text.push(digit(octet & 0xf));
    }
    text
}

/// Of half an octet, in lower case.
#[inline]
pub(crate) fn digit(half: u8) -> char {
    char::from(b"0123456789abcdef"[usize::from(half & 0xf)] & 0x7f)
}
