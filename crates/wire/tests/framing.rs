//! Framing and signal units, against values worked out by hand and on random input.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss7lab_wire::bits::Bits;
use ss7lab_wire::hdlc::{self, Decoder, Event, FLAG, FrameError, LossOfAlignment, Role};
use ss7lab_wire::mtp2::{self, Body, Fsn, Kind, Sequence, SignalUnit, UnitError};

const LONGEST: usize = mtp2::LONGEST_SIF + mtp2::MSU_OVERHEAD;

#[derive(Debug, PartialEq)]
enum Seen {
    Unit(Vec<u8>),
    Error(FrameError),
    Lost(LossOfAlignment),
    Count,
}

fn decode(decoder: &mut Decoder, line: &Bits) -> Vec<Seen> {
    let mut seen = Vec::new();
    decoder.decode(line, |_, event| {
        seen.push(match event {
            Event::Unit(unit) => Seen::Unit(unit.to_vec()),
            Event::Error(error) => Seen::Error(error),
            Event::CountingStarted(cause) => Seen::Lost(cause),
            Event::SixteenOctets => Seen::Count,
            Event::IdleFlag => return,
        });
    });
    seen
}

fn line_of(units: &[Vec<u8>]) -> Bits {
    let mut line = Bits::default();
    line.push_octet(FLAG);
    for unit in units {
        let mut frame = unit.clone();
        hdlc::append_fcs(&mut frame);
        hdlc::encode(&frame, &mut line);
    }
    line
}

fn received(line: &Bits) -> Vec<Seen> {
    decode(&mut Decoder::new(LONGEST), line)
}

#[test]
fn the_fcs_has_the_check_value_of_x25() {
    let mut frame = b"123456789".to_vec();
    hdlc::append_fcs(&mut frame);
    assert_eq!(frame[9..], [0x6e, 0x90]);
}

#[test]
fn a_zero_follows_every_five_ones() {
    let mut line = Bits::default();
    hdlc::encode(&[0xff, 0xff, 0x00], &mut line);
    let text: String = line.iter().map(|bit| if bit { '1' } else { '0' }).collect();
    assert_eq!(text, ["111110", "111110", "111110", "1", "00000000", "01111110"].concat());
}

#[test]
fn the_longest_unit_passes_and_one_more_octet_starts_octet_counting() {
    let longest = vec![0xff; LONGEST - 2];
    assert_eq!(received(&line_of(std::slice::from_ref(&longest))), [Seen::Unit(longest)]);
    assert_eq!(received(&line_of(&[vec![0; LONGEST - 1]])), [Seen::Lost(LossOfAlignment::TooLong)]);
}

#[test]
fn short_and_ragged_frames_are_errors() {
    assert_eq!(received(&line_of(&[vec![1, 2]])), [Seen::Error(FrameError::TooShort)]);
    let mut ragged = line_of(&[]);
    ragged.extend([false; 43]);
    ragged.push_octet(FLAG);
    assert_eq!(received(&ragged), [Seen::Error(FrameError::NotWholeOctets)]);
}

#[test]
fn ones_are_counted_in_sixteens_of_octets_until_a_good_unit() {
    let mut decoder = Decoder::new(LONGEST);
    let seen = decode(&mut decoder, &Bits::ones(7 + 2 * 128));
    assert_eq!(seen, [Seen::Lost(LossOfAlignment::SevenOnes), Seen::Count, Seen::Count]);
    let units = [vec![1, 2], vec![1, 2, 3]];
    assert_eq!(decode(&mut decoder, &line_of(&units)), [Seen::Unit(vec![1, 2, 3])]);
    assert!(decoder.is_between_frames());
}

#[test]
fn the_header_is_laid_out_low_bit_first() {
    let sequence = Sequence { bsn: Fsn::new(5), bib: false, fsn: Fsn::new(2), fib: true };
    let unit = SignalUnit { sequence, body: Body::of(Kind::Sipo) };
    assert_eq!(unit.to_frame()[..4], [0x05, 0x82, 0x01, 0x04]);
    assert_eq!(SignalUnit::parse(&[0x05, 0x82, 0x01, 0x04]), Ok(unit));
}

