//! The indications of TCAP and SCCP, as `reports` lines name them.

use ss7lab_stack::sccp::{self, PointStatus};
use ss7lab_stack::tcap::{Control, Indication, PAbort, Refusal, Rejecter, TrIndication};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::tcap::{self, ComponentKind};

use super::commands::{COMPONENTS, TR_DATA};
use super::messages::{component_fields, component_params};
use super::notations::params::*;
use super::notations::{
    self, ANY_ABORT_CAUSE, LOCAL_CAUSES, NONE, RETURN_CAUSE, SSN, invoke_id, small, some_octets, text_of,
};
use crate::level::{Param, Term};
use crate::value::{Fields, Kind, Value};

pub(super) type Report = (&'static str, Fields);

pub(super) const POINT_STATE: &str = "N-PCSTATE";

pub(super) fn terms() -> Vec<Term> {
    let report =
        |name, help, params: &[&[Param]]| Term::new(name, help, [AT, DIALOGUE].into_iter().chain(params.concat()));
    let last = [Param::new("last", Kind::FLAG, "Whether it is the last component of its message.")];
    let message = [CONTEXT, INFO, Param::new("components", Kind::FLAG, "Whether components follow.")];
    let [invoke, result, _, error, reject] = COMPONENTS.map(|(_, kind)| component_params(kind));
    let aborted = [Param::new("cause", ANY_ABORT_CAUSE, "Why.")];
    let returned = [Param::new("cause", RETURN_CAUSE, "Why it could not be delivered.")];
    let (point, ssn) = (
        Param::new("point", Kind::PointCode, "The point concerned."),
        Param::new("ssn", SSN, "The subsystem concerned."),
    );
    let choice = |name, words| Param::new(name, Kind::Choice(words), "Which of them.").bare();
    [
        report("TC-BEGIN", "The far user has begun a dialogue.", &[&message, &CALLING]),
        report("TC-CONTINUE", "The far user goes on with the dialogue.", &[&message]),
        report("TC-END", "The far user has ended the dialogue.", &[&message]),
        report("TC-UNI", "Components have come with no transaction.", &[&message, &CALLING]),
        report("TC-U-ABORT", "The far user has broken the dialogue off.", &[&[WHY_REFUSED, CONTEXT, INFO]]),
        report("TC-P-ABORT", "TCAP itself, at one end or the other, has ended the dialogue.", &[&aborted]),
        report("TC-NOTICE", "A message could not be delivered, and has come back.", &[&returned]),
        report("TC-INVOKE", "The far user asks for an operation.", &[&invoke, &last]),
        report(
            "TC-RESULT-L",
            "An operation has succeeded. This is its result, or the last segment.",
            &[&result, &last],
        ),
        report("TC-RESULT-NL", "A segment of a result has come, with more to follow.", &[&result, &last]),
        report("TC-U-ERROR", "An operation has failed.", &[&error, &last]),
        report("TC-U-REJECT", "The far user has rejected a component.", &[&reject, &last]),
        report("TC-R-REJECT", "The far component sub-layer has rejected a component.", &[&reject, &last]),
        report("TC-L-REJECT", "The component sub-layer here has rejected a component.", &[&reject, &last]),
        report("TC-L-CANCEL", "The timer of an operation has run out.", &[&[ID]]),
        report(
            "TR-BEGIN",
            "The far user has begun a transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&TR_DATA, &CALLING],
        ),
        report(
            "TR-CONTINUE",
            "The far user goes on with the transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&TR_DATA],
        ),
        report(
            "TR-END",
            "The far user has ended the transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&TR_DATA],
        ),
        report(
            "TR-UNI",
            "Data has come with no transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&TR_DATA, &CALLING],
        ),
        report(
            "TR-U-ABORT",
            "The far user has aborted the transaction. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&[INFO]],
        ),
        report(
            "TR-P-ABORT",
            "The transaction sub-layer has aborted it. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&aborted],
        ),
        report(
            "TR-NOTICE",
            "A message has come back. It is for a subsystem with no component sub-layer (tcap.bare).",
            &[&returned],
        ),
        report("refused", "TCAP has not obeyed its user's request.", &[&[choice("cause", &Refusal::NAMES)]]),
        Term::new(
            "N-UNITDATA",
            "Data has come for a subsystem that has no TCAP.",
            [&[AT, DATA, CALLED[1]][..], &CALLING, &SERVICE].concat(),
        ),
        Term::new(
            "N-NOTICE",
            "A message has come back to a subsystem that has no TCAP.",
            [AT, returned[0], DATA, CALLED[0], CALLED[1]],
        ),
        Term::new(
            "N-STATE",
            "A subsystem elsewhere has left service, or is back.",
            [choice("status", &["out-of-service", "in-service"]), point, ssn],
        ),
        Term::new(
            "N-COORD",
            "A subsystem's mate asks to go out of service, or grants the same.",
            [choice("type", &["indication", "confirmation"]), ssn, point],
        ),
        Term::new(
            POINT_STATE,
            "The status of a point has changed.",
            [choice("status", &["accessible", "inaccessible", "congested"]), point],
        ),
    ]
    .map(|term| Term { inward: true, ..term })
    .into()
}

/// A TC name, and its TR twin.
pub(super) fn names(kind: tcap::Kind) -> [&'static str; 2] {
    match kind {
        tcap::Kind::Unidirectional => ["TC-UNI", "TR-UNI"],
        tcap::Kind::Begin => ["TC-BEGIN", "TR-BEGIN"],
        tcap::Kind::Continue => ["TC-CONTINUE", "TR-CONTINUE"],
        tcap::Kind::End => ["TC-END", "TR-END"],
        tcap::Kind::Abort => ["TC-U-ABORT", "TR-U-ABORT"],
    }
}

pub(super) fn primitive(kind: ComponentKind) -> &'static str {
    COMPONENTS.iter().find(|(_, known)| *known == kind).map_or("", |(name, _)| name)
}

