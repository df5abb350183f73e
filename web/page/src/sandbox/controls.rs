//! The choice of network, and the buttons that move through time.

use ss7lab_view::{Live, Order, Plan, Stage};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::session::SPEEDS;
use super::{Action, Sandbox};
use crate::widgets::{Choice, Chooser};
use crate::workbench::transport_button;

impl Sandbox {
    /// The menu has the level's ready-made networks, the user's own, and the running one if it is none of those.
    pub(super) fn heading(&self, stage: &Stage) -> Html {
        let own = self.stored.own.iter().map(|own| Plan { level: stage.plan.level.clone(), ..own.clone() });
        let mut plans: Vec<_> = self.kit.iter().flat_map(|kit| kit.configurations.clone()).chain(own).collect();
        let running = plans.iter().position(|plan| plan.configuration == stage.plan.configuration);
        let chosen = running.unwrap_or_else(|| {
            plans.push(stage.plan.clone());
            plans.len() - 1
        });
        let name =
            |plan: &Plan| plan.configuration.as_ref().map_or("My network".into(), |it| format!("Configuration {it}"));
        let choices: Vec<Choice> = plans.iter().map(|plan| name(plan).into()).collect();
        let on_choose = self.on_action.reform(move |index: usize| Action::Start(plans[index].clone()));
        let again = stage.plan.clone();
        html! {
            <div class="heading title">
                <h1>{"Sandbox"}</h1>
                <Chooser name="Network" {choices} {chosen} {on_choose} />
                {self.level_chooser(stage)}
                <button onclick={self.on_action.reform(|_| Action::Editing(true))}>{"Edit network"}</button>
                <button title="Start this network afresh, and forget all actions"
                    onclick={self.on_action.reform(move |_| Action::Start(again.clone()))}>{"Start afresh"}</button>
                <button class="save" title="Turn what has happened so far into a test card"
                    onclick={self.on_action.reform(|_| Action::Save)}>{"Save as card"}</button>
            </div>
        }
    }

    fn level_chooser(&self, stage: &Stage) -> Html {
        let Some(kit) = self.kit.clone().filter(|kit| kit.levels.len() > 1) else { return Html::default() };
        let choices: Vec<Choice> =
            kit.levels.iter().map(|level| format!("Level {}", level.to_uppercase()).into()).collect();
        let chosen = kit.levels.iter().position(|level| *level == stage.plan.level).unwrap_or(0);
        let on_choose = self.on_action.reform(move |index: usize| Action::Level(kit.levels[index].clone()));
        html! { <Chooser name="Level" {choices} {chosen} {on_choose} /> }
    }

    /// The slider counts in milliseconds.
    pub(super) fn transport(&self, live: &Live) -> Html {
        let button = |name, key, is_idle, action: fn() -> Action| {
            transport_button(name, key, is_idle, self.on_action.reform(move |_| action()))
        };
        let (run, status) = if self.playing.is_some() { ("Pause", "Running") } else { ("Run", "Paused") };
        let is_at_start = live.seconds == 0.0 && live.actions.iter().all(|deed| deed.is_ahead);
        let choices: Vec<Choice> = SPEEDS.iter().map(|(name, _)| (*name).into()).collect();
        let onchange = self.on_action.reform(|event: Event| {
            let slider = event.target_unchecked_into::<HtmlInputElement>();
            Action::Go(Order::To { seconds: slider.value_as_number() / 1000.0 })
        });
        let milliseconds = |seconds: f64| format!("{:.0}", seconds * 1000.0);
        html! {
            <div class="controls transport" role="group" aria-label="Transport">
                {button("Restart", "Back to the start, keeping the actions (Shift+←)", is_at_start, || {
                    Action::Go(Order::To { seconds: 0.0 })
                })}
                {button("Back", "To the event before (←)", is_at_start, || Action::Go(Order::Back))}
                {button("Step", "To the next event (→ or F10)", false, || Action::Go(Order::Step))}
                {button(run, "Space or Ctrl+Enter", false, || Action::RunOrPause)}
                <label>
                    {"Speed"}
                    <Chooser name="Speed" {choices} chosen={self.speed}
                        on_choose={self.on_action.reform(Action::Speed)} />
                </label>
                <Slider most={milliseconds(live.furthest)} value={milliseconds(live.seconds)} {onchange}
                    on_grab={self.on_action.reform(|_| Action::Pause)} />
                <span class="clock" title="Virtual time">{format!("{:.3} s", live.seconds)}</span>
                <span class="status" role="status">{status}</span>
            </div>
        }
    }
}

#[derive(PartialEq, Properties)]
struct SliderProps {
    most: AttrValue,
    value: AttrValue,
    on_grab: Callback<PointerEvent>,
    onchange: Callback<Event>,
}

/// A range whose end moves. Its value is set after its end, or the browser would cut it short.
#[component]
fn Slider(props: &SliderProps) -> Html {
    let node = use_node_ref();
    let (slider, value) = (node.clone(), props.value.clone());
    use_effect_with(value, move |value| slider.cast::<HtmlInputElement>().iter().for_each(|it| it.set_value(value)));
    html! {
        <input ref={node} type="range" aria-label="Time in milliseconds" min="0" max={&props.most}
            onpointerdown={&props.on_grab} onchange={&props.onchange} />
    }
}
