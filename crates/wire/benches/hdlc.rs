//! Framing speed, with the FCS. `fasthdlc.c` does the same work with DAHDI's tables.
//!
//! Each line is a kind of unit, a direction, and megabytes of line a second in the best of several rounds.

use std::hint::black_box;
use std::time::Instant;

use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{self, Decoder, Event};

const ROUNDS: usize = 200;
const OCTETS_PER_ROUND: usize = 192 << 10;

/// FISUs whose numbers change now and then, or MSUs of 100 octets of noise. As in `fasthdlc.c`.
fn units(len: usize) -> Vec<u8> {
    let mut state = 1u32;
    let mut noise = move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    let octet = |at: usize| match (len, at % len) {
        (3, 2) => 0,
        (3, _) => 0x80 | (at / len / 16) as u8,
        _ => noise(),
    };
    (0..OCTETS_PER_ROUND / len * len).map(octet).collect()
}

fn best_seconds(mut round: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        round();
        start.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(timed).fold(f64::INFINITY, f64::min)
}

fn main() {
    for (name, len) in [("FISU", 3), ("MSU", 100)] {
        let (units, mut line) = (units(len), Bits::default());
        // Each unit has room for its FCS behind it, so that it is read where it lies, as DAHDI's are.
        let mut frames = Vec::from_iter(units.chunks(len).flat_map(|unit| [unit, &[0; hdlc::FCS_OCTETS]].concat()));
        let encoding = best_seconds(|| {
            line.clear();
            line.push_octet(hdlc::FLAG);
            for frame in black_box(&mut frames).chunks_exact_mut(black_box(len) + hdlc::FCS_OCTETS) {
                let Some((unit, fcs)) = frame.split_last_chunk_mut() else { continue };
                *fcs = hdlc::fcs(unit);
                hdlc::encode(frame, &mut line);
            }
        });
        let decoding = best_seconds(|| {
            let mut good = 0;
            Decoder::new(278).decode(black_box(&line), |_, event| good += usize::from(matches!(event, Event::Unit(_))));
            assert_eq!(good, units.len() / len);
        });
        let megabytes = line.len() as f64 / 8e6;
        println!("{name} encode {:.0}\n{name} decode {:.0}", megabytes / encoding, megabytes / decoding);
    }
}
