//! The Sync Com's stream of received octets, out of its packets.
//!
//! A packet is a length, then octets swapped in pairs, with a filler if their number is odd. The
//! firmware sometimes puts the last two octets of the packet before in place of the length. The
//! packet's size then tells all but whether its last octet is a filler, and the FCS must tell that.

use std::collections::VecDeque;

/// In one frame. Each doubles the ways to read it.
const MOST_DOUBTS: usize = 4;

#[derive(Clone, Copy)]
struct Octet {
    value: u8,
    may_be_filler: bool,
}

#[derive(Default)]
pub(super) struct Octets {
    waiting: VecDeque<Octet>,
    last_two: [u8; 2],
}

impl Octets {
    pub(super) fn handle_packet(&mut self, packet: &[u8]) {
        let (Some((&head, payload)), Some(&tail)) = (packet.split_first_chunk(), packet.last_chunk()) else { return };
        let before = std::mem::replace(&mut self.last_two, tail);
        let length = usize::from(u16::from_be_bytes(head));
        // The maker's sources leave the order of the two open.
        let is_stale = head == before || head == [before[1], before[0]] || length > payload.len();
        let length = if is_stale { payload.len() } else { length };
        self.waiting.extend((0..length).filter_map(|at| {
            Some(Octet { value: *payload.get(at ^ 1)?, may_be_filler: is_stale && at + 1 == length })
        }));
    }

    /// Those that wait, with any that may be fillers.
    pub(super) fn count(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn clear(&mut self) {
        self.waiting.clear();
    }

    /// Takes `length` octets, once they have come, read in a way that `is_proved` if there is one.
    pub(super) fn take(&mut self, length: usize, is_proved: impl Fn(&[u8]) -> bool) -> Option<Vec<u8>> {
        let doubts = |from, to| self.waiting.iter().take(to).skip(from).filter(|it| it.may_be_filler).count();
        let ways = 1 << doubts(0, length + MOST_DOUBTS).min(MOST_DOUBTS);
        let mut readings: Vec<_> = (0..ways).map(|choices| self.read(length, choices)).collect();
        let proved = readings.iter().position(|it| it.as_ref().is_some_and(|(octets, _)| is_proved(octets)));
        // With a filler inside it, the frame ends in an octet that has yet to come.
        if proved.is_none() && doubts(1, length.saturating_sub(1)) > 0 && readings.contains(&None) {
            return None;
        }
        let (octets, used) = readings.swap_remove(proved.unwrap_or(0))?;
        self.waiting.drain(..used);
        Some(octets)
    }

    /// The octets, and how many of those waiting they use. Packets tend to end with frames, so an
    /// octet in doubt is a filler if it comes first, and otherwise not. Each bit of `choices`
    /// reverses that for one of them.
    fn read(&self, length: usize, mut choices: u32) -> Option<(Vec<u8>, usize)> {
        let (mut octets, mut used) = (Vec::with_capacity(length), 0);
        while octets.len() < length {
            let Octet { value, may_be_filler } = *self.waiting.get(used)?;
            if !may_be_filler || (used == 0) == (choices & 1 == 1) {
                octets.push(value);
            }
            choices >>= u32::from(may_be_filler);
            used += 1;
        }
        Some((octets, used))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn packet(head: [u8; 2], octets: &[u8]) -> Vec<u8> {
        let pairs = octets.chunks(2).flat_map(|pair| [*pair.get(1).unwrap_or(&0x55), pair[0]]);
        head.into_iter().chain(pairs).collect()
    }

    #[test]
    fn a_frame_is_whole_wherever_a_packet_with_a_stale_length_ends() {
        let frame = [1, 2, 3, 4, 5, 6, 7];
        for (cut, second_cut) in (1..7).flat_map(|cut| (cut + 1..=7).map(move |second_cut| (cut, second_cut))) {
            let (mut octets, mut taken) = (Octets::default(), Vec::new());
            let rest = &frame[second_cut..];
            let packets = [
                packet([0, 0], &frame[..cut]),
                packet([0, (second_cut - cut) as u8], &frame[cut..second_cut]),
                packet([0, rest.len() as u8], rest),
                packet([0, 7], &frame),
            ];
            for packet in packets {
                octets.handle_packet(&packet);
                taken.extend(std::iter::from_fn(|| octets.take(7, |it| it == frame)));
            }
            assert_eq!(taken, [frame; 2], "cut at {cut} and {second_cut}");
        }
    }
}
