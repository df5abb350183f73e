//! What the staff can do at a TUP exchange besides what they can at any. Each help also serves as a prompt to an
//! operator.

use ss7lab_stack::tup::{Blocking, Data, MOST_RANGE, Order};
use ss7lab_wire::tup::Kind as Signal;

use crate::exchange::commands::{self, CIC, CIRCUIT, PHONE, TO};
use crate::value::{Fields, Kind, Param, Term};

const FIRST: Param = Param::new("cic", CIRCUIT, "The first circuit of the group.").bare().required();
const RANGE: Param =
    Param::new("range", Kind::Number { min: 1, max: MOST_RANGE }, "How many more circuits follow it.").required();
const CAUSE: Param = Param::new(
    "cause",
    Kind::Choice(&["maintenance", "hardware", "software"]),
    "The kind of blocking. The default is maintenance.",
);
const PREVIOUS_CHECK: Param = Param::new(
    "previous-check",
    Kind::FLAG,
    "Whether the call comes from a circuit whose continuity check is still going on.",
);

const DATA: [Param; 4] = [
    Param::new("continuity-check", Kind::FLAG, "Whether outgoing calls need a continuity check."),
    Param::new("cug", Kind::COUNT, "The interlock code of the subscribers' closed user group, or 0 for none."),
    Param::new("acm-type", Kind::up_to(3), "The type of ACM to send: 0 plain, 1 charge, 2 no charge, 3 coinbox."),
    Param::new("answer", Kind::Choice(&["ANC", "ANN", "ANU"]), "The answer signal to send."),
];

pub(super) fn terms() -> Vec<Term> {
    let own = [
        Term::new("block-group", "Block the group of circuits.", [FIRST, RANGE, CAUSE, TO]),
        Term::new("unblock-group", "Unblock the group of circuits.", [FIRST, RANGE, CAUSE, TO]),
        Term::new("reset-group", "Reset the group of circuits.", [FIRST, RANGE, TO]),
        Term::new("test-continuity", "Make a continuity test call on the circuit.", [CIC, TO]),
        Term::new("pass-previous-check", "Let the continuity check on the call's previous circuit succeed.", [PHONE]),
        Term::new("lose-pilot", "Cut off the pilot that this exchange receives for the circuit.", [CIC, TO]),
        Term::new("restore-pilot", "Let the circuit's pilot through again.", [CIC, TO]),
        Term::new(
            "jam",
            "Make the circuit's equipment stick, so that the exchange cannot return it to idle.",
            [CIC, TO],
        ),
    ];
    commands::terms(&[PREVIOUS_CHECK], &DATA).into_iter().chain(own).collect()
}

/// `None` for a command that is not for TUP's staff.
pub(super) fn order(name: &str, arguments: &Fields) -> Option<Order> {
    let (cic, range) = (commands::circuit(arguments), arguments.number(RANGE.name).unwrap_or(1) as u8);
    Some(match name {
        "add-circuit" => Order::AddCircuit(cic),
        "block" | "unblock" => Order::Block(cic, name == "block"),
        "block-group" | "unblock-group" => {
            let blocking = commands::chosen(arguments, CAUSE, &Blocking::ALL).unwrap_or(Blocking::Maintenance);
            Order::BlockGroup { first: cic, range, blocking, on: name == "block-group" }
        }
        "reset" => Order::Reset(cic),
        "reset-group" => Order::ResetGroup { first: cic, range },
        "test-continuity" => Order::TestContinuity(cic),
        "pass-previous-check" => Order::PreviousContinuity(commands::telephone(arguments)),
        "lose-pilot" | "restore-pilot" => Order::Pilot(cic, name == "restore-pilot"),
        "jam" => Order::Jam(cic),
        _ => return None,
    })
}

/// The data with those arguments of `arrange` in it that only TUP has.
pub(super) fn arranged(data: Data, arguments: &Fields) -> Data {
    let group = arguments.number("cug").map(|code| (code > 0).then_some(code as u32));
    Data {
        continuity_check: arguments.flag("continuity-check").unwrap_or(data.continuity_check),
        closed_user_group: group.unwrap_or(data.closed_user_group),
        address_complete: arguments.number("acm-type").map_or(data.address_complete, |it| it as u8),
        answer: arguments.word("answer").and_then(Signal::from_name).unwrap_or(data.answer),
        ..data
    }
}
