//! A TC-user that looks each question up in a table, as the database of a service does.

use std::collections::{BTreeMap, BTreeSet};

use ss7lab_stack::tcap::{Control, DialogueId, Indication, Request};
use ss7lab_wire::tcap::{Code, Component, InvokeId, Kind, Problem};

use super::notations::params::{AT, ERROR, OP, PARAM};
use super::notations::{BER, Read};
use super::sap::{Endpoint, TcSap};
use super::tc_user::TcUser;
use crate::level::{Param, Term};
use crate::value::Fields;

const ANSWER: &str = "answer";

pub(super) fn term() -> Term {
    Term::new(
        ANSWER,
        "Add a line to a subsystem's database, which then answers every Begin by itself, in an End.",
        [
            OP.required(),
            Param { help: "The question. With none, the line is for any that no other line has.", ..PARAM },
            Param::new("result", BER, "The parameter of the reply."),
            Param { help: "Makes the reply a Return error with this code.", ..ERROR },
            Param { help: "The point's own subsystem. The default is sccp.ssn.", ..AT },
        ],
    )
}

#[derive(Clone, Debug, Default)]
pub(super) struct Database {
    /// The arguments of each `answer`.
    tables: BTreeMap<Endpoint, Vec<Fields>>,
    /// The dialogues whose components are still coming.
    open: BTreeSet<(Endpoint, DialogueId)>,
}

fn reply(table: &[Fields], id: InvokeId, operation: &Code, parameter: &[u8]) -> (&'static str, Request) {
    let lines = || table.iter().rev().filter(|line| line.code(OP.name).as_ref() == Some(operation));
    let exact = lines().find(|line| line.get(PARAM.name).is_some() && *line.ber(PARAM.name) == *parameter);
    let Some(line) = exact.or(lines().find(|line| line.get(PARAM.name).is_none())) else {
        let problem =
            if lines().next().is_some() { Problem::MISTYPED_PARAMETER } else { Problem::UNRECOGNIZED_OPERATION };
        return ("TC-U-REJECT", Request::UserReject { id, problem });
    };
    let parameter = line.ber("result");
    match line.code(ERROR.name) {
        Some(error) => ("TC-U-ERROR", Request::UserError { id, error, parameter }),
        None => {
            let outcome = (!parameter.is_empty()).then(|| (operation.clone(), parameter));
            ("TC-RESULT-L", Request::Result { id, last: true, outcome })
        }
    }
}

impl TcUser for Database {
    fn command(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        point: usize,
        name: &str,
        fields: &Fields,
    ) -> Option<Result<(), String>> {
        let at = Endpoint { point, ssn: fields.small(AT.name).unwrap_or(sap.points[point].home) };
        if name == ANSWER && !sap.cx.setup.is_scripted(point) {
            sap.tcap(at);
            self.tables.entry(at).or_default().push(fields.clone());
        }
        (name == ANSWER).then_some(Ok(()))
    }

    fn handle_indication(
        &mut self,
        sap: &mut TcSap<'_, '_>,
        at: Endpoint,
        dialogue: DialogueId,
        indication: &Indication,
    ) {
        let Some(table) = self.tables.get(&at) else { return };
        let mut request = |name: &str, request| {
            sap.cx.remark(at.point, &format!("{name} req, by the database"));
            sap.request(at, dialogue, request);
        };
        let is_done = match indication {
            Indication::Dialogue { kind: Kind::Begin, components_present, .. } => {
                self.open.insert((at, dialogue));
                !components_present
            }
            _ if !self.open.contains(&(at, dialogue)) => false,
            Indication::Component { component: Component::Invoke { id, operation, parameter, .. }, last } => {
                let (name, reply) = reply(table, *id, operation, parameter);
                request(name, reply);
                *last
            }
            Indication::Component { last, .. } | Indication::Reject { last, .. } => *last,
            _ => false,
        };
        if is_done {
            self.open.remove(&(at, dialogue));
            request("TC-END", Request::End { prearranged: false, control: Control::default() });
        }
    }

    fn boxed_clone(&self) -> Box<dyn TcUser> {
        Box::new(self.clone())
    }
}
