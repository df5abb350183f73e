//! What no Recommendation decides: codes, lines, speed, and what the equipment shows of itself.

use ss7lab_sim::difference::LegalDifference;

use super::{alone, declared};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    declared("high-point-code", "Has the highest point code there is, above all its neighbours'.", "mtp3.pc=16383"),
    declared("neighbours-point-code", "Has point code 2, which the cards' networks give to B.", "mtp3.pc=2"),
    declared("national-network", "Is in a national network.", "mtp3.ni=2"),
    declared("other-link-codes", "Has link codes that do not count up from 0.", "mtp3.slc=9+3+15+4"),
    declared("line-at-56k", "Has lines of 56 kbit/s.", "line.rate=56"),
    declared("long-line", "Has lines of 15 ms, the longest for basic error correction.", "line.delay=15ms"),
    alone(declared("satellite-line", "Has lines of 270 ms.", "line.delay=270ms")),
    declared("slow-reactions", "Takes 100 ms to act on a message or an order.", "equipment.reaction=100ms"),
    alone(declared("very-slow-reactions", "Takes 300 ms to act on a message or an order.", "equipment.reaction=300ms")),
    declared("no-readings", "Shows nothing of its inner state.", "equipment.readings=none"),
    declared(
        "no-optional-indications",
        "Tells its operator and its users only what the printed cards ask for.",
        "equipment.indications=!link-available+link-unavailable+changeover-done+restart-expiry\
         +congestion-over+congestion+inhibited+inhibit-refused+inhibit-abandoned+uninhibit-refused",
    ),
];