#[test]
fn the_length_indicator_must_agree_with_the_length() {
    assert_eq!(SignalUnit::parse(&[0xff, 0xff, 2, 0]), Err(UnitError::WrongLength { li: 2, octets: 1 }));
    let long = [&[0xff, 0xff, 63][..], &[0; 100]].concat();
    assert_eq!(SignalUnit::parse(&long).map(|unit| unit.kind()), Ok(Kind::Msu));
}

fn unit() -> impl Strategy<Value = Vec<u8>> {
    vec(prop_oneof![any::<u8>(), Just(0xff), Just(FLAG)], 3..LONGEST - 1)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(703), ..ProptestConfig::default() })]

    #[test]
    fn units_survive_the_line_however_it_is_cut(units in vec(unit(), 1..5), cut in any::<usize>()) {
        let line = line_of(&units);
        let cut = cut % line.len();
        let mut decoder = Decoder::new(LONGEST);
        let mut seen = decode(&mut decoder, &line.iter().take(cut).collect());
        seen.extend(decode(&mut decoder, &line.iter().skip(cut).collect()));
        prop_assert_eq!(seen, units.into_iter().map(Seen::Unit).collect::<Vec<_>>());
    }

    #[test]
    fn words_are_encoded_as_single_bits_would_be(frame in vec(prop_oneof![any::<u8>(), Just(0xff)], 0..40)) {
        let (mut expected, mut ones) = (Bits::ones(3), 0);
        for bit in frame.iter().flat_map(|octet| (0..8).map(move |at| octet >> at & 1 == 1)) {
            expected.push(bit);
            ones = if bit { ones + 1 } else { 0 };
            if ones == 5 {
                expected.push(false);
                ones = 0;
            }
        }
        expected.extend((0..8).map(|at| FLAG >> at & 1 == 1));
        let mut line = Bits::ones(3);
        hdlc::encode(&frame, &mut line);
        prop_assert_eq!(line, expected);
    }

    #[test]
    fn words_are_decoded_as_single_bits_would_be(
        units in vec(vec(prop_oneof![any::<u8>(), Just(0xff)], 0..30), 1..9),
        errors in vec(any::<usize>(), 0..6),
    ) {
        let mut line = line_of(&units);
        errors.into_iter().for_each(|at| line.flip(at % line.len()));
        let (mut at_once, mut singly, mut decoder) = (Vec::new(), Vec::new(), Decoder::new(24));
        Decoder::new(24).decode(&line, |at, event| at_once.push((at, format!("{event:?}"))));
        for (at, bit) in (1..).zip(line.iter()) {
            decoder.decode(&Bits::from_iter([bit]), |_, event| singly.push((at, format!("{event:?}"))));
        }
        prop_assert_eq!(at_once, singly);
    }

    #[test]
    fn one_wrong_bit_never_gives_a_unit(unit in unit(), at in any::<usize>()) {
        let mut line = line_of(&[unit]);
        line.flip(at % line.len());
        prop_assert!(!received(&line).iter().any(|seen| matches!(seen, Seen::Unit(_))));
    }

    #[test]
    fn the_bits_marked_as_data_are_the_frame(frame in unit()) {
        let data = hdlc::explain(&frame).into_iter().filter(|(_, role)| matches!(role, Role::Data(_)));
        let data: Bits = data.map(|(bit, _)| bit).collect();
        prop_assert_eq!(data.as_octets(), frame);
    }

    #[test]
    fn any_octets_are_dissected_within_their_bounds(frame in vec(any::<u8>(), 0..80)) {
        for field in mtp2::dissect(&frame, mtp2::dissect_opaque).walk() {
            prop_assert!(field.first_bit + field.bits <= frame.len() * 8);
        }
    }
}
