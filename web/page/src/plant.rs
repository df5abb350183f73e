//! The telephones at two exchanges, and the circuits between them.

use ss7lab_view::{CircuitEnd, CircuitRow, Control, Hook, Office, Plant, Telephone};
use yew::prelude::*;

use crate::widgets::Panel;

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
                    <tbody>{for props.plant.circuits.iter().map(|circuit| circuit_view(props, circuit))}</tbody>
                </table>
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

fn circuit_view(props: &PlantProps, circuit: &CircuitRow) -> Html {
    let in_use = circuit.ends.iter().any(|end| end.busy);
    let end = |side: usize| {
        let of = format!(" circuit {} at {}", circuit.name, props.plant.offices[side].name);
        end_view(props, &circuit.ends[side], &of)
    };
    html! {
        <tr class={classes!(in_use.then_some("in-use"), circuit.broken.then_some("broken"))}>
            {end(0)}
            <th scope="row">
                <span class="wire">{&circuit.name}</span>
                if !circuit.carries.is_empty() {
                    <span class="carries">{&circuit.carries}</span>
                }
            </th>
            {end(1)}
        </tr>
    }
}

fn end_view(props: &PlantProps, end: &CircuitEnd, of: &str) -> Html {
    html! {
        <td>
            <span class={classes!("state", end.busy.then_some("busy"))}>{&end.state}</span>
            for blocking in &end.blocking {
                <span class="blocking">{blocking}</span>
            }
            {controls_view(props, &end.controls, of)}
        </td>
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
