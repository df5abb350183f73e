//! The ways to give a command: buttons for the chosen link, and a form for all that the level has.

use std::rc::Rc;

use ss7lab_view::{Blank, Offer, Order, Shortcut, Stage};
use yew::prelude::*;

use super::Action;
use crate::widgets::{Choice, Chooser, aria, typed};

/// What may be typed as a whole line, for which the level has no command.
const LINE_EXAMPLE: &str = "line A -> B: ber 1e-4";
/// The level that has commands for routing tables.
const ROUTING_LEVEL: &str = "omap";

/// As `Start traffic`, from `start-traffic`.
fn caption(offer: &Offer) -> String {
    let mut letters = offer.name.chars().map(|letter| if letter == '-' { ' ' } else { letter });
    letters.next().iter().flat_map(|first| first.to_uppercase()).chain(letters).collect()
}

fn line(point: Option<&String>, offer: &Offer, values: &[String]) -> String {
    point.map_or(String::new(), |point| format!("{point}: ")) + &offer.line(values)
}

fn shortcuts(stage: &Stage, point: Option<&String>, link: Option<&str>, on_action: &Callback<Action>) -> Html {
    let wanted = Some(if link.is_some() { Shortcut::Link } else { Shortcut::Network });
    let button = |offer: &Offer| {
        let line = line(point, offer, &Vec::from_iter(link.map(String::from)));
        let name = point.map(|point| format!("{} at {point}", caption(offer)));
        let onclick = on_action.reform(move |_| Action::Order(Order::Do(line.clone())));
        html! { <button title={offer.help.clone()} aria-label={name} {onclick}>{caption(offer)}</button> }
    };
    let takes_link = |offer: &&Offer| {
        link.is_none_or(|link| offer.blanks.iter().flat_map(|blank| &blank.choices).any(|choice| choice == link))
    };
    let offers = stage.commands.iter().filter(|it| it.shortcut == wanted && it.needs_point == point.is_some());
    offers.filter(takes_link).map(button).collect()
}

#[derive(PartialEq, Properties)]
pub(crate) struct LinkProps {
    pub stage: Rc<Stage>,
    /// Its name, and those of the points at its ends.
    pub link: Option<(AttrValue, [String; 2])>,
    pub on_action: Callback<Action>,
}

/// A row of buttons for the network, one for the chosen link, and one for each of that link's ends.
#[component]
pub(crate) fn LinkBar(LinkProps { stage, link, on_action }: &LinkProps) -> Html {
    html! {
        <div class="link-bar">
            <p><strong>{"Network"}</strong>{shortcuts(stage, None, None, on_action)}</p>
            if let Some((link, ends)) = link {
                <p><strong>{format!("Link {link}")}</strong>{shortcuts(stage, None, Some(link), on_action)}</p>
                for end in ends {
                    <p><span>{format!("at {end}")}</span>{shortcuts(stage, Some(end), Some(link), on_action)}</p>
                }
            } else {
                <p class="muted">{"Select a link on the map to break, deactivate or inhibit it."}</p>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct FormProps {
    pub stage: Rc<Stage>,
    pub on_action: Callback<Action>,
}

/// Any command of the level with its blanks, or a line typed as a card would have it.
#[component]
pub(crate) fn CommandForm(FormProps { stage, on_action }: &FormProps) -> Html {
    let (command, point, values) = (use_state(|| 0), use_state(|| 0), use_state(Vec::<String>::new));
    // The first choice is a typed line.
    let offer = usize::checked_sub(*command, 1).and_then(|at| stage.commands.get(at));
    let value = |at: usize| values.get(at).cloned().unwrap_or_default();
    let on_value = |at: usize| {
        let values = values.clone();
        Callback::from(move |text| {
            let mut all = (*values).clone();
            all.resize(all.len().max(at + 1), String::new());
            all[at] = text;
            values.set(all);
        })
    };
    let names: Vec<_> = stage.points.iter().map(|point| point.name.clone()).collect();
    let whole =
        offer.map_or(value(0), |it| line(names.get(*point).or(names.first()).filter(|_| it.needs_point), it, &values));
    let onsubmit = on_action.reform(move |event: SubmitEvent| {
        event.prevent_default();
        Action::Order(Order::Do(whole.clone()))
    });
    let offers = stage.commands.iter().map(|offer| Choice {
        text: offer.name.clone(),
        heading: Some(if offer.needs_point { "To a point" } else { "To the network" }.into()),
    });
    let choices: Vec<Choice> = std::iter::once("Any line".into()).chain(offers).collect();
    let (chosen, set_command, set_values, set_point) =
        (offer.map_or(0, |_| *command), command.setter(), values.setter(), point.setter());
    let on_choose = Callback::from(move |index| {
        set_command.set(index);
        set_values.set(Vec::new());
    });
    let common = stage.commands.iter().zip(1..).filter(|(offer, _)| offer.shortcut == Some(Shortcut::Form));
    let common = Vec::from_iter(common.map(|(offer, index)| {
        html! {
            <button type="button" class="tab" title={offer.help.clone()} aria-pressed={aria(index == chosen)}
                onclick={on_choose.reform(move |_| index)}>{&offer.name}</button>
        }
    }));
    html! {
        <form class="command-form" {onsubmit}>
            <p class="common">
                <strong>{"Routing"}</strong>
                if common.is_empty() {
                    <button type="button" class="quiet" title="Starts this network afresh, with OMAP at every point"
                        onclick={on_action.reform(|_| Action::Level(ROUTING_LEVEL.into()))}>
                        {"Change and test routes"}
                    </button>
                } else {
                    {for common}
                }
            </p>
            <Chooser name="Command" {choices} {chosen} {on_choose} />
            if let Some(offer) = offer {
                if offer.needs_point {
                    <label>
                        {"at"}
                        <Chooser name="Point" choices={names.iter().map(Choice::from).collect::<Vec<_>>()}
                            chosen={if *point < names.len() { *point } else { 0 }}
                            on_choose={move |index| set_point.set(index)} />
                    </label>
                }
                {for offer.blanks.iter().enumerate().map(|(at, blank)| blank_view(blank, value(at), on_value(at)))}
            } else {
                <input class="whole" aria-label="Line" placeholder={LINE_EXAMPLE} required=true spellcheck="false"
                    value={value(0)} oninput={on_value(0).reform(typed)} />
            }
            <button>{"Do it"}</button>
            <p class="muted">
                {offer.map_or("Choose a command, or type one as a card would give it.", |offer| &offer.help)}
            </p>
        </form>
    }
}

fn blank_view(blank: &Blank, value: String, on_value: Callback<String>) -> Html {
    let list = format!("choices-{}", blank.name);
    html! {
        <label title={blank.help.clone()}>
            {&blank.name}
            <input list={list.clone()} required={blank.required} spellcheck="false" {value}
                oninput={on_value.reform(typed)} />
            <datalist id={list}>for choice in &blank.choices { <option value={choice.clone()} /> }</datalist>
        </label>
    }
}
