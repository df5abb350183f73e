//! How a scripted point makes the message of a line. It runs none of TCAP's state machines: it
//! only remembers enough to fill in what the line leaves out.

use std::collections::BTreeMap;

use ss7lab_wire::Octets;
use ss7lab_wire::ber::{self, Form, Oid, Tag};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{self, Address, Management, ManagementKind, ReturnCause, subsystem};
use ss7lab_wire::tcap::{
    self, Code, Component, ComponentKind, Diagnostic, Dialogue, InvokeId, Pdu, Problem, components,
};

use super::messages::{self, SCCP, UDT, UDTS};
use super::notations::Read;
use super::notations::params::{DATA, ERROR, ID, INFO, LINKED, OP, PARAM, WHY_REFUSED};
use crate::value::{Fields, Value};

/// For a dialogue portion whose line names no context.
const ANY_CONTEXT: &str = "2.999.1";

/// The invocations that a user has made and been given, for the lines that leave an ID or a code out.
#[derive(Clone, Debug, Default)]
pub(super) struct RecentInvocations {
    pub own: InvokeId,
    far: InvokeId,
    operations: BTreeMap<InvokeId, Code>,
}

impl RecentInvocations {
    /// Notes the far end's invocation, which a reply with no ID then answers.
    pub(super) fn hear(&mut self, component: &Component) {
        if let Component::Invoke { id, operation, .. } = component {
            self.far = *id;
            self.operations.insert(*id, operation.clone());
        }
    }

    /// What a line leaves out is the next ID for an invocation, the latest for a reply, and 1 for a code.
    pub(super) fn component(&mut self, kind: ComponentKind, fields: &Fields) -> Component {
        let (given, parameter) = (fields.invoke_id(ID.name), fields.ber(PARAM.name));
        let (id, one) = (given.unwrap_or(self.far), Code::Local(1));
        match kind {
            ComponentKind::Invoke => {
                self.own = given.unwrap_or(self.own.wrapping_add(1));
                let (linked, operation) = (fields.invoke_id(LINKED.name), fields.code(OP.name).unwrap_or(one));
                Component::Invoke { id: self.own, linked, operation, parameter }
            }
            ComponentKind::ResultLast | ComponentKind::ResultNotLast => {
                let implied = (!parameter.is_empty()).then(|| self.operations.get(&id).cloned().unwrap_or(one));
                let outcome = fields.code(OP.name).or(implied).map(|operation| (operation, parameter));
                Component::Result { id, last: kind == ComponentKind::ResultLast, outcome }
            }
            ComponentKind::Error => Component::Error { id, error: fields.code(ERROR.name).unwrap_or(one), parameter },
            ComponentKind::Reject => {
                let problem = fields.problem().unwrap_or(Problem::UNRECOGNIZED_OPERATION);
                let implied =
                    if matches!(problem, Problem::Result(_) | Problem::Error(_)) { self.own } else { self.far };
                Component::Reject { id: if fields.get(ID.name).is_some() { given } else { Some(implied) }, problem }
            }
        }
    }
}

/// Makes a scripted point's messages to one other point, from its lines and from what has come from there.
#[derive(Clone, Debug, Default)]
pub(super) struct MessageComposer {
    /// The last UDT from there, other than management's.
    last_unitdata: Option<sccp::Message>,
    /// The low half of the latest transaction ID that it made up.
    ids_issued: u16,
    /// The IDs of the latest transaction. Empty until there has been one.
    local_id: Octets,
    remote_id: Octets,
    /// A context that is still to be answered.
    proposed_context: Option<Oid>,
    invocations: RecentInvocations,
}

