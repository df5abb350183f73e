//! A protocol as a level: level 3 answers for all that the protocol does not.

use ss7lab_stack::explain::Reason;
use ss7lab_stack::site::Carrier;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::framing::Frame;
use ss7lab_wire::layers;
use ss7lab_wire::mtp3::Message;

use super::Protocol;
use crate::bench::Bench;
use crate::level::{Declaration, Demand, Level, Misdeclared, Sketch, Stratum, Vocabulary, signal_units_as_frames};
use crate::level3::{Level3, NetworkBench};
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Value};

fn own_message(protocol: &impl Protocol, frame: Frame<'_>) -> Option<Message> {
    frame.message().filter(|message| protocol.services().contains(&message.si))
}

impl<P: Protocol> Level for P {
    fn name(&self) -> &'static str {
        Protocol::name(self)
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        Protocol::vocabulary(self)
    }

    fn layer(&self) -> u8 {
        Protocol::layer(self)
    }

    /// Unless the card lays out its own, it is A and B with one link.
    fn topology(&self, declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
        if declarations.iter().any(|it| it.name == "config" || it.name == "linkset" && it.fields.get("from").is_some())
        {
            return Level3.topology(declarations);
        }
        let name = |field, name: &str| (field, Value::Text(name.into()));
        let own = [
            ("point", vec![name("name", "A")]),
            ("point", vec![name("name", "B")]),
            ("linkset", vec![("number", Value::Number(1)), name("from", "A"), name("to", "B")]),
        ];
        let (count, given) = (own.len(), declarations.iter().map(|it| (it.name, it.fields.0.clone())));
        let all: Vec<_> =
            own.into_iter().chain(given).map(|(name, fields)| Declaration { name, fields: Fields(fields) }).collect();
        Level3
            .topology(&all)
            .map_err(|wrong| Misdeclared { at: (wrong.at.0.saturating_sub(count), wrong.at.1), ..wrong })
    }

    fn preamble(&self, given: &str, fields: &Fields, topology: &Topology) -> String {
        Level3.preamble(given, fields, topology)
    }

    fn preamble_for(&self, given: &str, fields: &Fields, setup: &Setup) -> String {
        Level3.preamble_for(given, fields, setup)
    }

    fn stands_for(&self, message: &'static str, carrier: Carrier) -> &'static str {
        Level3.stands_for(message, carrier)
    }

    fn lack_of(&self, carrier: Carrier, demand: Demand<'_>) -> Option<&'static str> {
        match demand {
            // To a user part, these and M3UA's DUNA, DAVA, SCON and DUPU are the same news.
            Demand::Message("TFP" | "TFA" | "TFC" | "UPU") => None,
            _ => Level3.lack_of(carrier, demand),
        }
    }

    fn abnormality(&self, name: &str, fields: &Fields, count: Option<u64>) -> Option<&'static str> {
        Protocol::abnormality(self, name, fields).or_else(|| Level3.abnormality(name, fields, count))
    }

    fn needs_besides(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        Protocol::needs_besides(self, name, fields)
    }

    fn bench(&self, setup: &Setup) -> Box<dyn Bench> {
        Box::new(NetworkBench::with_user_parts(setup, self.user_parts(setup)))
    }

    fn stratum_of(&self, frame: Frame<'_>) -> Stratum {
        match Level3.stratum_of(frame) {
            Stratum::Own if own_message(self, frame).is_none() => Stratum::Lower,
            stratum => stratum,
        }
    }

    fn is_cause_of(&self, reason: &Reason, frame: Frame<'_>, _: &Topology) -> bool {
        own_message(self, frame).is_some_and(|message| self.is_cause(reason, &message))
    }

    fn sketch_of(&self, frame: Frame<'_>, previous: Option<&[u8]>, topology: &Topology) -> Sketch {
        match own_message(self, frame) {
            Some(message) => self.draw(&message, topology),
            None => Level3.sketch_of(frame, previous, topology),
        }
    }

    fn dissection_of(&self, frame: Frame<'_>) -> Dissection {
        let payload =
            |it: &Message| if self.services().contains(&it.si) { self.decode(it) } else { layers::payload(it) };
        frame.dissect(payload)
    }

    signal_units_as_frames!();
}
