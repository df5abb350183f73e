//! The telephones at two exchanges, and the circuits between them.

use ss7lab_view::{CircuitEnd, CircuitRow, Control, Hook, Office, Plant, Telephone};
use yew::prelude::*;

use crate::widgets::{Choice, Chooser, Panel};

#[derive(PartialEq, Properties)]
pub struct PlantProps {
    pub plant: Plant,
    /// Takes a command as a card would have it. Without it, the panel only shows.
    #[prop_or_default]
    pub on_command: Option<Callback<String>>,
}

#[component]
pub fn PlantPanel(props: &PlantProps) -> Html {
    let [left, right] = &props.plant.offices;
    let chosen = use_state(|| 0);
    html! {
        <Panel title="Telephones and circuits" class="plant">
            <div class="panel-body">
                <div class="offices">{for props.plant.offices.iter().map(|office| office_view(props, office))}</div>
                <table aria-label="Circuits">
                    <thead>
                        <tr>
                            <th scope="col">{format!("At {}", left.name)}</th>
                            <th scope="col">{"Circuit"}</th>
                            <th scope="col">{format!("At {}", right.name)}</th>
                        </tr>
                    </thead>
                    <tbody>{for props.plant.circuits.iter().map(circuit_view)}</tbody>
                </table>
                if props.on_command.is_some() {
                    {circuit_bar(props, chosen)}
                }
            </div>
        </Panel>
    }
}

fn office_view(props: &PlantProps, office: &Office) -> Html {
    html! {
        <div class="office">
            for telephone in &office.telephones {
                {telephone_view(props, &office.name, telephone)}
            }
        </div>
    }
}

fn telephone_view(props: &PlantProps, office: &str, telephone: &Telephone) -> Html {
    let hook = match telephone.hook {
        Hook::Down => "down",
        Hook::Ringing => "ringing",
        Hook::Up => "up",
    };
    html! {
        <div class={classes!("telephone", hook)} role="group" aria-label={format!("Telephone {}", telephone.number)}>
            <svg viewBox="0 0 24 24" aria-hidden="true">
                <path class="handset" d="M2 12.5c0-6 20-6 20 0v1h-5.5v-2.6c-2.5-.9-6.5-.9-9 0v2.6H2z" />
                <path d="M9 13h6l5 6v3H4v-3z" />
                <circle cx="12" cy="18" r="2.2" />
                <path class="bell" d="M2 6 4 3M22 6l-2-3M12 4V1" />
            </svg>
            <p><strong>{&telephone.number}</strong><span class="muted">{format!(" at {office}")}</span></p>
            <p class="hears">{&telephone.hears}</p>
            {controls_view(props, &telephone.controls, "")}
        </div>
    }
}

fn circuit_view(circuit: &CircuitRow) -> Html {
    let in_use = circuit.ends.iter().any(|end| end.busy);
    html! {
        <tr class={classes!(in_use.then_some("in-use"), circuit.broken.then_some("broken"))}>
            {end_view(&circuit.ends[0])}
            <th scope="row">
                <span class="wire">{&circuit.name}</span>
                if !circuit.carries.is_empty() {
                    <span class="carries">{&circuit.carries}</span>
                }
            </th>
            {end_view(&circuit.ends[1])}
        </tr>
    }
}

fn end_view(end: &CircuitEnd) -> Html {
    html! {
        <td>
            <span class={classes!("state", end.busy.then_some("busy"))}>{&end.state}</span>
            for blocking in &end.blocking {
                <span class="blocking">{blocking}</span>
            }
        </td>
    }
}

/// The controls of one circuit, with each end's on its own side.
fn circuit_bar(props: &PlantProps, chosen: UseStateHandle<usize>) -> Html {
    let circuits = &props.plant.circuits;
    let at = if *chosen < circuits.len() { *chosen } else { 0 };
    let Some(circuit) = circuits.get(at) else { return Html::default() };
    let choices: Vec<Choice> = circuits.iter().map(|circuit| format!("Circuit {}", circuit.name).into()).collect();
    let end = |side: usize| {
        let of = format!(" circuit {} at {}", circuit.name, props.plant.offices[side].name);
        html! { <div>{controls_view(props, &circuit.ends[side].controls, &of)}</div> }
    };
    html! {
        <div class="circuit-bar">
            {end(0)}
            <Chooser name="Circuit" {choices} chosen={at} on_choose={move |at| chosen.set(at)} />
            {end(1)}
        </div>
    }
}

/// `of` ends each button's name for assistive technology.
fn controls_view(props: &PlantProps, controls: &[Control], of: &str) -> Html {
    let Some(on_command) = props.on_command.as_ref().filter(|_| !controls.is_empty()) else { return Html::default() };
    let button = |Control { label, line }: &Control| {
        let command = line.clone();
        html! {
            <button aria-label={format!("{label}{of}")} title={line.clone()}
                onclick={on_command.reform(move |_| command.clone())}>{label}</button>
        }
    };
    html! { <div class="hand">{for controls.iter().map(button)}</div> }
}
