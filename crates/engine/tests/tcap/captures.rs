//! Public captures of real networks decode as tshark has them, and encode again to the same octets.

use std::path::Path;
use std::process::Command;

use ss7lab_wire::ber::notation;
use ss7lab_wire::layers::Layer;
use ss7lab_wire::tcap::{self, Dialogue};
use ss7lab_wire::{hex, sccp};

use crate::{output_of, tshark};

/// Every layer is read into its own types and built again from them.
pub(crate) fn rebuilt(octets: &[u8]) -> Vec<u8> {
    let mut message = tcap::Message::parse(octets).unwrap();
    message.dialogue = message.dialogue.map(|portion| Dialogue::parse(&portion).unwrap().unwrap().to_octets());
    message.components =
        message.components.map(|all| tcap::components(&all).flat_map(|it| it.unwrap().to_octets()).collect());
    message.to_octets()
}

#[test]
#[ignore = "it reads the public captures in ../shared/captures"]
fn they_decode_and_encode_again_to_the_same_octets() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/captures");
    for (name, standard, expected) in [
        ("camel2", "ITU", 4),
        ("gsm_map_with_ussd_string", "ITU", 1),
        ("japan_tcap_over_m2pa", "Japan", 2),
        ("ansi_tcap_over_itu_sccp_over_mtp3_over_mtp2", "ITU", 0),
    ] {
        let (capture, keys) = (std::fs::read(folder.join(format!("{name}.pcap"))).unwrap(), tshark::keys());
        let option = ["-o", &format!("mtp3.standard:{standard}"), "-Y", "mtp3.service_indicator == 3"];
        let raw = "-n -r - --disable-protocol sccp -T fields -e data.data".split(' ');
        let messages = output_of(Command::new("tshark").args(raw).args(option), &capture);
        let fields = output_of(tshark::command(&keys).args(option), &capture);
        assert!(!messages.is_empty() && messages.lines().count() == fields.lines().count(), "{name}");
        let mut count = 0;
        for (octets, line) in messages.lines().map(|line| hex::parse(line).unwrap()).zip(fields.lines()) {
            let message = sccp::Message::parse(&octets).unwrap();
            assert_eq!(message.to_octets().as_deref(), Some(&octets[..]), "{name}");
            let mut complaints = tshark::compare(&keys, line, &Layer::Sccp.dissect(&octets)).1;
            // tshark shows the components of this one Begin as plain data.
            complaints.retain(|it| !(standard == "Japan" && message.data[0] == 0x62 && it.ends_with("[] there")));
            assert_eq!(complaints, [""; 0], "{name}");
            if tcap::summary(&message.data) == "ANSI TCAP" {
                let shown = notation::show(&message.data);
                assert!(shown.starts_with("[PRIVATE 2] { [PRIVATE 7]"), "{shown}");
                assert_eq!(notation::parse(&shown).unwrap(), *message.data);
            } else if message.management().is_none() {
                assert_eq!(rebuilt(&message.data), *message.data, "{name}");
                count += 1;
            }
        }
        assert_eq!(count, expected, "{name}");
    }
}
