//! What can be seen inside a point: the readings of `check`, and the tables of its panel.

use ss7lab_stack::sccp::Sccp;
use ss7lab_stack::tcap::{DialogueId, InvocationState, Tcap, Timer, TransactionState};
use ss7lab_view::{Panel, Table};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;

use super::layers::PointLayers;
use crate::bench::{Subject, running_timer};
use crate::level::{About, Param};
use crate::topology::Topology;
use crate::value::{Kind, Value};

pub(super) fn readings() -> [(About, Param); 7] {
    let subsystem = |help| Param::new("subsystem", Kind::Choice(&["allowed", "prohibited"]), help);
    [
        (
            About::Point,
            Param::new(
                "transaction",
                Kind::Choice(&TransactionState::NAMES),
                "The state of the transaction last used or reported.",
            ),
        ),
        (
            About::Point,
            Param::new(
                "invocation",
                Kind::Choice(&InvocationState::NAMES),
                "The state of the point's latest TC-INVOKE, in that dialogue.",
            ),
        ),
        (About::Point, Param::new("transactions", Kind::COUNT, "How many transactions are not idle.")),
        (About::Point, Param::new("invocations", Kind::COUNT, "How many invocations are not idle.")),
        (About::Point, Param::new("pending", Kind::COUNT, "How many components wait to be sent.")),
        (About::Point, subsystem("The status of the point's own subsystem, sccp.ssn.")),
        (About::Pair, subsystem("What the point knows of that subsystem at the other.")),
    ]
}

fn status(sccp: &Sccp, point: PointCode, ssn: u8) -> &'static str {
    if sccp.obstacle(point, Some(ssn)).is_none() { "allowed" } else { "prohibited" }
}

pub(super) fn read(points: &[PointLayers], subject: Subject, name: &str) -> Option<Option<Value>> {
    let layers = &points[subject.point()?];
    let tcap = layers.node.tcaps.get(&layers.ssn);
    let total = |count: fn(&Tcap) -> usize| tcap.map(|_| Value::count(layers.node.tcaps.values().map(count).sum()));
    Some(match (subject, name) {
        (Subject::Point(point) | Subject::Pair(_, point), "subsystem") => (!layers.is_deaf)
            .then(|| Value::Word(status(&layers.node.sccp, points[point].node.sccp.code(), points[point].home))),
        (_, "transaction") => tcap.map(|tcap| {
            Value::Word(tcap.transactions().get(&layers.dialogue).map_or(TransactionState::Idle, |it| it.state).name())
        }),
        (_, "invocation") => {
            tcap.map(|tcap| Value::Word(tcap.invocation_state(layers.dialogue, layers.recent.own).name()))
        }
        (_, "transactions") => total(|tcap| tcap.transactions().len()),
        (_, "invocations") => total(|tcap| tcap.invocations().count()),
        (_, "pending") => total(|tcap| tcap.dialogues().map(|(_, pending)| pending).sum()),
        _ => return None,
    })
}

pub(super) fn fill(layers: &PointLayers, topology: &Topology, now: Time, panel: &mut Panel) {
    let (mut transactions, mut invocations) = (Vec::new(), Vec::new());
    for (&ssn, tcap) in &layers.node.tcaps {
        let label = |dialogue: DialogueId| match ssn {
            _ if ssn == layers.home => dialogue.0.to_string(),
            _ => format!("{} at {ssn}", dialogue.0),
        };
        let timer = |timers: [Timer; 2]| {
            let running = tcap.timers().iter().find(|running| timers.contains(&running.timer));
            running.map_or(String::new(), |it| format!("{} {}", it.timer.name().name, (it.deadline - now).reading()))
        };
        transactions.extend(tcap.transactions().iter().map(|(&dialogue, it)| {
            let ids = [Some(it.local), it.remote].map(|id| id.map_or("not known".into(), |id| id.to_string()));
            let timer = timer([Timer::Begin(dialogue), Timer::Idle(dialogue)]);
            [label(dialogue), it.state.name().replace('-', " "), ids[0].clone(), ids[1].clone(), timer].into()
        }));
        invocations.extend(tcap.invocations().map(|(dialogue, id, it)| {
            let timer = timer([Timer::Invocation(dialogue, id), Timer::Reject(dialogue, id)]);
            let (class, state) = ((it.class as u8).to_string(), it.state.name().replace('-', " "));
            [label(dialogue), id.to_string(), it.operation.to_string(), class, state, timer].into()
        }));
    }
    if !layers.node.tcaps.is_empty() {
        panel.tables.push(Table::new(
            "Transactions",
            &["Dialogue", "State", "Own ID", "Far ID", "Timer"],
            transactions,
        ));
        panel.tables.push(Table::new("Invocations", &["Dialogue", "ID", "Op", "Class", "State", "Timer"], invocations));
    }
    fill_sccp(layers, topology, now, panel);
}

/// Its tables are left out while they hold only what every point starts with.
fn fill_sccp(layers: &PointLayers, topology: &Topology, now: Time, panel: &mut Panel) {
    let sccp = &layers.node.sccp;
    panel.timers.extend(sccp.timers().iter().map(|running| running_timer(running, running.timer.name(), now)));
    let known: Vec<_> = sccp.subsystems().keys().map(|&ssn| (sccp.code(), ssn)).chain(sccp.prohibited()).collect();
    if known.len() > 1 || sccp.obstacle(sccp.code(), Some(layers.home)).is_some() {
        let row =
            |&(point, ssn): &(_, u8)| vec![topology.name_of(point), ssn.to_string(), status(sccp, point, ssn).into()];
        panel.tables.push(Table::new("Subsystems", &["At", "SSN", "Status"], known.iter().map(row)));
    }
    if !sccp.translations().is_empty() {
        let rows = sccp.translations().iter().map(|line| {
            let then = match line.primary.ssn {
                _ if line.primary.relay => "translated again".into(),
                Some(ssn) => format!("SSN {ssn}"),
                None => "same SSN".into(),
            };
            let backup = line.backup.map_or(String::new(), |point| topology.name_of(point));
            vec![
                format!("{}…", line.prefix),
                line.translation_type.to_string(),
                topology.name_of(line.primary.point),
                backup,
                then,
            ]
        });
        panel.tables.push(Table::new("Global titles", &["Digits", "TT", "To", "Backup", "Then"], rows));
    }
}
