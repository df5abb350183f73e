//! The requests of TC-users and SCCP users, and the commands that provision SCCP.

use ss7lab_stack::sccp::{Destination, Translation, Unitdata};
use ss7lab_stack::tcap::{Class, Control, DialogueId, Request, Route, TrRequest, UserData};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::Address;
use ss7lab_wire::tcap::{self, Component, ComponentKind, Diagnostic};

use super::layers::home_of;
use super::messages::component_params;
use super::notations::params::*;
use super::notations::{BER, DIGITS, Read, SSN};
use super::reports::names;
use super::sap::{Endpoint, TcSap};
use crate::level::{Param, Term};
use crate::value::{Fields, Kind};

/// The primitives that make components.
pub(super) const COMPONENTS: [(&str, ComponentKind); 5] = [
    ("TC-INVOKE", ComponentKind::Invoke),
    ("TC-RESULT-L", ComponentKind::ResultLast),
    ("TC-RESULT-NL", ComponentKind::ResultNotLast),
    ("TC-U-ERROR", ComponentKind::Error),
    ("TC-U-REJECT", ComponentKind::Reject),
];

pub(super) const TR_DATA: [Param; 2] = [
    Param::new("data", BER, "The contents of the component portion, in hex or BER notation."),
    Param::new("info", BER, "What goes under tag 6B, in hex or BER notation."),
];

pub(super) fn terms() -> Vec<Term> {
    let to = Param::new("to", Kind::PointCode, "The far point. With a title, it is the point that translates it.");
    let route = [&[to][..], &CALLED, &[CALLING[2]], &SERVICE].concat();
    let end = Param::new(
        "termination",
        Kind::Choice(&["basic", "prearranged"]),
        "The kind of end. A prearranged one sends nothing.",
    )
    .bare();
    let request =
        |name, help, params: &[&[Param]]| Term::new(name, help, params.concat().into_iter().chain([DIALOGUE, AT]));
    let [invoke, result, _, error, _] = COMPONENTS.map(|(_, kind)| component_params(kind));
    let (control, own) =
        ([CONTEXT, INFO], Param::new("ssn", SSN, "The point's own subsystem. The default is sccp.ssn."));
    vec![
        request(
            "TC-INVOKE",
            "Ask for an operation. The component waits for a dialogue primitive.",
            &[
                &invoke,
                &[
                    Param::new(
                        "class",
                        Kind::Number { min: 1, max: 4 },
                        "The operation class. It says what is reported: 1 both outcomes, 2 failure, 3 success, 4 \
                         neither.",
                    ),
                    Param::new(
                        "timeout",
                        Kind::Duration,
                        "How long to wait for the outcome. The default is tcap.t-invoke.",
                    ),
                ],
            ],
        ),
        request("TC-RESULT-L", "Report success, with the result or its last segment.", &[&result]),
        request("TC-RESULT-NL", "Give a segment of a result, with more to follow.", &[&result]),
        request("TC-U-ERROR", "Report that an operation failed.", &[&error]),
        request("TC-U-REJECT", "Reject a component that has come.", &[&[ID, WHAT_IS_WRONG.required()]]),
        request("TC-U-CANCEL", "Stop waiting for an operation. Nothing is sent.", &[&[ID]]),
        request("TC-BEGIN", "Begin a dialogue, and send the components that wait.", &[&route, &control]),
        request("TC-CONTINUE", "Send the components that wait, and keep the dialogue.", &[&control]),
        request("TC-END", "End the dialogue. The basic end sends the components that wait.", &[&[end], &control]),
        request(
            "TC-U-ABORT",
            "Break the dialogue off. Components that wait are discarded.",
            &[&control, &[WHY_REFUSED]],
        ),
        request("TC-UNI", "Send the components that wait, with no transaction.", &[&route, &control]),
        request(
            "TR-BEGIN",
            "Begin a transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&route, &TR_DATA],
        ),
        request(
            "TR-CONTINUE",
            "Continue a transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&TR_DATA],
        ),
        request(
            "TR-END",
            "End a transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&[end], &TR_DATA],
        ),
        request(
            "TR-U-ABORT",
            "Abort a transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&[INFO]],
        ),
        request(
            "TR-UNI",
            "Send data with no transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&route, &TR_DATA],
        ),
        Term::new(
            "N-UNITDATA",
            "Send data straight through SCCP.",
            route.iter().copied().chain([
                DATA,
                AT,
                Param::new("sequence", Kind::up_to(15), "For class 1: messages with the same number stay in order."),
            ]),
        ),
        Term::new(
            "N-STATE",
            "Take a subsystem out of service, or bring it back.",
            [
                Param::new("status", Kind::Choice(&["out-of-service", "in-service"]), "Its new status.")
                    .bare()
                    .required(),
                own,
            ],
        ),
        Term::new(
            "N-COORD",
            "Ask a subsystem's mate to take over, or agree to its request.",
            [
                Param::new(
                    "type",
                    Kind::Choice(&["request", "response"]),
                    "The primitive's type. A request asks, and a response agrees.",
                )
                .bare()
                .required(),
                own,
            ],
        ),
        Term::new(
            "equip",
            "Add a subsystem to the point, or say more about one that it has.",
            [
                Param { kind: Kind::Number { min: 2, max: 255 }, ..own.bare() },
                Param::new(
                    "user",
                    Kind::Choice(&["tcap", "plain"]),
                    "A new subsystem's user. It is TCAP by default, and a plain one uses SCCP directly.",
                ),
                Param::new("mate", Kind::PointCode, "The point that has its duplicate."),
                Param::new(
                    "concerned",
                    Kind::Points,
                    "The points to tell when a subsystem of this number changes its status.",
                ),
            ],
        ),
        Term::new(
            "translate",
            "Add a line to the point's table of global titles.",
            [
                Param::new("prefix", DIGITS, "The first digits of the titles that it is for. The longest prefix wins.")
                    .bare()
                    .required(),
                Param::new("to", Kind::PointCode, "Where such titles lead.").required(),
                Param::new("ssn", SSN, "The subsystem there. By default the called address keeps its own."),
                Param::new("backup", Kind::PointCode, "Where they lead while that cannot be used."),
                Param::new("relay", Kind::FLAG, "Whether that point must translate the title again."),
                CALLED[2],
            ],
        ),
    ]
}

