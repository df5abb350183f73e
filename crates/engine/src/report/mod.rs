//! The test report: one HTML document with no script, fit to print.

mod ladder;

use std::fmt::Write;
use std::sync::Arc;

use ss7lab_script::card::Card;
use ss7lab_script::profile::Profile;
use ss7lab_script::run::Run;
use ss7lab_view::{NOTHING_TESTED, Opened, Outcome, Row, RowKind, Verdict, Why, plain};

use crate::describe;

/// What a report gives as its line when there was no real one.
pub const VIRTUAL: &str = "Virtual links, with the lab's own stack";
/// Of a longer ladder, half this many rows are kept from each end.
const MOST_ROWS: usize = 400;

/// What a report keeps of one card's run.
#[derive(Clone)]
pub struct Sheet {
    pub heading: Opened,
    pub outcome: Outcome,
    pub rows: Vec<Row>,
    /// Whatever is not the default.
    settings: Vec<String>,
    profile: Option<Arc<Profile>>,
}

impl Sheet {
    /// Keeps only the two ends of a long ladder, so that the run itself can be dropped.
    pub fn new(card: &Card, run: &Run) -> Self {
        let (heading, mut rows, mut settings) = (heading(card), Vec::new(), Vec::new());
        for run in &run.variants {
            let setup = &run.variant.setup;
            rows.extend::<Vec<_>>(crate::ladder::whole(card.level, run, &heading.points, |len, row| {
                if len <= MOST_ROWS {
                    return (0..len).map(row).collect();
                }
                let kind = RowKind::Across { text: format!("{} rows are left out here", len - MOST_ROWS) };
                let gap = Row { seconds: None, line: None, upcoming: false, kind };
                (0..MOST_ROWS / 2).map(row).chain([gap]).chain((len - MOST_ROWS / 2..len).map(row)).collect()
            }));
            for (at, (point, player)) in setup.topology.points.iter().zip(&setup.players).enumerate() {
                let own = Some(describe::asked_settings(card.level, setup, at)).filter(|it| !it.is_empty());
                let defect = player.defect.map(|defect| format!("the defect {}", defect.name));
                let differences = player.differences.iter().map(|it| format!("the legal difference {}", it.name));
                for words in
                    own.into_iter().chain(defect).chain(differences).map(|words| format!("{}: {words}", point.name))
                {
                    settings.extend((!settings.contains(&words)).then_some(words));
                }
            }
        }
        Self { heading, outcome: run.outcome.clone(), rows, settings, profile: card.profile.clone() }
    }
}

/// What heads a card's ladder: its title, purpose and points.
pub fn heading(card: &Card) -> Opened {
    describe::opened(card, &[])
}

/// Hands `take` every row of a finished run's ladder, in order, until it gives an error. None is kept or left out.
pub fn each_row<E>(card: &Card, run: &Run, mut take: impl FnMut(Row) -> Result<(), E>) -> Result<(), E> {
    let columns = describe::columns(card);
    run.variants.iter().try_for_each(|run| {
        crate::ladder::whole(card.level, run, &columns, |len, row| (0..len).map(row).try_for_each(&mut take))
    })
}

