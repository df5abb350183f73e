//! The telephones at the exchanges, and the circuits between them.

use ss7lab_view::{CircuitEnd, CircuitGroup, CircuitRow, Control, Hook, Office, Telephone};
use yew::prelude::*;

use crate::widgets::{Choice, Chooser, Panel};

/// With more groups than this, a menu chooses the one that is shown.
const MOST_TABLES: usize = 3;

#[derive(PartialEq, Properties)]
pub(crate) struct CircuitsProps {
    pub groups: Vec<CircuitGroup>,
    /// Takes a command as a card would have it. Without it, the panel only shows.
    #[prop_or_default]
    pub on_command: Option<Callback<String>>,
}

/// Every exchange's telephones, and then a table for each circuit group.
#[component]
pub(crate) fn CircuitsPanel(props: &CircuitsProps) -> Html {
    let (group, circuit) = (use_state(|| 0), use_state(AttrValue::default));
    let at = if *group < props.groups.len() { *group } else { 0 };
    let offices = props.groups.iter().flat_map(|group| &group.offices).filter(|it| !it.telephones.is_empty());
    let shown = if props.groups.len() > MOST_TABLES { &props.groups[at..=at] } else { &props.groups[..] };
    let is_chosen = props.groups.len() > if props.on_command.is_some() { 1 } else { MOST_TABLES };
    let choices: Vec<Choice> = props.groups.iter().map(|group| format!("Circuits {}", between(group)).into()).collect();
    html! {
        <Panel title="Telephones and circuits" class="circuits">
            <div class="panel-body">
                <div class="offices">{for offices.map(|office| office_view(props, office))}</div>
                {for shown.iter().map(|group| group_view(group, props.groups.len() == 1))}
                if is_chosen {
                    <Chooser name="Circuit group" {choices} chosen={at} on_choose={move |at| group.set(at)} />
                }
                if let Some(group) = props.groups.get(at).filter(|_| props.on_command.is_some()) {
                    {circuit_bar(props, group, circuit)}
                }
            </div>
        </Panel>
    }
}

fn between(CircuitGroup { offices: [left, right], .. }: &CircuitGroup) -> String {
    format!("between {} and {}", left.name, right.name)
}

fn group_view(group: &CircuitGroup, is_only: bool) -> Html {
    let [left, right] = &group.offices;
    html! {
        <table aria-label={if is_only { "Circuits".into() } else { format!("Circuits {}", between(group)) }}>
            <thead>
                <tr>
                    <th scope="col">{format!("At {}", left.name)}</th>
                    <th scope="col">{"Circuit"}</th>
                    <th scope="col">{format!("At {}", right.name)}</th>
                </tr>
            </thead>
            <tbody>{for group.circuits.iter().map(circuit_view)}</tbody>
        </table>
    }
}

fn office_view(props: &CircuitsProps, office: &Office) -> Html {
    html! {
        <div class="office">
            for telephone in &office.telephones {
                {telephone_view(props, &office.name, telephone)}
            }
        </div>
    }
}

fn telephone_view(props: &CircuitsProps, office: &str, telephone: &Telephone) -> Html {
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
///
/// The choice is kept by name, since the rows of a large group come and go.
fn circuit_bar(props: &CircuitsProps, group: &CircuitGroup, chosen: UseStateHandle<AttrValue>) -> Html {
    let circuits =
        Vec::from_iter(group.circuits.iter().filter(|it| it.ends.iter().any(|end| !end.controls.is_empty())));
    let at = circuits.iter().position(|circuit| *chosen == circuit.name).unwrap_or(0);
    let Some(circuit) = circuits.get(at) else { return Html::default() };
    let names = Vec::from_iter(circuits.iter().map(|circuit| AttrValue::from(circuit.name.clone())));
    let choices: Vec<Choice> = names.iter().map(|name| format!("Circuit {name}").into()).collect();
    let on_choose = move |at: usize| chosen.set(names.get(at).cloned().unwrap_or_default());
    let end = |side: usize| {
        let of = format!(" circuit {} at {}", circuit.name, group.offices[side].name);
        html! { <div>{controls_view(props, &circuit.ends[side].controls, &of)}</div> }
    };
    html! {
        <div class="circuit-bar">
            {end(0)}
            <Chooser name="Circuit" {choices} chosen={at} {on_choose} />
            {end(1)}
        </div>
    }
}

/// `of` ends each button's name for assistive technology.
fn controls_view(props: &CircuitsProps, controls: &[Control], of: &str) -> Html {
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
