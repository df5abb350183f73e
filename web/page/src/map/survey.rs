//! A routing test on the map: the hops that it followed, and where it found fault.

use ss7lab_view::{Hop, Survey};
use yew::prelude::*;

use super::layout::{Spot, distance};
use crate::svg::{label, path, px};

/// How far from a point's middle an arrow ends, and how far it bows aside from the links.
const CLEARANCE: f64 = 25.0;
const BOW: f64 = 44.0;

/// To lie over the map. It is hidden from screen readers, which get [`in_words`].
pub(crate) fn draw(survey: &Survey, spots: &[Spot]) -> Html {
    let dead_end = |&point: &usize| {
        let (x, y) = spots.get(point)?;
        Some(html! {
            <g class="dead-end">
                <circle cx={px(x + 19.0)} cy={px(y - 18.0)} r="9" />{label("sign", x + 19.0, y - 14.0, "✕")}
            </g>
        })
    };
    html! {
        <g class="survey" aria-hidden="true">
            {for survey.hops.iter().filter_map(|hop| arrow(hop, spots))}
            {for survey.dead_ends.iter().filter_map(dead_end)}
        </g>
    }
}

/// It bows to its own left, so that the two of a loop lie apart.
fn arrow(hop: &Hop, spots: &[Spot]) -> Option<Html> {
    let (from, to) = (*spots.get(hop.from)?, *spots.get(hop.to)?);
    let aside = BOW / distance(from, to).max(1.0);
    let bend = ((from.0 + to.0) / 2.0 + (to.1 - from.1) * aside, (from.1 + to.1) / 2.0 - (to.0 - from.0) * aside);
    let [start, end] = [from, to].map(|spot| {
        let share = CLEARANCE / distance(spot, bend).max(CLEARANCE);
        (spot.0 + (bend.0 - spot.0) * share, spot.1 + (bend.1 - spot.1) * share)
    });
    let turn = (end.1 - bend.1).atan2(end.0 - bend.0).to_degrees();
    let [start, bend, end] = [start, bend, end].map(|(x, y)| format!("{} {}", px(x), px(y)));
    Some(html! {
        <g class={classes!("hop", hop.is_faulty.then_some("faulty"))}>
            {path("trail", format!("M{start}Q{bend} {end}"))}
            <path class="head" d="M3 0L-9 -5.5V5.5z" transform={format!("translate({end}) rotate({})", px(turn))} />
        </g>
    })
}

/// The test's summary, and what it found on each route.
pub(crate) fn in_words(survey: &Survey) -> Html {
    let class = classes!("survey-words", survey.is_sound.map(|is_sound| if is_sound { "sound" } else { "unsound" }));
    html! {
        <div {class} role="note" aria-label="Routing test" tabindex="0">
            <strong>{&survey.summary}</strong>
            for finding in &survey.findings {
                <span>{finding}</span>
            }
        </div>
    }
}