fn optional(octets: &Option<Octets>) -> Value {
    some_octets(octets.as_deref().unwrap_or_default())
}

fn controls(Control { context, information }: &Control) -> Vec<(&'static str, Value)> {
    vec![(CONTEXT.name, context.as_ref().map_or(NONE, text_of)), (INFO.name, optional(information))]
}

fn aborted(cause: PAbort) -> Vec<(&'static str, Value)> {
    let local = |at: usize| Value::Word(LOCAL_CAUSES[at]);
    vec![(
        "cause",
        match cause {
            PAbort::Cause(cause) => small(cause.0),
            PAbort::NoReaction => local(0),
            PAbort::Inactivity => local(1),
            PAbort::AbnormalDialogue => local(2),
            PAbort::NoCommonPortion => local(3),
        },
    )]
}

pub(super) fn of_indication(indication: &Indication) -> Report {
    let (name, fields) = match indication {
        Indication::Dialogue { kind, origin, control, components_present } => {
            let more =
                origin.iter().flat_map(notations::calling).chain([("components", Value::flag(*components_present))]);
            (names(*kind)[0], controls(control).into_iter().chain(more).collect())
        }
        Indication::UserAbort { refusal, control } => (
            "TC-U-ABORT",
            [controls(control), vec![(WHY_REFUSED.name, refusal.map_or(NONE, |it| small(it.0)))]].concat(),
        ),
        Indication::ProviderAbort(cause) => ("TC-P-ABORT", aborted(*cause)),
        Indication::Notice(cause) => ("TC-NOTICE", vec![("cause", small(cause.0))]),
        Indication::Component { component, last } => {
            (primitive(component.kind()), [component_fields(component).0, vec![("last", Value::flag(*last))]].concat())
        }
        Indication::Reject { by, id, problem, last } => (
            match by {
                Rejecter::Local => "TC-L-REJECT",
                Rejecter::Remote => "TC-R-REJECT",
                Rejecter::User => "TC-U-REJECT",
            },
            vec![
                (ID.name, invoke_id(*id)),
                (WHAT_IS_WRONG.name, notations::problem(*problem)),
                ("last", Value::flag(*last)),
            ],
        ),
        Indication::LocalCancel { id } => ("TC-L-CANCEL", vec![(ID.name, invoke_id(Some(*id)))]),
    };
    (name, Fields(fields))
}

pub(super) fn of_tr_indication(indication: &TrIndication) -> Report {
    let (name, fields) = match indication {
        TrIndication::Message { kind, origin, data } => {
            let data = [(DATA.name, optional(&data.components)), (INFO.name, optional(&data.dialogue))];
            (names(*kind)[1], data.into_iter().chain(notations::calling(origin)).collect())
        }
        TrIndication::UserAbort(information) => ("TR-U-ABORT", vec![(INFO.name, optional(information))]),
        TrIndication::ProviderAbort(cause) => ("TR-P-ABORT", aborted(*cause)),
        TrIndication::Notice(cause) => ("TR-NOTICE", vec![("cause", small(cause.0))]),
    };
    (name, Fields(fields))
}

pub(super) fn of_refusal(refusal: Refusal) -> Report {
    ("refused", Fields(vec![("cause", Value::Word(refusal.name()))]))
}

pub(super) fn of_sccp(indication: &sccp::Indication) -> Report {
    let at = |point: &PointCode| ("point", Value::Number(point.0.into()));
    let (name, fields) = match indication {
        sccp::Indication::Unitdata { ssn, unitdata } => {
            let own = [
                (AT.name, small(*ssn)),
                (DATA.name, some_octets(&unitdata.data)),
                ("class", small(unitdata.sequence.is_some().into())),
                ("return", Value::flag(unitdata.return_on_error)),
            ];
            (
                "N-UNITDATA",
                [&own[..], &notations::called(&unitdata.called), &notations::calling(&unitdata.calling)].concat(),
            )
        }
        sccp::Indication::Notice { ssn, notice } => {
            let own =
                [(AT.name, small(*ssn)), ("cause", small(notice.cause.0)), (DATA.name, some_octets(&notice.data))];
            ("N-NOTICE", [own, notations::called(&notice.called)].concat())
        }
        sccp::Indication::State { point, ssn, in_service } => {
            let status = Value::Word(if *in_service { "in-service" } else { "out-of-service" });
            ("N-STATE", vec![("status", status), at(point), ("ssn", small(*ssn))])
        }
        sccp::Indication::PointState { point, status } => {
            let status = match status {
                PointStatus::Accessible => "accessible",
                PointStatus::Inaccessible => "inaccessible",
                PointStatus::Congested => "congested",
            };
            (POINT_STATE, vec![("status", Value::Word(status)), at(point)])
        }
        sccp::Indication::CoordinationAsked { ssn, point } => {
            ("N-COORD", vec![("type", Value::Word("indication")), ("ssn", small(*ssn)), at(point)])
        }
        sccp::Indication::CoordinationGranted { ssn } => {
            ("N-COORD", vec![("type", Value::Word("confirmation")), ("ssn", small(*ssn))])
        }
    };
    (name, Fields(fields))
}

/// Whether a field says nothing that a row need show.
pub(super) fn goes_unsaid(name: &str, value: &Value, home: u8) -> bool {
    match name {
        "at" | "calling-ssn" => *value == small(home),
        "dialogue" => value.number() <= Some(1),
        "last" | "components" | "class" | "return" => true,
        _ => *value == NONE && name != ID.name,
    }
}
