//! Our SCCP and TCAP against other people's: tshark, pycrate and public captures.

mod captures;
mod pycrate;
mod tshark;

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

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

fn output_of(command: &mut Command, input: &[u8]) -> String {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("{command:?}: {error}. `cargo xtask test` installs it"));
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input).unwrap());
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "{command:?}");
    String::from_utf8(output.stdout).unwrap()
}
