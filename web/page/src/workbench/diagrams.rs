//! A point's state diagrams, lit as the run moves.

use ss7lab_view::school::{Answer, Diagram, Query, State, Transition};
use ss7lab_view::{Request, Response};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::Workbench;
use crate::engine::Engine;
use crate::svg::{label, path, rounded};

const WIDTH: f64 = 280.0;
/// Half the width and half the height of a state's box.
const BOX: (f64, f64) = (37.0, 15.0);
/// The most characters on one line of a box.
const LINE: usize = 11;

impl Workbench {
    /// Unfolded in a lesson or a case, and folded elsewhere.
    pub(super) fn diagrams(&self, context: &Context<Self>, point: &str) -> Html {
        let props = context.props();
        html! {
            <Diagrams engine={props.engine.clone()} point={point.to_owned()} revision={self.revision}
                is_open={props.exhibit.is_some()} />
        }
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct DiagramsProps {
    pub engine: Engine,
    pub point: AttrValue,
    /// Changes whenever the position may have.
    pub revision: u32,
    pub is_open: bool,
}

/// Asks the engine again at each `revision`. It draws nothing for a point that has none.
#[component]
pub(crate) fn Diagrams(props: &DiagramsProps) -> Html {
    let diagrams = use_state_eq(Vec::new);
    let (setter, engine) = (diagrams.setter(), props.engine.clone());
    use_effect_with(props.revision, move |_| {
        let response = engine.ask(Request::School(Query::Diagrams));
        spawn_local(async move {
            if let Response::School(Answer::Diagrams(diagrams)) = response.await {
                setter.set(diagrams);
            }
        });
    });
    let own: Vec<_> = diagrams.iter().filter(|diagram| diagram.point == *props.point).collect();
    html! {
        if !own.is_empty() {
            <details class="diagrams" open={props.is_open}>
                <summary>{"State diagrams"}</summary>
                {for own.into_iter().map(figure)}
            </details>
        }
    }
}

fn figure(diagram: &Diagram) -> Html {
    let is_last = |it: &Transition| (Some(it.from), it.to) == (diagram.previous, diagram.current);
    let name = |state: usize| &diagram.states[state].name;
    let caption = match (diagram.previous, diagram.transitions.iter().find(|it| is_last(it))) {
        (_, Some(last)) => format!("Came from “{}”: {}.", name(last.from), last.cause),
        (Some(previous), None) => format!("Was “{}” before.", name(previous)),
        (None, None) => String::new(),
    };
    let height = diagram.states.iter().map(|state| state.y).fold(0.0, f64::max) + BOX.1 + 3.0;
    let arrow = |it: &Transition| {
        let is_paired = diagram.transitions.iter().any(|other| (other.to, other.from) == (it.from, it.to));
        html! {
            <g class={classes!("transition", is_last(it).then_some("now"))}>
                <title>{format!("{} → {}: {}", name(it.from), name(it.to), it.cause)}</title>
                {arrow(&diagram.states[it.from], &diagram.states[it.to], is_paired)}
            </g>
        }
    };
    html! {
        <figure>
            <figcaption>{&diagram.title}</figcaption>
            <svg viewBox={format!("0 0 {WIDTH} {height}")} role="img"
                aria-label={format!("{} of {}: {}", diagram.title, diagram.point, name(diagram.current))}>
                {for diagram.transitions.iter().map(arrow)}
                {for diagram.states.iter().enumerate().map(|(at, state)| state_box(state, at == diagram.current))}
            </svg>
            <p class="muted">{caption}</p>
        </figure>
    }
}

fn state_box(state: &State, is_current: bool) -> Html {
    let lines = state.name.char_indices().rfind(|&(at, c)| c == ' ' && at <= LINE && state.name.len() > LINE);
    html! {
        <g class={classes!("state", is_current.then_some("now"), state.is_visited.then_some("visited"))}>
            {rounded("", state.x - BOX.0, state.y - BOX.1, 2.0 * BOX.0, 2.0 * BOX.1)}
            if let Some((at, _)) = lines {
                {label("", state.x, state.y - 2.0, &state.name[..at])}
                {label("", state.x, state.y + 10.0, &state.name[at + 1..])}
            } else {
                {label("", state.x, state.y + 4.0, &state.name)}
            }
        </g>
    }
}

/// From the edge of one box to that of another. The arrows of a pair each keep to their right.
fn arrow(from: &State, to: &State, is_paired: bool) -> Html {
    let length = (to.x - from.x).hypot(to.y - from.y);
    let (dx, dy) = ((to.x - from.x) / length, (to.y - from.y) / length);
    let inset = (BOX.0 / dx.abs()).min(BOX.1 / dy.abs()) + if is_paired { 4.0 } else { 1.0 };
    let lane = if is_paired { 4.0 } else { 0.0 };
    let at = |along: f64, aside: f64| {
        format!("{:.1},{:.1}", from.x + dx * along - dy * (lane + aside), from.y + dy * along + dx * (lane + aside))
    };
    let tip = length - inset;
    html! {
        <>
            {path("", format!("M{} L{}", at(inset, 0.0), at(tip - 5.0, 0.0)))}
            {path("head", format!("M{} L{} L{} Z", at(tip, 0.0), at(tip - 6.0, 2.5), at(tip - 6.0, -2.5)))}
        </>
    }
}
