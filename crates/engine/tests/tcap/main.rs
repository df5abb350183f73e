//! Our SCCP and TCAP against other people's: tshark, pycrate and public captures.

mod captures;
#[path = "../outside/mod.rs"]
mod outside;
mod pycrate;
mod tshark;

use std::collections::BTreeSet;

use outside::output_of;
use ss7lab_script::run::Run;
use ss7lab_sim::level3;
use ss7lab_sim::trace::Event;
use ss7lab_view::Options;
use ss7lab_wire::mtp3::service;

/// Every different frame with SCCP in it that the cards put on a line.
fn frames_of_the_suite() -> BTreeSet<Vec<u8>> {
    let mut frames = BTreeSet::new();
    for card in ss7lab_cards::all().iter().filter(|card| card.id.starts_with("tcap/")) {
        let run = Run::of(&ss7lab_cards::compile(card.text, &Options::default()).unwrap());
        for entry in run.variants.iter().flat_map(|variant| variant.trace.entries()) {
            if let Event::Units(units) = &entry.event
                && level3::message_of(&units.frame).is_some_and(|message| message.si == service::SCCP)
            {
                frames.insert(units.frame.to_vec());
            }
        }
    }
    frames
}
