//! A ladder on which someone plays by hand must not give the next moves away.

use ss7lab_script::card::{Action, Message};
use ss7lab_script::run::VariantRun;
use ss7lab_script::runner::Record;
use ss7lab_view::{Arrow, Detail, Row, RowKind, Tone, Why};

use super::View;

/// Whether any point is played by hand.
pub(crate) fn is_played(run: &VariantRun) -> bool {
    run.variant.setup.players.iter().any(|player| player.by_hand)
}

/// The message of a record, if a point that is played by hand sends it.
pub(crate) fn played_message<'a>(run: &VariantRun, record: &'a Record) -> Option<&'a Message> {
    let Action::Message(message) = &record.step.action else { return None };
    let (from, to) = (message.route.from, message.route.to);
    (from != to && run.variant.setup.players[from].by_hand && !record.preamble).then_some(message)
}

impl View<'_> {
    /// A message may be on its way before the card has come to its line.
    fn veiled(&self, row: usize) -> Option<&Message> {
        let record = self.ladder.slots[..self.past].get(row)?.record.filter(|&record| record >= self.moment.done)?;
        played_message(self.run, &self.run.records[record])
    }

    /// An arrow marked "?" in place of the player's move. `None` for a row that may be seen.
    pub(super) fn veiled_row(&self, row: usize) -> Option<Row> {
        let [from, to] = self.veiled(row).map(|it| [it.route.from, it.route.to].map(|point| self.column(point)))?;
        let (label, detail) = ("?".into(), "your move".into());
        let arrow = Arrow { from, to, label, detail, count: 1, tone: Tone::Fill, lost: false, measured: None };
        Some(Row { seconds: None, line: None, upcoming: true, kind: RowKind::Arrow(arrow) })
    }

    /// `None` for a row that may be seen.
    pub(super) fn veiled_detail(&self, row: usize) -> Option<Detail> {
        let why = Why { sentence: "This message is yours to choose.".into(), clause: String::new() };
        self.veiled(row).map(|_| Detail { why: vec![why], decode: None })
    }

    /// The reasons behind a record's row that come from the protocol, and not from the script.
    pub(crate) fn cited_for(&self, record: usize) -> Vec<Why> {
        let slot = self.ladder.slot_of_record[record].map(|slot| &self.ladder.slots[slot]);
        slot.map(|slot| self.why(slot)).unwrap_or_default().into_iter().filter(|why| !why.clause.is_empty()).collect()
    }
}