impl MessageComposer {
    /// Takes the SCCP message that has come to the point `own`. Anything but a sound UDT is passed over.
    pub(super) fn hear(&mut self, own: PointCode, payload: &[u8]) {
        let Ok(message @ sccp::Message { kind: sccp::Kind::Udt { .. }, .. }) = sccp::Message::parse(payload) else {
            return;
        };
        if let Ok(tcap) = tcap::Message::parse(&message.data) {
            if tcap.kind == tcap::Kind::Begin {
                self.local_id = self.new_id(own);
                self.proposed_context =
                    tcap.dialogue.and_then(|portion| Dialogue::parse(&portion)?.ok()?.context().cloned());
            }
            if let Some(otid) = tcap.otid {
                self.remote_id = otid.octets().into();
                tcap.dtid.inspect(|dtid| self.local_id = dtid.octets().into());
            }
            components(&tcap.components.unwrap_or_default()).flatten().for_each(|it| self.invocations.hear(&it));
        }
        if message.management().is_none() {
            self.last_unitdata = Some(message);
        }
    }

    fn new_id(&mut self, own: PointCode) -> Octets {
        self.ids_issued = self.ids_issued.wrapping_add(1);
        [own.0.to_be_bytes(), self.ids_issued.to_be_bytes()].concat().into()
    }

    /// What follows the routing label. `None` if the message is not of this level.
    /// `home` gives the subsystem that a point starts with.
    pub(super) fn compose(
        &mut self,
        [own, far]: [PointCode; 2],
        home: impl Fn(PointCode) -> u8,
        name: &str,
        fields: &Fields,
    ) -> Option<Result<Octets, String>> {
        let tcap = tcap::Kind::ALL.into_iter().find(|&kind| messages::name_of(kind) == name);
        let management = ManagementKind::ALL.into_iter().find(|kind| kind.name() == name);
        let kind = sccp::Kind::Udt {
            class: fields.small("class").unwrap_or(0),
            return_on_error: fields.flag("return") == Some(true),
        };
        let [called, calling] = [far, own].map(|point| Address::of_subsystem(point, home(point)));
        let mut message = sccp::Message { kind, called, calling, data: Octets::default() };
        if let Some(heard) =
            self.last_unitdata.clone().filter(|_| name == UDTS || tcap.is_some_and(tcap::Kind::has_dtid))
        {
            let calling =
                if name == UDTS { heard.called } else { Address { ssn: heard.called.ssn, ..message.calling } };
            message = sccp::Message { kind, called: heard.calling, calling, data: heard.data };
        }
        match (name, tcap, management) {
            (SCCP, ..) => return fields.octets("octets").cloned().map(Ok),
            (UDT, ..) => {}
            (UDTS, ..) => {
                message.kind = sccp::Kind::Udts(fields.small("cause").map_or(ReturnCause::UNQUALIFIED, ReturnCause))
            }
            (_, Some(kind), _) => message.data = self.tcap(own, kind, fields).into(),
            (.., Some(kind)) => {
                let about = if matches!(kind, ManagementKind::Sst | ManagementKind::Sog) { far } else { own };
                let point = fields.point_code("point").unwrap_or(about);
                let ssn = fields.small("ssn").unwrap_or(home(point));
                [message.called, message.calling] =
                    [far, own].map(|point| Address::of_subsystem(point, subsystem::MANAGEMENT));
                message.data = Management { kind, ssn, point }.to_octets().into();
            }
            _ => return None,
        }
        if management.is_none() {
            overlay(&mut message, fields);
        }
        let (octets, room) = (message.data.len(), sccp::Message::room(&message.called, &message.calling));
        Some(message.to_octets().ok_or(format!("the {name} has {octets} octets of data, and there is room for {room}")))
    }

