//! Putting a message on its stream (RFC 4666 §1.4.7), and the parameters that many messages share.

use ss7lab_wire::sigtran::m3ua::{Class, Kind, Message, Parameter, Tag};

use super::{Node, Output};

const INFO: &str = "SS7 Lab";

impl Node {
    /// Anything but DATA.
    pub(super) fn send(&mut self, association: usize, mut message: Message) {
        let kind = message.kind().unwrap_or(Kind::Err);
        if self.config.info && kind.format().iter().any(|&(tag, _)| tag == Tag::INFO) {
            message = message.with(Parameter::new(Tag::INFO, INFO));
        }
        let stream = if belongs_on_stream_0(kind) { 0 } else { self.config.control_stream as u16 };
        self.send_on(association, stream, &message);
    }

    pub(super) fn send_on(&mut self, association: usize, stream: u16, message: &Message) {
        if self.end(association).is_established {
            self.outputs.push_back(Output::Send { association, stream, octets: message.to_octets().into() });
        }
    }

    /// A DATA or an SSNM message, with the network appearance and these contexts.
    pub(super) fn traffic_message(&self, association: usize, kind: Kind, contexts: &[u32]) -> Message {
        let appearance = self.end(association).appearance.map(|it| Parameter::number(Tag::NETWORK_APPEARANCE, it));
        Message::new(kind).with_some(appearance).with_contexts(contexts)
    }

    /// The places of the application servers that the peer belongs to.
    pub(super) fn servers_of(&self, association: usize) -> Vec<usize> {
        (0..self.servers.len()).filter(|&at| self.servers[at].member(association).is_some()).collect()
    }

    /// The contexts by which a message tells the peer that it is about these of its application servers. A peer with
    /// several must be told (§3.3.1).
    pub(super) fn name_servers(&self, association: usize, servers: &[usize]) -> Vec<u32> {
        let has_several = self.servers.iter().filter(|it| it.member(association).is_some()).nth(1).is_some();
        let named = servers.iter().map(|&at| &self.servers[at]);
        named.filter(|it| has_several || it.is_named && self.config.names_context).map(|it| it.context).collect()
    }

    /// The same, for these of this point's own.
    pub(super) fn name_own(&self, association: usize, contexts: Vec<u32>) -> Vec<u32> {
        let own = &self.end(association).own;
        if own.names_context || own.contexts.len() > 1 { contexts } else { Vec::new() }
    }
}

/// Whether it should go on stream 0. The rest may take any stream, but for DATA.
pub(super) fn belongs_on_stream_0(kind: Kind) -> bool {
    matches!(kind.class(), Class::Management | Class::StateMaintenance | Class::KeyManagement)
        && !matches!(kind, Kind::Beat | Kind::BeatAck | Kind::Ntfy)
}

pub(super) fn asp_id(id: Option<u32>) -> Option<Parameter> {
    id.map(|id| Parameter::number(Tag::ASP_ID, id))
}
