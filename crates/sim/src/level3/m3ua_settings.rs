//! The settings of M3UA.

use ss7lab_stack::m3ua::{Audit, AuditCongestion, Briefing, Complaint, Exchange, Part, Provisioned};
use ss7lab_stack::m3ua::{Registration, Rejects, Sharing, Start};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::TrafficMode;

use crate::setting::{Setting, setting};
use crate::value::{Kind, Notation, Value, parse_number};

const NONE: &str = "none";
const ANY: &str = "any";

/// A [`Setting`] with no legal range, from how its field is read and written.
macro_rules! field {
    ($name:literal, $($field:ident).+, $kind:expr, $get:expr, $set:expr, $help:literal) => {
        Setting {
            name: $name,
            help: $help,
            kind: $kind,
            legal: "",
            legal_when_slow: None,
            get: |config| $get(config.m3ua.$($field).+),
            set: |config, value| config.m3ua.$($field).+ = $set(value),
        }
    };
}

/// For one of the stack's options that go by words.
macro_rules! words {
    ($name:literal, $field:ident: $type:ident, $help:literal) => {
        field!(
            $name,
            $field,
            Kind::Choice($type::NAMES),
            |it: $type| Value::Word(it.name()),
            |value: &Value| value.word().and_then($type::named).unwrap_or_default(),
            $help
        )
    };
}

/// For a number of 32 bits, or `none`.
macro_rules! number {
    ($name:literal, $($field:ident).+, $help:literal) => {
        field!($name, $($field).+, NUMBER_OR_NONE, number_or_none, number_in, $help)
    };
}

/// For a point code, or `none`.
macro_rules! point {
    ($name:literal, $($field:ident).+, $help:literal) => {
        field!($name, $($field).+, Kind::PointCodeOrNone, point_or_none, Value::point_code, $help)
    };
}

const NUMBER_OR_NONE: Kind =
    Kind::Notation(&Notation { parse: parse_number_or_none, show: |_| None, choices: || vec![NONE] });
const SERVICES: Kind = Kind::Notation(&Notation { parse: parse_services, show: |_| None, choices: || vec![ANY] });

