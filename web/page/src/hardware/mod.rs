//! The Hardware page. The worker holds the line and the run; this looks at them and passes orders.

mod associations;
mod chooser;
mod connect;
mod line;
mod profile;
mod profile_fields;
mod results;
mod run;

use std::rc::Rc;

use gloo_timers::callback::Interval;
use ss7lab_view::hardware::{Command, State};
use ss7lab_view::profile::Form;
use ss7lab_view::{Library, Request, Response};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::engine::Engine;
use crate::widgets::alert;
use crate::workspace::Workspace;

const LOOK_MS: u32 = 200;
/// Every so many looks, the devices are listed again, for any that have been plugged in.
const LOOKS_PER_LIST: u32 = 5;

#[derive(PartialEq, Properties)]
pub(crate) struct HardwareProps {
    pub engine: Engine,
    pub library: Rc<Library>,
    pub workspace: UseReducerHandle<Workspace>,
}

/// Keeps asking the worker for its state while it is shown. Leaving the page does not close the line.
#[component]
pub(crate) fn Hardware(HardwareProps { engine, library, workspace }: &HardwareProps) -> Html {
    let state = use_state_eq(|| Rc::new(State::default()));
    let profile = use_state_eq(|| None::<Rc<Form>>);
    let on_form = use_callback(profile.setter(), |form, setter| setter.set(Some(form)));
    let setter = state.setter();
    let on_command = use_callback(engine.clone(), move |command, engine| {
        let (response, setter) = (engine.ask(Request::Hardware(command)), setter.clone());
        spawn_local(async move {
            match response.await {
                Response::Hardware(state) => setter.set(Rc::from(state)),
                Response::Refused(why) => setter.set(Rc::new(State { trouble: Some(why), ..State::default() })),
                _ => {}
            }
        });
    });
    use_effect_with(on_command.clone(), |on_command| {
        let (on_command, mut looks) = (on_command.clone(), 0u32);
        on_command.emit(Command::List);
        let timer = Interval::new(LOOK_MS, move || {
            looks = (looks + 1) % LOOKS_PER_LIST;
            on_command.emit(if looks == 0 { Command::List } else { Command::Look });
        });
        move || drop(timer)
    });
    // A new callback at each look would redraw the profile, and wipe what is being typed in it.
    let on_delay_kept = use_callback(on_command.clone(), |(), on_command| on_command.emit(Command::DelayKept));
    let (state, address) = ((*state).clone(), profile.as_ref().and_then(|form| form.address.clone()));
    html! {
        <div class="hardware">
            <div class="intro">
                <h1>{"Hardware"}</h1>
                <p class="muted">
                    {"Run the same cards against real equipment, on its line or over SIGTRAN. \
                      No USB driver here has met its real device yet: each is tested against a model."}
                </p>
                <p class="inconclusive">
                    <b>{"These tests disrupt service. "}</b>
                    {"They take links down and send faulty messages, so use them only on laboratory equipment."}
                </p>
            </div>
            if let Some(trouble) = &state.trouble {
                {alert(trouble)}
            }
            <div class="halves">
                <div class="half">
                    if let Some(open) = &state.line {
                        {line::status(open, &state, address.as_deref(), &on_command)}
                        {line::monitor(&state.monitor, !open.associations.is_empty())}
                    } else {
                        <connect::Connect devices={state.devices.clone()} is_opening={state.is_opening}
                            has_results={!state.results.is_empty()} {address} engine={engine.clone()}
                            workspace={workspace.clone()} on_command={on_command.clone()} />
                    }
                    <profile::ProfilePanel engine={engine.clone()} workspace={workspace.dispatcher()} {on_form}
                        measured_delay={state.measured_delay.clone()} {on_delay_kept} />
                </div>
                <div class="half">
                    <run::RunPanel state={state.clone()} library={library.clone()} workspace={workspace.clone()}
                        profile={(*profile).clone()} on_command={on_command.clone()} />
                    <results::Results results={state.results.clone()} engine={engine.clone()} />
                </div>
            </div>
        </div>
    }
}
