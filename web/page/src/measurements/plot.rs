//! One item over time: a stepped line for each thing that it is kept for.

use ss7lab_view::{MeasuredItem, MeasuredSeries, Measurements};
use yew::prelude::*;

use super::amount;
use crate::format;
use crate::svg::{label, path, px};

const SIZE: (f64, f64) = (460.0, 170.0);
const LEFT: f64 = 52.0;
const RIGHT: f64 = SIZE.0 - 22.0;
const TOP: f64 = 22.0;
const BOTTOM: f64 = SIZE.1 - 20.0;
/// Each has its own colour and its own dashes. Series beyond these are only listed.
const LOOKS: [&str; 6] = ["line s0", "line s1", "line s2", "line s3", "line s4", "line s5"];

/// The least of 2, 4, 10, 20, 40 and so on that is no less than `value`, so that its half is whole.
fn ceiling(value: f64) -> f64 {
    let mut steps = (0..20).flat_map(|power| [2.0, 4.0, 10.0].map(|digit| digit * 10f64.powi(power)));
    steps.find(|&step| step >= value).unwrap_or(value)
}

fn clock(seconds: f64, in_minutes: bool) -> String {
    if in_minutes { format!("{} min", seconds / 60.0) } else { format!("{seconds} s") }
}

/// Where there are more series than styles of line, those with the greatest totals are taken.
pub(crate) fn draw(found: &Measurements, item: &MeasuredItem) -> Html {
    let mut series: Vec<_> = found.series.iter().collect();
    if series.len() > LOOKS.len() {
        series.sort_by(|one, other| other.total.total_cmp(&one.total));
    }
    let periods = found.edges.len().saturating_sub(1).max(1);
    let top = ceiling(series.iter().flat_map(|it| &it.values).copied().fold(0.0, f64::max));
    let x = |period: usize| LEFT + (RIGHT - LEFT) * period as f64 / periods as f64;
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * value / top;
    let line = |(series, look): (&&MeasuredSeries, &'static str)| {
        let step = |(at, &value): (usize, &f64)| {
            format!("{}{} {}H{}", if at == 0 { 'M' } else { 'L' }, px(x(at)), px(y(value)), px(x(at + 1)))
        };
        path(look, series.values.iter().enumerate().map(step).collect())
    };
    let in_minutes = found.edges.iter().all(|edge| edge % 60.0 == 0.0);
    let title = format!("{} in each {}", item.unit, found.periods.get(found.period).map_or("", String::as_str));
    html! {
        <>
            <svg class="plot" role="img" aria-label={format!("Plot of {} {}: {title}", item.number, item.title)}
                viewBox={format!("0 0 {} {}", SIZE.0, SIZE.1)}>
                {label("unit", LEFT, TOP - 9.0, &title)}
                for value in [0.0, top / 2.0, top] {
                    {path("grid", format!("M{LEFT} {}H{RIGHT}", px(y(value))))}
                    {label("value", LEFT - 6.0, y(value) + 4.0, &format::count(value as u64))}
                }
                for (at, &edge) in found.edges.iter().enumerate().step_by(periods.div_ceil(6)) {
                    {path("grid", format!("M{} {BOTTOM}v4", px(x(at))))}
                    {label("time", x(at), BOTTOM + 16.0, &clock(edge, in_minutes))}
                }
                {for series.iter().zip(LOOKS).map(line)}
            </svg>
            <table aria-label="Values">
                <tr><th>{"Of"}</th><th class="figure">{"This period"}</th><th class="figure">{"In all"}</th></tr>
                for (at, series) in series.iter().enumerate() {
                    <tr>
                        <td>
                            <svg class="plot" aria-hidden="true" width="34" height="10">
                                {LOOKS.get(at).map(|look| path(look, "M0 5H28".into()))}
                            </svg>
                            {&series.name}
                        </td>
                        <td class="figure">{amount(series.values.last().copied().unwrap_or_default(), &item.unit)}</td>
                        <td class="figure">{amount(series.total, &item.unit)}</td>
                    </tr>
                }
            </table>
        </>
    }
}
