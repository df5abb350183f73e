//! Whatever is done to a message, the monitor's three readings of it agree: its summary, its tree and its values.

mod common;

use std::collections::BTreeMap;

use common::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use ss7lab_monitor::Loader;
use ss7lab_view::{POINT_CODES, ReadAs};

/// ISUP, TCAP, a TUP IAM and a transfer prohibited.
fn samples() -> Vec<Vec<u8>> {
    let others = [msu(4, 1, 2, 1, &octets("00 11 0a 02 40 02 10")), msu(0, 1, 2, 0, &octets("14 03 00"))];
    traffic().take(7).map(|(_, message)| message).chain(others).collect()
}

proptest! {
    #[test]
    fn the_values_are_those_of_the_tree(
        changes in vec(any::<(Index, u8)>(), 0..4),
        kept in prop::option::weighted(0.2, any::<Index>()),
    ) {
        let damaged = Vec::from_iter(samples().into_iter().map(|mut message| {
            changes.iter().for_each(|(at, octet)| *at.get_mut(&mut message) = *octet);
            message.truncate(kept.map_or(usize::MAX, |kept| kept.index(message.len()).max(5)));
            message
        }));
        let files = [
            pcap(141, damaged.clone()),
            pcap(140, damaged.iter().map(|it| with_fcs(unit(1, 1, it)))),
            pcap(248, damaged.iter().map(|it| sctp(1, &[m3ua(it), m2ua(it), m2pa(1, it)]))),
        ];
        for (file, standard) in files.iter().flat_map(|file| POINT_CODES.map(|standard| (file, standard))) {
            let read_as = ReadAs { point_codes: Some(standard.into()), start: None };
            let capture = Loader::new(file.clone(), &read_as).unwrap().finish().unwrap();
            for message in capture.messages() {
                let (tree, values) = (message.dissect(), message.values());
                prop_assert_eq!(BTreeMap::from_iter(values.by_key()), BTreeMap::from_iter(tree.by_key()));
                prop_assert_eq!(&values.problem, &tree.problem);
                prop_assert!(!message.summary().is_empty());
            }
        }
    }
}
