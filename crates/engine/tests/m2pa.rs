//! What the lab shows of the M2PA cards: their capture, their decode and their diagrams.

mod outside;

use std::collections::BTreeSet;
use std::process::Command;

use ss7lab_course::diagrams;
use ss7lab_engine::Session;
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_sim::trace::Event;
use ss7lab_sim::value::parse_number;
use ss7lab_stack::m2pa::Reason;
use ss7lab_stack::mtp2::State;
use ss7lab_view::{Move, Options};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Kind, Message};

fn compile(text: &str) -> Card {
    ss7lab_cards::compile(text, &Options::default()).unwrap()
}

fn suite() -> Vec<Run> {
    let cards = ss7lab_cards::all().into_iter().filter(|card| card.id.starts_with("m2pa/"));
    cards.map(|card| Run::of(&compile(card.text))).collect()
}

#[test]
fn tshark_finds_the_same_fields_in_every_valid_message() {
    const FIELDS: [&str; 9] = [
        "m2pa.version",
        "m2pa.class",
        "m2pa.type",
        "m2pa.length",
        "m2pa.bsn",
        "m2pa.fsn",
        "m2pa.status",
        "mtp3.service_indicator",
        "sctp.data_sid",
    ];
    let (runs, level) = (suite(), ss7lab_sim::level_named("m2pa").unwrap());
    let mut command = Command::new("tshark");
    command.args(["-n", "-r", "-", "-Y", "sctp.chunk_type == 0", "-T", "fields"]);
    command.args(FIELDS.iter().flat_map(|field| ["-e", field]));
    let text = outside::output_of(&mut command, &ss7lab_engine::pcapng(&runs).unwrap());
    let (mut rows, mut kinds) = (text.lines(), BTreeSet::new());
    for run in runs.iter().flat_map(|run| &run.variants) {
        for entry in run.trace.entries() {
            let Event::Units(units) = &entry.event else { continue };
            let Some(Parcel::Message { stream, octets }) = Parcel::read(&units.frame) else { continue };
            let theirs = Vec::from_iter(rows.next().unwrap().split('\t').map(parse_number));
            let Ok(message) = Message::parse(octets) else { continue };
            let dissection = level.dissection_of(run.variant.setup.frame(units));
            let value = |key: &&str| dissection.walk().into_iter().find(|it| it.key == *key)?.number();
            let ours = FIELDS[..8].iter().map(value).chain([Some(stream.into())]);
            assert_eq!(Vec::from_iter(ours), theirs, "{message:?}");
            kinds.insert(message.kind().name());
        }
    }
    assert_eq!((rows.next(), kinds.len()), (None, Kind::all().count()));
}

#[test]
fn the_diagrams_have_just_the_transitions_that_the_stack_makes() {
    let clears_early = "card x\nlevel m2pa\nA: set-lpo\nA: start\nB -> A PE x2\nA -> B PO eventually\nA: clear-lpo";
    let mut made = BTreeSet::new();
    for run in suite().iter().chain([&Run::of(&compile(clears_early))]).flat_map(|run| &run.variants) {
        let mut before = State::PowerOff;
        for entry in run.trace.entries() {
            if let Event::Reason { point: 0, reason, .. } = &entry.event
                && let Some(Reason::Entered { state, .. }) = reason.downcast()
            {
                made.insert((std::mem::replace(&mut before, *state).name(), state.name()));
            }
        }
    }
    for plan in diagrams::of_level("m2pa").iter().filter(|plan| plan.reading == "state") {
        let made = made.iter().map(|(from, to)| (plan.state_of(from).unwrap(), plan.state_of(to).unwrap()));
        let drawn = plan.transitions.iter().map(|&(from, to, _)| (from, to));
        assert_eq!(BTreeSet::from_iter(made.filter(|(from, to)| from != to)), drawn.collect(), "{}", plan.title);
    }
}

#[test]
fn the_association_diagram_follows_an_abort() {
    let (mut session, mut lit) = (Session::new(compile(ss7lab_cards::find("m2pa/3.7").unwrap())), Vec::new());
    for step in 0..=session.frame().steps {
        session.go(&Move::To(step));
        let diagram = session.diagrams().into_iter().find(|it| it.title == "Association").unwrap();
        lit.push(diagram.states[diagram.current].name.clone());
    }
    lit.dedup();
    assert_eq!(lit, ["established", "associating", "established"]);
}