pub(super) static SETTINGS: &[Setting] = &[
    words!(
        "m3ua.role", role: Part,
        "Its part on its associations. With auto it suits the peer's, or an STP is the gateway, or both are IPSPs."
    ),
    words!(
        "m3ua.exchange", exchange: Exchange,
        "Whether one request serves both directions between IPSPs. With mixed, one ASPUP does but one ASPAC does not."
    ),
    words!(
        "m3ua.start", start: Start,
        "What an ASP does unprompted: go active, come up and wait until its AS needs it, or nothing."
    ),
    setting!("m3ua.registers", m3ua.registers: Flag, "", "Whether an ASP that starts by itself registers its keys."),
    number!("m3ua.rc", first.context, "The routing context of the AS that the point serves, at both ends."),
    field!(
        "m3ua.mode",
        mode,
        Kind::Choice(&[ANY, "override", "loadshare", "broadcast"]),
        |mode: Option<TrafficMode>| Value::Word(mode.and_then(TrafficMode::name).unwrap_or(ANY)),
        |value: &Value| value.word().and_then(TrafficMode::named),
        "The traffic mode of its AS. With any, the gateway takes its own, or the first ASPAC's, or shares the load."
    ),
    point!("m3ua.serves", first.dpc, "The DPC in the routing key of its AS, if that is not its own code."),
    field!("m3ua.si", first.services, SERVICES, services, services_in, "The service indicators in that key, as 3+5."),
    point!("m3ua.opc", first.opc, "The OPC in that key."),
    number!("m3ua.rc2", second.context, "The routing context of a second AS that the point serves."),
    point!("m3ua.serves2", second.dpc, "The DPC of the second AS, if that is not its own code."),
    field!("m3ua.si2", second.services, SERVICES, services, services_in, "The service indicators of the second AS."),
    words!(
        "m3ua.provisioned", provisioned: Provisioned,
        "Whether its gateway has it in its AS from the start, has only the key, or knows nothing of it."
    ),
    setting!("m3ua.min-active", m3ua.min_active: (1, 16), "", "How many active ASPs its AS needs: the n of n+k."),
    number!("m3ua.asp-id", asp_id, "The ASP identifier in its ASPUP."),
    number!("m3ua.na", appearance, "The network appearance. Either end's serves for both."),
    setting!("m3ua.streams", m3ua.streams: (2, 17), "", "Its streams. The SLS spreads DATA over all but stream 0."),
    setting!("m3ua.tack", m3ua.t_ack: Duration, "", "T(ack): how long an ASP waits for an acknowledgement."),
    setting!("m3ua.tr", m3ua.t_r: Duration, "", "T(r): how long traffic is held for an AS that has no active ASP."),
    setting!("m3ua.tbeat", m3ua.t_beat: Duration, "", "T(beat): the interval between heartbeats. 0s sends none."),
    setting!(
        "m3ua.taudit", m3ua.t_audit: Duration, "",
        "The interval between an ASP's audits of destinations that are in trouble. 0s sends none."
    ),
    setting!("m3ua.tretry", m3ua.t_retry: Duration, "", "How long an ASP that starts by itself waits after a refusal."),
    setting!(
        "m3ua.tduna", m3ua.t_duna: Duration, "",
        "After a DUNA in answer to DATA, how long DATA for that destination draws no other."
    ),
    setting!("m3ua.queue", m3ua.queue: (0, 65536), "", "The most messages that are held for a pending AS."),
    words!("m3ua.rkm", registration: Registration, "Whether an ASP may register any key, a provisioned one, or none."),
    setting!("m3ua.keys", m3ua.most_keys: (0, 256), "", "The most routing keys that registration may create."),
    point!("m3ua.forbidden", forbidden, "A DPC that no ASP may register."),
    setting!("m3ua.key-fields", m3ua.key_fields: Flag, "", "Whether a new key may have service indicators and OPCs."),
    setting!("m3ua.key-change", m3ua.key_change: Flag, "", "Whether an ASP may change a key that it has registered."),
    setting!("m3ua.keeps-keys", m3ua.keeps_keys: Flag, "", "Whether a registered key outlives its last ASP."),
    setting!("m3ua.first-rc", m3ua.first_context: (1, 4_000_000_000), "", "The context of the first registered key."),
    setting!("m3ua.needs-id", m3ua.needs_id: Flag, "", "Whether an ASPUP must have an ASP identifier."),
    setting!("m3ua.needs-rc", m3ua.needs_context: Flag, "", "Whether an ASPAC must have a routing context."),
    words!("m3ua.audit", audit: Audit, "Whether DAUD is answered for any point, for known ones, or for none."),
    setting!("m3ua.relays", m3ua.relays: Flag, "", "Whether DATA from one AS for another goes by its key alone."),
    setting!("m3ua.answers-data", m3ua.answers_data: Flag, "", "Whether DATA for an unavailable point draws a DUNA."),
    setting!("m3ua.resends", m3ua.resends: Flag, "", "Whether a request goes again when T(ack) expires, or fails."),
    setting!(
        "m3ua.recovers", m3ua.recovers: Flag, "",
        "Whether an ASP returns to its state after an acknowledgement that it did not ask for."
    ),
    setting!(
        "m3ua.err-unexpected", m3ua.rejects_unexpected: Flag, "",
        "Whether a message that the state does not allow draws an ERR, where that is optional."
    ),
    setting!("m3ua.err-data", m3ua.rejects_idle_data: Flag, "", "Whether DATA from an inactive ASP draws an ERR."),
    setting!(
        "m3ua.err-first", m3ua.error_first: Flag, "",
        "Whether the ERR for an ASPUP from an active ASP goes before the acknowledgement."
    ),
    words!("m3ua.unknown-rc", unknown_context: Complaint, "The error for an ASPAC with an unknown routing context."),
    words!("m3ua.no-key", no_key: Complaint, "The error for an ASPAC with no context from an ASP that is in no AS."),
    words!(
        "m3ua.rejects", rejects: Rejects,
        "Which parameters draw an ERR: those that are out of place, unknown ones as well, or none."
    ),
    setting!(
        "m3ua.strict-streams", m3ua.strict_streams: Flag, "",
        "Whether a message that should come on stream 0 is refused on another."
    ),
    setting!("m3ua.diagnostic", m3ua.diagnostic: Flag, "", "Whether an ERR quotes the message where it need not."),
    setting!("m3ua.info", m3ua.info: Flag, "", "Whether messages that may have an INFO string do."),
    setting!("m3ua.names-rc", m3ua.names_context: Flag, "", "Whether messages have a context where it is optional."),
    setting!("m3ua.names-mode", m3ua.names_mode: Flag, "", "Whether an ASPAC has the traffic mode."),
    setting!("m3ua.rc-last", m3ua.context_last: Flag, "", "Whether DATA has its context after the protocol data."),
    setting!(
        "m3ua.split-acks", m3ua.splits_answers: Flag, "",
        "Whether each context or key of a request is answered in a message of its own."
    ),
    setting!("m3ua.control-stream", m3ua.control_stream: (0, 1), "", "The stream for messages that may take any."),
    setting!(
        "m3ua.notify-up", m3ua.notifies_up: Flag, "",
        "Whether an ASP that joins an AS is told its state, if that does not change."
    ),
    setting!("m3ua.notify-failure", m3ua.notifies_failure: Flag, "", "Whether an AS is told that an ASP has failed."),
    setting!(
        "m3ua.notify-insufficient", m3ua.notifies_insufficient: Flag, "",
        "Whether inactive ASPs are told that their AS has too few active ones."
    ),
    words!(
        "m3ua.tells-new", briefing: Briefing,
        "When a newly active ASP is told of destinations in trouble: after its ASPAC_ACK, before, or never."
    ),
    setting!("m3ua.drst", m3ua.restricts: Flag, "", "Whether a restricted destination is told with DRST, or DAVA."),
    words!("m3ua.audit-scon", audit_congestion: AuditCongestion, "When the answer to a DAUD has an SCON."),
    words!("m3ua.sharing", sharing: Sharing, "How a gateway chooses among the active ASPs of a loadsharing AS."),
];