    fn tcap(&mut self, own: PointCode, kind: tcap::Kind, fields: &Fields) -> Vec<u8> {
        let form = Form::ALL
            .into_iter()
            .find(|&form| fields.word("form") == Some(Form::NAMES[form as usize]))
            .unwrap_or_default();
        if kind == tcap::Kind::Begin || self.local_id.is_empty() {
            self.local_id = self.new_id(own);
        }
        if let Some(id) = fields.octets("otid") {
            self.local_id = id.clone();
        }
        let id = |name, has: bool, known: &Octets| match fields.get(name) {
            Some(_) => fields.octets(name).cloned(),
            None => has.then(|| if known.is_empty() { [0; 4].into() } else { known.clone() }),
        };
        let components = if let Some(Value::Parts(parts)) = fields.get("components") { &parts[..] } else { &[] };
        let component = |(name, fields): &(&str, Fields)| match ComponentKind::ALL
            .into_iter()
            .find(|&kind| messages::part_name(kind) == *name)
        {
            Some(kind) => self.invocations.component(kind, fields).to_octets_in(form),
            None => fields.ber("octets").to_vec(),
        };
        let components: Octets = components.iter().flat_map(component).collect();
        let elements = [
            (0x48, id("otid", kind.has_otid(), &self.local_id)),
            (0x49, id("dtid", kind.has_dtid(), &self.remote_id)),
            (0x4a, fields.small("cause").map(|cause| ber::integer(cause.into()).into())),
            (0x6b, self.portion(kind, fields)),
            (0x6c, (!components.is_empty()).then_some(components)),
        ];
        let mut body = Vec::new();
        for (tag, contents) in elements.map(|(tag, contents)| (Tag::of(tag), contents)) {
            contents.inspect(|it| if tag.constructor { form } else { Form::Shortest }.write(tag, it, &mut body));
        }
        body.extend(&*fields.ber("extra"));
        let mut out = Vec::new();
        form.write(Tag::of(kind as u8), &body, &mut out);
        for (octet, name) in out.iter_mut().zip(["tag", "length"]) {
            *octet = fields.small(name).unwrap_or(*octet);
        }
        out.truncate(out.len().saturating_sub(fields.small("cut").unwrap_or(0).into()));
        out
    }

    /// What goes under tag 6B.
    fn portion(&mut self, kind: tcap::Kind, fields: &Fields) -> Option<Octets> {
        let proposed = self.proposed_context.take_if(|_| kind.has_dtid());
        let (information, has) = (fields.octets(INFO.name).cloned(), |name| fields.get(name).is_some());
        let context = fields.context().or(proposed);
        let implied = match kind {
            tcap::Kind::Abort if has("source") => "abrt",
            tcap::Kind::Abort if has(WHY_REFUSED.name) || has("result") => "aare",
            tcap::Kind::Abort => "none",
            _ if context.is_none() => "none",
            tcap::Kind::Begin => "aarq",
            tcap::Kind::Unidirectional => "audt",
            _ => "aare",
        };
        let context = context.or(Oid::parse(ANY_CONTEXT))?;
        let pdu = match fields.word("pdu").unwrap_or(implied) {
            "aarq" => Pdu::Request { context },
            "audt" => Pdu::Unidirectional { context },
            "abrt" => Pdu::Abort { by_provider: fields.word("source") == Some("provider") },
            "aare" => Pdu::Response {
                context,
                accepted: fields.word("result").map_or(kind != tcap::Kind::Abort, |result| result == "accepted"),
                diagnostic: fields.small(WHY_REFUSED.name).map_or(Diagnostic::NULL, Diagnostic),
            },
            _ => return information,
        };
        let dialogue = Dialogue::new(pdu, information);
        let version = fields
            .small("version")
            .map(|version| Dialogue::VERSION_1.checked_shr(version.saturating_sub(1).into()).unwrap_or(0))
            .or(dialogue.version);
        Some(Dialogue { version, ..dialogue }.to_octets())
    }
}

/// Writes over `message` whatever the line gives of its addresses and data.
fn overlay(sccp::Message { called, calling, data, .. }: &mut sccp::Message, fields: &Fields) {
    for (address, gt, ssn) in [(&mut *called, "gt", "ssn"), (&mut *calling, "calling-gt", "calling-ssn")] {
        if let Some(title) = fields.title(gt) {
            *address = Address { title: Some(title), ssn: address.ssn, ..Address::default() };
        }
        address.ssn = fields.small(ssn).or(address.ssn);
    }
    calling.point = fields.get("calling-pc").map_or(calling.point, |_| fields.point_code("calling-pc"));
    called.route_on_subsystem = fields.word("route").map_or(called.route_on_subsystem, |route| route == "subsystem");
    if fields.get(DATA.name).is_some() {
        *data = fields.ber(DATA.name);
    }
}
