//! A run so far, as a card with no choices or loops in it, to which more can be added.

use std::sync::Arc;

use ss7lab_view::quoted;

use crate::card::{Action, Card, Op, Step};
use crate::run::VariantRun;

/// The steps of the first `done` records, less notes and any that failed. The card gives no point a role.
pub fn recital(card: &Card, run: &VariantRun, done: usize, title: &str) -> String {
    let variant = &run.variant;
    let mut lines = vec![format!("card mine/1 {}", quoted(title)), format!("level {}", card.level.name())];
    lines.extend(variant.staging.iter().cloned().chain([String::new()]));
    let records = run.records.iter().take(done).filter(|it| !it.preamble && it.stop.is_none());
    let (mut records, mut before) = (records.peekable(), run.origin);
    let holds = |op: &Op, step: &Arc<Step>| matches!(op, Op::Do(all) if all.iter().any(|it| Arc::ptr_eq(it, step)));
    let mut ops = &variant.ops[variant.preamble_ops..];
    while let Some((at, next)) =
        records.peek().and_then(|&it| Some((ops.iter().position(|op| holds(op, &it.step))?, it)))
    {
        let marks = ops[..at].iter().filter_map(|op| if let Op::Mark(name) = op { Some(name) } else { None });
        lines.extend(marks.map(|name| format!("mark {name}")));
        // A choice has taken time, which an expectation would take by itself.
        if next.began > before && !matches!(&next.step.action, Action::Message(message) if message.expected) {
            lines.push(format!("wait {}", next.began - before));
        }
        let Op::Do(all) = &ops[at] else { break };
        let taken = Vec::from_iter((0..all.len()).map_while(|_| records.next_if(|it| holds(&ops[at], &it.step))));
        before = taken.last().map_or(before, |last| last.time);
        let is_kept = |step: &&Arc<Step>| {
            taken.iter().any(|it| Arc::ptr_eq(&it.step, step)) && !matches!(step.action, Action::Note)
        };
        match &Vec::from_iter(all.iter().filter(is_kept).map(|step| step.source.as_str()))[..] {
            [] => {}
            [only] => lines.push((*only).into()),
            several => lines.push(format!("together {{\n  {}\n}}", several.join("\n  "))),
        }
        ops = &ops[at + 1..];
    }
    lines.join("\n") + "\n"
}
