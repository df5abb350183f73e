//! The buttons that move through a run, the clock and the verdict.

use std::rc::Rc;

use ss7lab_view::{Frame, Move};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{Action, Speed};
use crate::format;
use crate::widgets::{Choice, Chooser, aria, outcome_look};

#[derive(PartialEq, Properties)]
pub(crate) struct TransportProps {
    /// `None` while the card cannot run.
    pub frame: Option<Rc<Frame>>,
    pub has_errors: bool,
    /// The run waits for a move by hand.
    pub is_held: bool,
    pub is_playing: bool,
    /// The card was cancelled, or the engine gave up.
    pub is_stopped: bool,
    pub speed: Speed,
    pub on_action: Callback<Action>,
}

/// The slider counts steps, and moves the run as it is dragged.
#[component]
pub(crate) fn Transport(props: &TransportProps) -> Html {
    let frame = props.frame.as_deref();
    let (step, steps) = frame.map_or((0, 0), |frame| (frame.step, frame.steps));
    let is_over = frame.is_none_or(|frame| frame.outcome.is_some());
    let button = |name, key, is_idle, action: fn() -> Action| {
        transport_button(name, key, is_idle, props.on_action.reform(move |_| action()))
    };
    let run = if props.is_playing { "Pause" } else { "Run" };
    let choices: Vec<Choice> = Speed::ALL.iter().map(|speed| speed.label().into()).collect();
    let chosen = Speed::ALL.iter().position(|speed| *speed == props.speed).unwrap_or(0);
    let on_choose = props.on_action.reform(|index: usize| Action::Speed(Speed::ALL[index]));
    let oninput = props.on_action.reform(|event: InputEvent| {
        let slider = event.target_unchecked_into::<HtmlInputElement>();
        Action::Move(Move::To(slider.value_as_number() as usize))
    });
    let (class, status) = status(props);
    html! {
        <div class="transport" role="group" aria-label="Transport">
            {button("Restart", "Shift+←", frame.is_none() && !props.is_stopped, || Action::Move(Move::Restart))}
            {button("Back", "←", step == 0, || Action::Move(Move::Back))}
            {button("Step", "→ or F10", is_over || props.is_held, || Action::Move(Move::Step))}
            {button(run, "Space or Ctrl+Enter", frame.is_none(), || Action::RunOrPause)}
            <label><span>{"Speed"}</span><Chooser name="Speed" {choices} {chosen} {on_choose} /></label>
            <input type="range" aria-label="Position" min="0" max={steps.to_string()}
                value={step.to_string()} disabled={frame.is_none()} {oninput} />
            <span class="position">{format!("step {step} of {steps}")}</span>
            <span class="clock" title="Virtual time">
                {format::time(frame.map_or(0.0, |frame| frame.seconds))}
            </span>
            <span class={classes!("status", class)} role="status">{status}</span>
        </div>
    }
}

/// An idle one keeps the focus and still calls `onclick`, which must then be harmless.
pub(crate) fn transport_button(
    name: &'static str,
    help: &'static str,
    is_idle: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    // A button that is `disabled` at either end of the run would drop the keyboard's focus.
    html! {
        <button class={classes!(name.to_lowercase(), (name == "Step").then_some("primary"))}
            title={help} aria-disabled={aria(is_idle)} {onclick}>{name}</button>
    }
}

fn status(props: &TransportProps) -> (&'static str, String) {
    if props.is_stopped {
        return ("inconclusive", "Stopped".into());
    }
    let Some(frame) = &props.frame else {
        return if props.has_errors { ("fail", "Script error".into()) } else { ("", "Opening".into()) };
    };
    match (&frame.outcome, frame.next_line) {
        (Some(outcome), _) => (outcome_look(outcome).0, outcome.label()),
        _ if props.is_held => ("", "Your move".into()),
        _ if props.is_playing => ("", "Running".into()),
        (_, Some(line)) if frame.step > 0 => ("", format!("Paused at line {line}")),
        _ if frame.step > 0 => ("", "Paused".into()),
        _ => ("", "Ready".into()),
    }
}
