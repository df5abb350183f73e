//! One link on the map. Its state shows in its dashes and in the sign beside its name.

use ss7lab_view::{Map, MapEnd, MapLink};
use yew::prelude::*;

use super::layout::{Spot, distance};
use crate::svg::{label, path, px, rounded};

/// Each look's class and sign, the gravest first.
pub(crate) const LOOKS: [(&str, &str); 7] = [
    ("broken", "✕"),
    ("inactive", "○"),
    ("failed", "!"),
    ("testing", "…"),
    ("blocked", "■"),
    ("inhibited", "‖"),
    ("available", ""),
];
/// The most that the links of one linkset spread.
const BREADTH: f64 = 100.0;

fn look(link: &MapLink) -> (&'static str, &'static str) {
    let has = |state: &str| link.ends.iter().any(|end| end.state == state || end.broken && state == "broken");
    LOOKS.into_iter().find(|(state, _)| has(state)).unwrap_or_default()
}

/// As `Link 1-1, A to B, M2PA: available, with traffic`.
pub(crate) fn in_words(map: &Map, link: &MapLink) -> String {
    let [one, other] = &link.ends;
    let name = |end: &MapEnd| &map.points[end.point].name;
    let carrier = if link.carrier.is_empty() { String::new() } else { format!(", {}", link.carrier) };
    let mut words = format!("Link {}, {} to {}{carrier}: ", link.name, name(one), name(other));
    if one.broken || other.broken {
        words += "broken, ";
    }
    words += &match one.state == other.state {
        true => one.state.clone(),
        false => format!("{} at {}, {} at {}", one.state, name(one), other.state, name(other)),
    };
    let remarks = [
        (one.changing_over || other.changing_over, ", changing over"),
        (one.congested || other.congested, ", congested"),
        (one.traffic + other.traffic > 0, ", with traffic"),
    ];
    words.extend(remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, remark)| remark));
    words
}

/// The class and the shapes of the link that is `at` among the `of` in its linkset.
pub(crate) fn draw(link: &MapLink, spots: &[Spot], (at, of): (usize, usize), is_crossed: bool) -> (Classes, Html) {
    let [from, to] = link.ends.each_ref().map(|end| spots[end.point]);
    let length = distance(from, to);
    let along = ((to.0 - from.0) / length, (to.1 - from.1) / length);
    // The first link is the upper one, whichever way the linkset runs.
    let across = if along.0 < 0.0 { (along.1, -along.0) } else { (-along.1, along.0) };
    let wanted = 19.0 + 22.0 * across.0.powi(4) + 8.0 * (across.0 * across.1).abs();
    let pitch = wanted.min(BREADTH / (of.max(2) - 1) as f64);
    let offset = pitch * (at as f64 - (of - 1) as f64 / 2.0);
    let spot = |share: f64, offset: f64| {
        let forward = length * share;
        (from.0 + along.0 * forward + across.0 * offset, from.1 + along.1 * forward + across.1 * offset)
    };
    // Where the names have no room side by side, they take turns along the line.
    let turns = (wanted / pitch).ceil().min(3.0);
    let shift = (29.0 / length).max(0.17);
    let (middle, shares) =
        if is_crossed && turns < 2.0 { (0.3, [0.73, 0.65]) } else { (0.5, [0.5 + shift, 0.5 - shift]) };
    let (x, y) = spot(middle + 0.22 * (at as f64 % turns - (turns - 1.0) / 2.0), offset);
    let corners = [from, spot(0.25, offset), spot(0.75, offset), to];
    let steps = format!("M{}", corners.map(|(x, y)| format!("{} {}", px(x), px(y))).join("L"));

    let arrow = |(end, (share, way)): (&MapEnd, (f64, f64))| {
        let ((x, y), turn) = (spot(share, offset), (along.1 * way).atan2(along.0 * way).to_degrees());
        let place = format!("translate({} {}) rotate({})", px(x), px(y), px(turn));
        (end.traffic > 0).then(|| html! { <path class="flow" d="M6 0L-5 -6V6z" transform={place} /> })
    };
    let arrows = link.ends.iter().zip([(shares[0], 1.0), (shares[1], -1.0)]).filter_map(arrow);

    let (state, sign) = look(link);
    let any = |test: fn(&MapEnd) -> bool| link.ends.iter().any(test);
    let signs = [(true, sign), (any(|end| end.changing_over), "↷"), (any(|end| end.congested), "▲")];
    let signs: String = signs.into_iter().filter(|(holds, _)| *holds).map(|(_, sign)| sign).collect();
    let words = format!("{} {signs}", link.name);
    let width = 7.0 * link.name.len() as f64 + 12.0 * signs.chars().count() as f64 + 9.0;
    // The names of a crossed linkset stand near one end, among those of others, so its caption says whose it is.
    let (captioned, drop, caption) = match is_crossed {
        true => (of - 1, 18.0, format!("{}-X {}", link.linkset, link.carrier)),
        false => (0, -11.0, link.carrier.clone()),
    };
    let shapes = html! {
        <>
            {path("reach", steps.clone())}
            {path("wire", steps)}
            {for arrows}
            {rounded("plate", x - width / 2.0, y - 8.0, width, 16.0)}
            {label("name", x, y + 4.0, words.trim_end())}
            if at == captioned && !link.carrier.is_empty() {
                {label("carrier", x, y + drop, &caption)}
            }
        </>
    };
    (classes!(state, any(|end| end.traffic > 0).then_some("busy")), shapes)
}