fn escape(text: &str) -> String {
    plain(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn badge(verdict: Verdict) -> String {
    format!("<b class=\"{}\">{}</b>", verdict.label().to_lowercase().replace(' ', "-"), verdict.label())
}

/// A pass that proves nothing is not shown in the colour of one.
fn badge_of(outcome: &Outcome) -> String {
    if outcome.tested_nothing() {
        format!("<b class=\"muted\">{}</b>", outcome.label())
    } else {
        badge(outcome.verdict)
    }
}

fn profile_table(profile: &Profile) -> String {
    let row = |(name, value): &(String, String)| format!("<tr><td>{}<td>{}\n", escape(name), escape(value));
    let rows: String = profile.values().iter().map(row).collect();
    let title = if profile.name.is_empty() { String::new() } else { format!(": {}", escape(&profile.name)) };
    let head = "<table class=\"measured\">\n<thead><tr><th>Setting<th>Value</thead>";
    format!("<h2>Equipment profile{title}</h2>\n{head}\n{rows}</table>\n<h2>Verdicts</h2>\n")
}

fn document(body: &str) -> String {
    let style = include_str!("report.css");
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>SS7 Lab test report</title>\n\
         <style>\n{style}</style>\n<main>\n{body}</main>\n</html>\n"
    )
}

/// `facts` tell of the equipment and the line.
pub fn html(facts: &[(String, String)], sheets: &[Sheet]) -> String {
    let verdicts = [Verdict::Pass, Verdict::Fail, Verdict::Inconclusive, Verdict::NotApplicable];
    let count = |verdict| sheets.iter().filter(|sheet| sheet.outcome.verdict == verdict).count();
    let mut tally = verdicts.map(|verdict| format!("{} {}", badge(verdict), count(verdict))).join(" · ");
    if let untested @ 1.. = sheets.iter().filter(|sheet| sheet.outcome.tested_nothing()).count() {
        let _ = write!(tally, "<br>In {untested} of those that passed, {NOTHING_TESTED}.");
    }
    let mut body = String::from("<h1>SS7 test report</h1>\n<dl>\n");
    for (name, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
        let _ = writeln!(body, "<dt>{}</dt><dd>{}</dd>", escape(name), escape(value));
    }
    let _ = writeln!(
        body,
        "<dt>Tester</dt><dd>SS7 Lab {}</dd>\n<dt>Verdicts</dt><dd>{tally}</dd>\n</dl>",
        env!("CARGO_PKG_VERSION")
    );
    body.extend(sheets.iter().find_map(|sheet| sheet.profile.as_deref()).map(profile_table));
    body += "<table>\n<thead><tr><th>Card<th>Title<th>Verdict<th>Measured, or the reason</thead>\n";
    for Sheet { heading, outcome, .. } in sheets {
        let measured = outcome.measured.iter().map(|it| format!("{} = {}", it.name, it.text));
        let remark = outcome.explanation().unwrap_or_else(|| measured.collect::<Vec<_>>().join(", "));
        let [id, title, remark] = [&heading.id, &heading.title, &remark].map(|text| escape(text));
        let _ = writeln!(body, "<tr><td>{id}<td>{title}<td>{}<td>{remark}", badge_of(outcome));
    }
    body += "</table>\n";
    body.extend(sheets.iter().filter(|sheet| sheet.outcome.verdict != Verdict::NotApplicable).map(section));
    document(&body)
}

/// One card's part of a report, as a document of its own.
pub fn extract(sheet: &Sheet) -> String {
    document(&section(sheet))
}

fn section(Sheet { heading, outcome, rows, settings, .. }: &Sheet) -> String {
    let [id, title, purpose, reference] =
        [&heading.id, &heading.title, &heading.purpose, &heading.reference].map(|text| escape(text));
    let mut html = format!(
        "<section>\n<h2>{id} {title} {}</h2>\n<p>{purpose} <span class=\"muted\">{reference}</span></p>\n",
        badge_of(outcome)
    );
    let mut remark = |name: &str, text: String| {
        if !text.is_empty() {
            let _ = writeln!(html, "<p><b>{name}:</b> {}</p>", escape(&text));
        }
    };
    remark(
        &outcome.line.map_or("Reason".into(), |line| format!("Line {line}")),
        outcome.explanation().unwrap_or_default(),
    );
    remark("Cause", Vec::from_iter(outcome.cause.iter().map(Why::in_full)).join(" "));
    remark("Steps judged", outcome.judged.to_string());
    remark("Settings", settings.join("; "));
    remark("Lines not checked in full", outcome.skipped.iter().map(u32::to_string).collect::<Vec<_>>().join(", "));
    if !outcome.measured.is_empty() {
        html += "<table class=\"measured\">\n<thead><tr><th>Name<th>Measured<th>Allowed</thead>\n";
        for it in &outcome.measured {
            let _ = writeln!(html, "<tr><td>{}<td>{}<td>{}", escape(&it.name), escape(&it.text), escape(&it.allowed));
        }
        html += "</table>\n";
    }
    html + &ladder::html(&heading.points, rows) + "</section>\n"
}
