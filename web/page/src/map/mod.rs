//! The network map: points, links, traffic, and the destinations that are out of reach.

mod layout;
mod link;
mod survey;

use ss7lab_view::{Map, MapLink, MapPoint};
use yew::prelude::*;

use crate::storage;
use crate::svg::{label, path, px, rounded};
use crate::widgets::{Panel, aria};
use layout::{Edge, Spot};

const CODES: &str = "codes";
const FORMS: [&str; 2] = ["Decimal", "3-8-3"];
/// The most inaccessible destinations that are named beside a point.
const MOST_NAMED: usize = 4;

#[derive(PartialEq, Properties)]
pub(crate) struct MapProps {
    pub map: Map,
    /// The name of the point or the link that is marked.
    pub chosen: Option<AttrValue>,
    pub on_point: Callback<String>,
    /// Makes the links buttons too.
    #[prop_or_default]
    pub on_link: Option<Callback<String>>,
    /// Goes below the picture.
    #[prop_or_default]
    pub children: Html,
}

/// Points are laid out afresh only when the network's shape changes, so nothing moves as links fail.
#[component]
pub(crate) fn MapPanel(props: &MapProps) -> Html {
    let map = &props.map;
    let form = use_state(|| storage::recall::<String>(CODES).unwrap_or(FORMS[0].into()));
    let linksets = || map.links.chunk_by(|one, other| one.linkset == other.linkset);
    let edge = |links: &[MapLink]| Edge { ends: links[0].ends.each_ref().map(|end| end.point), links: links.len() };
    let edges: Vec<_> = linksets().map(edge).collect();
    let layout = use_memo((map.points.len(), edges.clone()), |(points, edges)| layout::lay_out(*points, edges));

    let is_chosen = |name: &str| props.chosen.as_deref() == Some(name);
    let links = linksets().flat_map(|links| links.iter().enumerate().map(move |(at, link)| (links, at, link)));
    let links = links.map(|(links, at, link)| {
        let is_crossed = layout::is_crossed(edge(links), &edges, &layout.spots);
        let (class, shapes) = link::draw(link, &layout.spots, (at, links.len()), is_crossed);
        let part = Part { name: &link.name, words: link::in_words(map, link), class: classes!("map-link", class) };
        part.view(shapes, is_chosen(&link.name), props.on_link.as_ref())
    });
    let points = map.points.iter().zip(&layout.spots).map(|(point, &spot)| {
        let code = if *form == FORMS[1] { point.dashed.clone() } else { point.code.to_string() };
        let part = Part { name: &point.name, words: point_in_words(point, &code), class: classes!("map-point") };
        let shapes = draw_point(point, &code, spot, spot.1 < layout.size.1 / 3.0);
        part.view(shapes, is_chosen(&point.name), Some(&props.on_point))
    });
    let forms = FORMS.map(|name| {
        let setter = form.setter();
        let onclick = move |_| {
            storage::remember(CODES, Some(name));
            setter.set(name.into());
        };
        html! {
            <button class="tab" title="How point codes are shown" aria-pressed={aria(*form == name)} {onclick}>
                {name}
            </button>
        }
    });
    let aside = html! { <>{for forms}<button class="quiet" popovertarget="legend">{"Legend"}</button></> };
    html! {
        <Panel title="Network" class="map" {aside}>
            <svg role="group" aria-label="Map" viewBox={format!("0 0 {} {}", px(layout.size.0), px(layout.size.1))}>
                <g>{for links}</g>
                <g>{for points}</g>
                {map.survey.as_ref().map(|it| survey::draw(it, &layout.spots))}
            </svg>
            {map.survey.as_ref().map(survey::in_words)}
            {legend()}
            {props.children.clone()}
        </Panel>
    }
}

/// A point or a link.
struct Part<'a> {
    name: &'a str,
    words: String,
    class: Classes,
}

impl Part<'_> {
    fn view(self, shapes: Html, is_chosen: bool, on_press: Option<&Callback<String>>) -> Html {
        let Self { name, words, class } = self;
        let title = html! { <title>{&words}</title> };
        let Some(on_press) = on_press else {
            return html! { <g {class} role="img" aria-label={words}>{title}{shapes}</g> };
        };
        let name = name.to_owned();
        let press = on_press.reform(move |()| name.clone());
        let onclick = press.reform(|_| ());
        let onkeydown = move |event: KeyboardEvent| {
            if matches!(event.key().as_str(), "Enter" | " ") && !event.ctrl_key() && !event.meta_key() {
                event.prevent_default();
                press.emit(());
            }
        };
        html! {
            <g {class} role="button" tabindex="0" aria-label={words} aria-pressed={aria(is_chosen)} {onclick}
                {onkeydown}>
                {title}{shapes}
            </g>
        }
    }
}

fn point_in_words(point: &MapPoint, code: &str) -> String {
    let mut words = format!("{} {}, code {code}", if point.stp { "Transfer point" } else { "Point" }, point.name);
    if point.restarting {
        words += ", restarting";
    }
    if !point.inaccessible.is_empty() {
        words += &format!(", cannot reach {}", point.inaccessible.join(", "));
    }
    words
}

/// Its trouble is written on the side that faces away from the middle of the map.
fn draw_point(point: &MapPoint, code: &str, (x, y): Spot, is_high: bool) -> Html {
    let half = (4.4 * point.name.chars().count() as f64 + 6.0).max(2.9 * code.len() as f64 + 6.0).max(19.0);
    let trouble = match &point.inaccessible[..] {
        _ if point.restarting => "restarting".into(),
        [] => String::new(),
        all if all.len() > MOST_NAMED => format!("⊘ {} points", all.len()),
        all => format!("⊘ {}", all.join(" ")),
    };
    html! {
        <>
            <rect class="body" x={px(x - half)} y={px(y - 19.0)} width={px(2.0 * half)} height="38"
                rx={if point.stp { "3" } else { "19" }} />
            if point.stp {
                {path("corner", format!("M{} {}h9l-9 9z", px(x - half), px(y - 19.0)))}
            }
            {label("name", x, y, &point.name)}
            {label("code", x, y + 12.0, code)}
            {label("trouble", x, if is_high { y - 26.0 } else { y + 34.0 }, &trouble)}
        </>
    }
}

fn legend() -> Html {
    let sample = |class: Classes, sign: &str, meaning: &str| {
        html! {
            <li>
                <svg class={classes!("map-link", class)} aria-hidden="true" width="64" height="18">
                    {path("wire", "M0 9H64".into())}
                    if !sign.is_empty() {
                        {rounded("plate", 22.0, 1.0, 20.0, 16.0)}{label("name", 32.0, 13.0, sign)}
                    }
                </svg>
                {meaning}
            </li>
        }
    };
    html! {
        <section id="legend" popover="auto" aria-label="Legend">
            <ul>
                {sample(classes!("available", "busy"), "", "carrying test traffic, the way that the arrowheads point")}
                {for link::LOOKS.into_iter().rev().map(|(state, sign)| sample(classes!(state), sign, state))}
                {sample(classes!("failed"), "↷", "changing over")}
                {sample(classes!("available"), "▲", "congested")}
            </ul>
            <p>
                {"A square is a transfer point. “⊘ C” beside a point says that it cannot reach C. \
                    Select a point for its routing table. \
                    A linkset that is not MTP2 has its carrier written by its name."}
            </p>
            <p>
                {"Curved arrows are the hops that a routing test followed. \
                    A heavy one is at fault, and ✕ is where a route ends."}
            </p>
        </section>
    }
}
