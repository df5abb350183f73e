//! What pycrate encodes decodes here, and what we encode decodes there, to the same values.

use std::collections::BTreeSet;
use std::process::Command;

use ss7lab_sim::level3;
use ss7lab_wire::tcap::{self, Component, Dialogue, Message, Pdu};
use ss7lab_wire::{hex, sccp};

use crate::{frames_of_the_suite, output_of};

fn peer(mode: &str, input: &str) -> String {
    let python = dirs::cache_dir().unwrap().join("ss7lab/tools/python/bin/python");
    output_of(Command::new(python).args(["-c", include_str!("pycrate_peer.py"), mode]), input.as_bytes())
}

fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}

/// As `describe` in the script has it. `None` if the message is not sound by the later editions.
fn describe(octets: &[u8]) -> Option<String> {
    let Message { kind, otid, dtid, cause, dialogue, components } = Message::parse(octets).ok()?;
    let mut words = vec![kind.name().to_lowercase(), or_dash(otid), or_dash(dtid), or_dash(cause.map(|it| it.0))];
    if let Some(portion) = dialogue {
        words.push(match Dialogue::parse(&portion)?.ok()?.pdu {
            Pdu::Request { context } => format!("aarq {context}"),
            Pdu::Unidirectional { context } => format!("audt {context}"),
            Pdu::Abort { by_provider } => format!("abrt {}", u8::from(by_provider)),
            Pdu::Response { context, accepted, diagnostic } => {
                format!("aare {context} {} {}", u8::from(!accepted), diagnostic.0)
            }
        });
    }
    for component in tcap::components(&components.unwrap_or_default()) {
        let component = component.ok()?;
        let own = match &component {
            Component::Invoke { linked, operation, .. } => format!("{} {operation}", or_dash(*linked)),
            Component::Result { outcome, .. } => or_dash(outcome.as_ref().map(|(operation, _)| operation)),
            Component::Error { error, .. } => error.to_string(),
            Component::Reject { problem, .. } => format!("{} {}", problem.parts().0, problem.parts().1),
        };
        // The lengths within a constructor may be in any form, so only the contents of a primitive are compared.
        let parameter = ss7lab_wire::ber::Reader::new(component.parameter()).flatten().next();
        let parameter = parameter
            .map(|it| if it.tag.constructor { "constructor".into() } else { format!("={}", hex::plain(it.contents)) });
        words.push(format!("{} {} {own} {}", component.kind().name(), or_dash(component.id()), or_dash(parameter)));
    }
    Some(words.join(" "))
}

#[test]
fn it_reads_the_messages_of_the_suite() {
    let data = |frame: Vec<u8>| sccp::Message::parse(&level3::message_of(&frame)?.payload).ok().map(|it| it.data);
    let messages: BTreeSet<_> = frames_of_the_suite().into_iter().filter_map(data).collect();
    let sound: Vec<_> = messages.iter().filter_map(|octets| Some((hex::plain(octets), describe(octets)?))).collect();
    let theirs = peer("decode", &sound.iter().map(|(octets, _)| format!("{octets}\n")).collect::<String>());
    assert!(sound.len() >= 195, "only {} messages", sound.len());
    assert_eq!(theirs.lines().count(), sound.len());
    for ((octets, ours), theirs) in sound.iter().zip(theirs.lines()) {
        assert_eq!(ours, theirs, "{octets}");
    }
}

#[test]
fn we_read_its_random_messages_in_both_forms_of_length() {
    let made = peer("encode", "");
    assert_eq!(made.lines().count(), 600);
    for line in made.lines() {
        let (octets, theirs) = line.split_once(' ').unwrap();
        let octets = hex::parse(octets).unwrap();
        assert_eq!((describe(&octets).as_deref(), tcap::dissect(&octets).problem), (Some(theirs), None), "{line}");
        assert!(octets[1] == 0x80 || crate::captures::rebuilt(&octets) == octets, "{line}");
    }
    assert_eq!(made.lines().filter(|line| &line[2..4] == "80").count(), 300);
}