fn parse_number_or_none(text: &str) -> Result<Value, String> {
    match parse_number(text).filter(|&number| number <= u32::MAX.into()) {
        Some(number) => Ok(Value::Number(number)),
        None if text.eq_ignore_ascii_case(NONE) => Ok(Value::Word(NONE)),
        None => Err(format!("a number from 0 to {}, or none", u32::MAX)),
    }
}

fn number_or_none(number: Option<u32>) -> Value {
    number.map_or(Value::Word(NONE), |number| Value::Number(number.into()))
}

fn number_in(value: &Value) -> Option<u32> {
    value.number()?.try_into().ok()
}

fn point_or_none(code: Option<PointCode>) -> Value {
    number_or_none(code.map(|code| code.0.into()))
}

/// A bit for each service indicator in `3+5`.
fn service_bits(text: &str) -> Option<u16> {
    text.split('+').try_fold(0, |bits, si| Some(bits | 1 << parse_number(si).filter(|si| (1..16).contains(si))?))
}

fn parse_services(text: &str) -> Result<Value, String> {
    let bits = if text.eq_ignore_ascii_case(ANY) { Some(0) } else { service_bits(text) };
    bits.map(services).ok_or("service indicators from 1 to 15, as 3+5, or any".into())
}

fn services(bits: u16) -> Value {
    let listed = Vec::from_iter((1..16).filter(|si| bits >> si & 1 == 1).map(|si| si.to_string()));
    if listed.is_empty() { Value::Word(ANY) } else { Value::Text(listed.join("+").into()) }
}

fn services_in(value: &Value) -> u16 {
    service_bits(&value.to_string()).unwrap_or(0)
}