/// A request primitive of TC or TR (Q.771), by what it asks for.
#[derive(Clone, Copy, Debug)]
enum Primitive {
    Component(ComponentKind),
    Cancel,
    /// Of the component sub-layer, by the message that it sends.
    Dialogue(tcap::Kind),
    /// Of the transaction sub-layer, likewise.
    Transaction(tcap::Kind),
}

impl Primitive {
    fn named(name: &str) -> Option<Self> {
        let components = COMPONENTS.map(|(name, kind)| (name, Self::Component(kind)));
        let messages = tcap::Kind::ALL.into_iter().flat_map(|kind| {
            let [tc, tr] = names(kind);
            [(tc, Self::Dialogue(kind)), (tr, Self::Transaction(kind))]
        });
        let mut all = components.into_iter().chain([("TC-U-CANCEL", Self::Cancel)]).chain(messages);
        all.find(|(known, _)| *known == name).map(|(_, primitive)| primitive)
    }
}

impl TcSap<'_, '_> {
    /// `None` if the command is not of this level.
    pub(super) fn obey(&mut self, point: usize, name: &str, fields: &Fields) -> Option<Result<(), String>> {
        let (now, setup) = (self.cx.now, self.cx.setup);
        let ssn = fields.small("ssn").unwrap_or(self.points[point].home);
        let node = &mut self.points[point].node;
        let done = match name {
            "N-STATE" => node.sccp.handle_state(now, ssn, fields.word("status") == Some("in-service")),
            "N-COORD" if fields.word("type") == Some("request") => node.sccp.handle_coordination(now, ssn),
            "N-COORD" => node.sccp.handle_grant(now, ssn),
            "equip" => {
                if !node.sccp.subsystems().contains_key(&ssn)
                    && fields.word("user") != Some("plain")
                    && !setup.is_scripted(point)
                {
                    node.add_tcap(ssn, setup.players[point].config.tcap.clone());
                }
                let subsystem = node.sccp.equip(ssn);
                subsystem.mate = fields.point_code("mate").or(subsystem.mate);
                let concerned = fields.set("concerned").unwrap_or_default();
                concerned.iter().for_each(|&other| node.sccp.add_concerned(ssn, setup.topology.points[other].code));
                Ok(())
            }
            "translate" => {
                let (ssn, relay) = (fields.small("ssn"), fields.flag("relay") == Some(true));
                node.sccp.add_translation(Translation {
                    translation_type: fields.small("tt").unwrap_or(0),
                    prefix: fields.text("prefix").unwrap_or_default().into(),
                    primary: Destination { point: fields.point_code("to").unwrap_or_default(), ssn, relay },
                    backup: fields.point_code("backup"),
                });
                Ok(())
            }
            "N-UNITDATA" => {
                self.unitdata(point, fields);
                Ok(())
            }
            _ => {
                let primitive = Primitive::named(name)?;
                // The lines of a scripted point say what comes of its user's requests.
                let is_scripted = setup.is_scripted(point);
                return Some(if is_scripted { Ok(()) } else { self.user_requests(point, primitive, fields) });
            }
        };
        Some(done.map_err(|refusal| format!("at {}, {refusal}", setup.topology.points[point].name)))
    }

    fn unitdata(&mut self, point: usize, fields: &Fields) {
        let ssn = fields.small(AT.name).unwrap_or(self.points[point].ssn);
        let Route { destination: called, origin, in_sequence, return_on_error } =
            self.route(Endpoint { point, ssn }, fields);
        let sccp = &mut self.points[point].node.sccp;
        let calling = origin.unwrap_or(Address::of_subsystem(sccp.code(), ssn));
        let sequence = in_sequence.then(|| fields.small("sequence").unwrap_or(0));
        if !self.cx.setup.is_scripted(point) {
            sccp.handle_unitdata(
                self.cx.now,
                Unitdata { called, calling, sequence, return_on_error, data: fields.ber(DATA.name) },
            );
        }
    }

