//! Q.703 §4.2: the frame check sequence.

/// Q.703 §4.2: sixteen check bits.
pub const FCS_OCTETS: usize = 2;
/// x¹⁶ + x¹² + x⁵ + 1, with the highest power in the lowest bit, as the line has it.
const GENERATOR: u16 = 0x8408;
const STRIDE: usize = 8;

/// What an octet adds to the remainder, for each number of octets that follow it.
static SHARES: [[u16; 256]; STRIDE] = {
    let mut shares = [[0; 256]; STRIDE];
    let mut octet = 0;
    while octet < 256 {
        let (mut remainder, mut bit) = (octet as u16, 0);
        while bit < 8 * STRIDE {
            remainder = (remainder >> 1) ^ ((remainder & 1) * GENERATOR);
            shares[bit / 8][octet] = remainder;
            bit += 1;
        }
        octet += 1;
    }
    shares
};

/// The shares of `N` octets do not wait for one another, as they would an octet at a time.
#[inline(always)]
fn divide<const N: usize>(remainder: u16, octets: &[u8; N]) -> u16 {
    let mut next = if N == 1 { remainder >> 8 } else { 0 };
    for at in (0..N).rev() {
        let carried = if at < 2 { remainder.to_le_bytes()[at] } else { 0 };
        next ^= SHARES[N - 1 - at][usize::from(octets[at] ^ carried)];
    }
    next
}

/// The octets that follow `unit` on the line.
#[inline]
pub fn fcs(unit: &[u8]) -> [u8; FCS_OCTETS] {
    let (mut remainder, mut rest) = (u16::MAX, unit);
    if let Ok(fisu) = <&[u8; 3]>::try_from(unit) {
        return (!divide(remainder, fisu)).to_le_bytes();
    }
    while let Some((octets, tail)) = rest.split_first_chunk::<STRIDE>() {
        (remainder, rest) = (divide(remainder, octets), tail);
    }
    while let Some((octets, tail)) = rest.split_first_chunk::<3>() {
        (remainder, rest) = (divide(remainder, octets), tail);
    }
    (!rest.iter().fold(remainder, |remainder, &octet| divide(remainder, &[octet]))).to_le_bytes()
}

/// Appends the FCS of `unit` to it, making a frame.
#[inline]
pub fn append_fcs(unit: &mut Vec<u8>) {
    unit.extend_from_slice(&fcs(unit));
}

/// The unit within `frame`, if its FCS is good.
#[inline]
pub fn check_fcs(frame: &[u8]) -> Option<&[u8]> {
    let (unit, given) = frame.split_last_chunk::<FCS_OCTETS>()?;
    (fcs(unit) == *given).then_some(unit)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn it_is_the_catalogued_crc_at_every_length(unit: Vec<u8>) {
            let catalogued = crc::Crc::<u16>::new(&crc::CRC_16_IBM_SDLC);
            for length in 0..=unit.len() {
                prop_assert_eq!(super::fcs(&unit[..length]), catalogued.checksum(&unit[..length]).to_le_bytes());
            }
        }
    }
}
