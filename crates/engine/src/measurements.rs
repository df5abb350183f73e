//! The measurements of Q.791, for the page to plot and as CSV.

use std::fmt::Write;

use ss7lab_script::card::{Card, Variant};
use ss7lab_script::run::{Run, VariantRun};
use ss7lab_script::runner::Runner;
use ss7lab_sim::measure::{Item, Ledger, Occurrence, Of, Period, Unit};
use ss7lab_sim::network::Network;
use ss7lab_sim::topology::Topology;
use ss7lab_view::{MeasuredEvent, MeasuredItem, MeasuredSeries, MeasurementQuery, Measurements, Response};
use ss7lab_wire::time::Time;

use crate::replay::Replay;

/// The most periods and events that the page is sent.
const PERIODS_PLOTTED: u64 = 120;
const EVENTS_LISTED: usize = 100;
const NOT_MEASURED: &str = "Measurements are taken at level 3 and above.";
/// The first line of a file of measurements. Lines end in CR LF, as RFC 4180 has it.
pub const CSV_HEADER: &str = "run,point,item,title,subject,period,start,end,value,unit\r\n";

/// The rows for the end of each variant of a run, to follow [`CSV_HEADER`].
///
/// A trace does not hold the measurements, so this runs the card again. [`run_measured`] does not.
pub fn measurements_csv(card: &Card, run: &Run) -> String {
    let rows = |run: &VariantRun| {
        let mut replay = Replay::new(&mut Runner::new(card.level, run.variant.clone(), run.room));
        replay.seek(run.records.len());
        rows_of(card, &replay.runner, &run.variant)
    };
    run.variants.iter().map(rows).collect()
}

/// Runs a card once, for both its run and the rows of [`measurements_csv`].
pub fn run_measured(card: &Card) -> (Run, String) {
    let mut rows = String::new();
    let run = Run::inspected(card, |runner, variant| rows += &rows_of(card, runner, variant));
    (run, rows)
}

fn rows_of(card: &Card, runner: &Runner, variant: &Variant) -> String {
    let name = [card.heading.id.as_str()].into_iter().chain(variant.name.as_deref());
    Measured { network: runner.network(), topology: &variant.setup.topology }.csv_rows(&Vec::from_iter(name).join(" "))
}

/// A network at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Measured<'a> {
    pub network: &'a Network,
    pub topology: &'a Topology,
}

impl Measured<'_> {
    /// What the query leaves out or misnames falls back: the first point, octets sent, and a period that fits the plot.
    pub(crate) fn view(self, query: &MeasurementQuery) -> Response {
        let point = query.point.as_deref().and_then(|name| self.topology.point(name)).unwrap_or(0);
        let Some(ledger) = self.network.meter().ledger(point) else { return Response::Refused(NOT_MEASURED.into()) };
        let item = query.item.as_deref().and_then(Item::numbered).unwrap_or(Item::OctetsSent);
        let elapsed = self.network.now() - ledger.origin();
        let fitting =
            Period::ALL.into_iter().find(|it| it.kept(elapsed).start == 0 && it.kept(elapsed).end <= PERIODS_PLOTTED);
        let period = query.period.as_deref().and_then(Period::named).or(fitting).unwrap_or(Period::ThirtyMinutes);
        let kept = period.kept(elapsed);
        let shown = kept.start.max(kept.end.saturating_sub(PERIODS_PLOTTED))..kept.end;
        let series = |of: Of| MeasuredSeries {
            name: self.subject(point, item, of),
            values: shown.clone().map(|number| self.value(ledger, item, of, Some((period, number)))).collect(),
            total: self.value(ledger, item, of, None),
        };
        let event = |&Occurrence { time, item, of }| MeasuredEvent {
            seconds: time.seconds_since(ledger.origin()),
            number: item.describe().number.into(),
            title: item.describe().title.into(),
            subject: of.label(item, self.topology),
        };
        Response::Measurements(Box::new(Measurements {
            points: self.topology.point_names().map(Into::into).collect(),
            point,
            items: Item::ALL.iter().map(|&item| self.item(ledger, item)).collect(),
            item: item as usize,
            periods: Period::NAMES.map(Into::into).into(),
            period: period as usize,
            edges: (shown.start..=shown.end).map(|number| (number * period.seconds()) as f64).collect(),
            series: ledger.subjects(item).map(series).collect(),
            events: ledger.occurrences().iter().rev().take(EVENTS_LISTED).map(event).collect(),
        }))
    }

    /// The CSV with its header. `run` is the name that its rows carry.
    pub(crate) fn export(self, run: &str) -> Response {
        Response::Csv(CSV_HEADER.to_owned() + &self.csv_rows(run))
    }

    /// Every value of every point in its 5- and 30-minute periods, and each on-occurrence event.
    fn csv_rows(self, run: &str) -> String {
        let (mut rows, now) = (String::new(), self.network.now());
        for (point, name) in self.topology.point_names().enumerate() {
            let Some(ledger) = self.network.meter().ledger(point) else { break };
            let mut row = |item: Item, of: Of, period: &str, [start, end]: [Time; 2], value: f64| {
                let (about, subject) = (item.describe(), of.label(item, self.topology));
                let texts = [run, name, about.number, about.title, &subject, period].map(cell).join(",");
                let [start, end] = [start, end].map(|time| time.seconds_since(ledger.origin()));
                _ = write!(rows, "{texts},{start:.6},{end:.6},{value},{}\r\n", about.unit.name());
            };
            for period in [Period::FiveMinutes, Period::ThirtyMinutes] {
                for number in period.kept(now - ledger.origin()) {
                    let span = [number, number + 1].map(|it| now.min(ledger.origin() + period.length() * it));
                    for &item in Item::ALL.iter().filter(|_| span[0] < span[1]) {
                        for of in ledger.subjects(item) {
                            let value = self.value(ledger, item, of, Some((period, number)));
                            row(item, of, Period::NAMES[period as usize], span, value);
                        }
                    }
                }
            }
            ledger.occurrences().iter().for_each(|it| row(it.item, it.of, "occurrence", [it.time; 2], 1.0));
        }
        rows
    }

    fn item(self, ledger: &Ledger, item: Item) -> MeasuredItem {
        let about = item.describe();
        MeasuredItem {
            number: about.number.into(),
            title: about.title.into(),
            table: about.table().into(),
            unit: about.unit.name().into(),
            timing: about.timing(),
            obligatory: about.is_obligatory(),
            switchable: about.can_be_switched(),
            on: ledger.is_on(item),
            total: self.value(ledger, item, Of::POINT, None),
        }
    }

    fn subject(self, point: usize, item: Item, of: Of) -> String {
        if of == Of::POINT { self.topology.points[point].name.clone() } else { of.label(item, self.topology) }
    }

    fn value(self, ledger: &Ledger, item: Item, of: Of, period: Option<(Period, u64)>) -> f64 {
        let value = ledger.value(item, of, period, self.network.now()) as f64;
        if item.describe().unit == Unit::Seconds { (value / 1e3).round() / 1e6 } else { value }
    }
}

/// Quoted where it must be, and never taken by a spreadsheet for a formula.
fn cell(text: &str) -> String {
    let text = ss7lab_view::plain(text);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    match text.contains([',', '"']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