    /// With no destination, it leads to whoever last began a dialogue, or else to the first other point.
    fn route(&self, at: Endpoint, fields: &Fields) -> Route {
        let points = &self.cx.setup.topology.points;
        let other = points.get(usize::from(at.point == 0)).map_or(PointCode::default(), |other| other.code);
        let known = self.points[at.point]
            .heard_from
            .clone()
            .filter(|_| ["to", "ssn"].iter().all(|it| fields.get(it).is_none()));
        let titled = |title, point, ssn| Address { title: Some(title), point, ssn: Some(ssn), ..Address::default() };
        let to = fields.point_code("to").unwrap_or(other);
        // The subsystems that two points start with are each other's peers, whatever their numbers.
        let peer = home_of(self.points, to).filter(|_| at.ssn == self.points[at.point].home);
        let ssn = fields.small("ssn").or(peer).unwrap_or(at.ssn);
        Route {
            destination: match fields.title("gt") {
                Some(title) => titled(title, fields.point_code("to"), ssn),
                None => known.unwrap_or(Address::of_subsystem(to, ssn)),
            },
            origin: fields.title("calling-gt").map(|title| titled(title, None, at.ssn)),
            in_sequence: fields.small("class") == Some(1),
            return_on_error: fields.flag("return") == Some(true),
        }
    }

    /// A refusal is reported, and does not stop the card.
    fn user_requests(&mut self, point: usize, primitive: Primitive, fields: &Fields) -> Result<(), String> {
        let layers = &mut self.points[point];
        layers.ssn = fields.small(AT.name).unwrap_or(layers.ssn);
        layers.dialogue = fields.number(DIALOGUE.name).map_or(layers.dialogue, |id| DialogueId(id as u32));
        let (at, dialogue, name_of_point) =
            (Endpoint { point, ssn: layers.ssn }, layers.dialogue, &self.cx.setup.topology.points[point].name);
        if !layers.node.tcaps.contains_key(&at.ssn) {
            return Err(format!(
                "{name_of_point} has no TCAP at subsystem {0}: give it one with `{name_of_point}: equip {0}`",
                at.ssn
            ));
        } else if dialogue == DialogueId::NONE {
            return Err("a dialogue cannot have the number 0".into());
        }
        let (route, prearranged) = (self.route(at, fields), fields.word("termination") == Some("prearranged"));
        let information = fields.octets(INFO.name).cloned();
        let data = UserData { dialogue: information.clone(), components: fields.octets(DATA.name).cloned() };
        let (control, recent) = (Control { context: fields.context(), information }, &mut self.points[point].recent);
        let request = match primitive {
            Primitive::Transaction(kind) => {
                let request = match kind {
                    tcap::Kind::Unidirectional => TrRequest::Uni(route, data),
                    tcap::Kind::Begin => TrRequest::Begin(route, data),
                    tcap::Kind::Continue => TrRequest::Continue(data),
                    tcap::Kind::End => TrRequest::End((!prearranged).then_some(data)),
                    tcap::Kind::Abort => TrRequest::UserAbort(data.dialogue),
                };
                self.tr_request(at, dialogue, request);
                return Ok(());
            }
            Primitive::Component(kind) => component_request(recent.component(kind, fields), fields)?,
            Primitive::Cancel => Request::UserCancel { id: fields.invoke_id(ID.name).unwrap_or(recent.own) },
            Primitive::Dialogue(tcap::Kind::Unidirectional) => Request::Uni(route, control),
            Primitive::Dialogue(tcap::Kind::Begin) => Request::Begin(route, control),
            Primitive::Dialogue(tcap::Kind::Continue) => Request::Continue(control),
            Primitive::Dialogue(tcap::Kind::End) => Request::End { prearranged, control },
            Primitive::Dialogue(tcap::Kind::Abort) => {
                Request::UserAbort { refusal: fields.small(WHY_REFUSED.name).map(Diagnostic), control }
            }
        };
        self.request(at, dialogue, request);
        Ok(())
    }
}

/// The request that makes `component`. An invocation's class and timer are in no component, and come from the line.
fn component_request(component: Component, fields: &Fields) -> Result<Request, &'static str> {
    Ok(match component {
        Component::Invoke { id, linked, operation, parameter } => {
            let class = Class::ALL.into_iter().find(|&class| fields.small("class") == Some(class as u8));
            let (class, timeout) = (class.unwrap_or(Class::Both), fields.duration("timeout"));
            Request::Invoke { id, linked, class, operation, parameter, timeout }
        }
        Component::Result { id, last, outcome } => Request::Result { id, last, outcome },
        Component::Error { id, error, parameter } => Request::UserError { id, error, parameter },
        Component::Reject { id, problem } => {
            Request::UserReject { id: id.ok_or("a user can reject only a component that has an ID")?, problem }
        }
    })
}
