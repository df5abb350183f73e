//! Pasted hex does not say where one message ends, nor which layer it starts at. Both are told by
//! trying each way, and taking the one under which the octets are sound.

use ss7lab_capture::dump::Block;
use ss7lab_capture::link::{self, Carried};
use ss7lab_capture::read::Record;
use ss7lab_wire::hdlc;
use ss7lab_wire::mtp2::SignalUnit;
use ss7lab_wire::mtp3::{Standard, TestMessage, service};
use ss7lab_wire::sigtran::Adaptation;

use super::Error;
use super::index::Index;
use crate::message::{Fcs, Layer};

/// The link types with which a packet copied from Wireshark may begin.
const LINK_TYPES: [u32; 4] = [link::ETHERNET, 113, 276, link::RAW_IP];
/// The forms that are hardest to take by chance come first.
const STARTS: [&str; 6] = ["Ethernet", "SIGTRAN", "TCAP", "MTP2", "SCCP", "MTP3"];

#[derive(Clone, Copy)]
enum Start {
    Packet(u32),
    Message(Layer),
}

/// How to read `octets` if they start at the layer of this name, and whether they are then sound.
fn reading(name: &str, standard: Standard, octets: &[u8]) -> (Start, bool) {
    let layer = match name {
        "Ethernet" => {
            let found = LINK_TYPES.into_iter().find(|&it| matches!(link::carried(it, octets), Carried::Sctp(_)));
            return (Start::Packet(found.unwrap_or(link::ETHERNET)), found.is_some());
        }
        "SIGTRAN" => {
            let found = Adaptation::of_message(octets);
            return (Start::Message(Layer::Sigtran(found.unwrap_or(Adaptation::M3ua))), found.is_some());
        }
        "MTP2" => Layer::Mtp2(if ss7lab_wire::layers::has_fcs(octets) { Fcs::Present } else { Fcs::Absent }),
        "MTP3" => Layer::Mtp3,
        "SCCP" => Layer::Sccp,
        _ => Layer::Tcap,
    };
    let is_sound = |standard| {
        let message = layer.read(standard, octets);
        let is_test =
            message.routed.is_some_and(|it| it.si == service::TESTING && TestMessage::parse(it.payload).is_some());
        match layer {
            Layer::Mtp2(_) if hdlc::check_fcs(octets).is_some() => true,
            // 63 fits any long message, so it proves nothing.
            Layer::Mtp2(fcs) if octets.len() < 63 => SignalUnit::parse(fcs.strip(octets)).is_ok(),
            Layer::Tcap if message.transaction().is_none() => {
                ss7lab_wire::ber::check(ss7lab_wire::ber::Reader::new(octets)).is_ok() && message.is_convincing()
            }
            _ => is_test || message.is_convincing(),
        }
    };
    (Start::Message(layer), is_sound(standard) || Standard::ALL.into_iter().any(is_sound))
}

/// Adds the messages of `blocks`, and gives the bytes in which they lie.
pub(super) fn add(index: &mut Index, blocks: Vec<Block>, chosen: Option<&'static str>) -> Result<Vec<u8>, Error> {
    let standard = index.standard();
    let names = chosen.as_ref().map_or(&STARTS[..], std::slice::from_ref);
    let fits = |name: &str, octets: &[u8]| reading(name, standard, octets).1;
    let mut messages = Vec::new();
    for lines in blocks {
        // A line break is the end of a message if most lines are messages, and otherwise only wraps one.
        let are_messages = |name: &&str| lines.iter().filter(|line| fits(name, line)).count() * 2 > lines.len();
        if names.iter().any(are_messages) { messages.extend(lines) } else { messages.push(lines.concat()) }
    }
    let fitting = |name: &&str| messages.iter().filter(|message| fits(name, message)).count();
    let usual = names.iter().copied().rev().max_by_key(fitting).filter(|name| chosen.is_some() || fitting(name) > 0);
    let usual = usual.ok_or(Error::UnknownLayer)?;
    let (file, mut offset) = (messages.concat(), 0);
    for message in &messages {
        let name = [usual].iter().chain(names).copied().find(|name| fits(name, message)).unwrap_or(usual);
        match reading(name, standard, message).0 {
            Start::Message(layer) => index.add_bare(layer, 0, offset, message.len()),
            Start::Packet(link_type) => {
                let data = &file[offset..][..message.len()];
                index.add_packet(
                    &file,
                    link_type,
                    &Record { interface: 0, nanos: 0, data, is_snapped: false, is_sent: None },
                );
            }
        }
        offset += message.len();
    }
    Ok(file)
}
