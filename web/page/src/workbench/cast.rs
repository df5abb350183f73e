//! The choosers for roles, defect and variant.

mod defects;

use std::rc::Rc;

use ss7lab_view::{LegalDifference, Move, Opened, Options, Point};
use yew::prelude::*;

use super::Action;
use crate::widgets::{Choice, Chooser};

#[derive(PartialEq, Properties)]
pub(crate) struct CastProps {
    pub opened: Rc<Opened>,
    pub options: Rc<Options>,
    pub variant: usize,
    pub on_action: Callback<Action>,
}

/// It shows the points of the present variant, which may differ from another's.
#[component]
pub(crate) fn Cast(props: &CastProps) -> Html {
    let chosen = props.options.defect.as_ref();
    let defect = props.opened.defects.iter().position(|defect| Some(&defect.name) == chosen);
    let difference =
        props.opened.differences.iter().position(|it| props.options.differences().any(|name| name == it.name));
    let points = props.opened.points_in(props.variant);
    html! {
        <div class="cast">
            if points.len() > 2 {
                <span class="muted">{"Roles"}</span>
            }
            {for points.iter().map(|point| role_chooser(props, point, points.len() > 2))}
            <defects::DefectChooser opened={props.opened.clone()} options={props.options.clone()}
                on_action={&props.on_action} />
            {difference_chooser(props, difference)}
            if !props.opened.variants.is_empty() {
                {variant_chooser(props)}
            }
            if *props.options != Options::default() {
                <button class="quiet" title="Back to the card's own roles and settings, with no defect or difference"
                    onclick={props.on_action.reform(|_| Action::Options(Options::default()))}>
                    {"Clear choices"}
                </button>
            }
            if let Some(index) = defect {
                <p class="defect">
                    {&props.opened.defects[index].description}{" "}<code>{&props.opened.defects[index].name}</code>
                </p>
            }
            {for difference.map(|index| difference_view(props, &props.opened.differences[index]))}
        </div>
    }
}

fn role_chooser(props: &CastProps, point: &Point, is_one_of_many: bool) -> Html {
    let roles = &props.opened.roles;
    let choices: Vec<Choice> = roles.iter().map(Choice::from).collect();
    let chosen = roles.iter().position(|role| *role == point.role).unwrap_or(0);
    let (roles, options, name) = (roles.clone(), props.options.clone(), point.name.clone());
    let on_choose = props.on_action.reform(move |index: usize| {
        let mut options = (*options).clone();
        options.roles.retain(|role| !role.starts_with(&format!("{name}=")));
        options.roles.push(format!("{name}={}", roles[index]));
        // The new role may not have the settings of the old.
        options.settings.retain(|setting| !setting.starts_with(&format!("{name}.")));
        Action::Options(options)
    });
    let name = format!("Role of {}", point.name);
    html! {
        <label
            title="A script sends what the card says. A stack decides for itself, and the card checks it. \
                With hand, you choose each message.">
            {if is_one_of_many { &point.name } else { &name }}
            <Chooser name={name.clone()} {choices} {chosen} {on_choose} />
        </label>
    }
}

fn difference_chooser(props: &CastProps, difference: Option<usize>) -> Html {
    let choice = |it: &LegalDifference| Choice { text: it.name.clone(), heading: Some(it.group.clone().into()) };
    let choices: Vec<Choice> =
        std::iter::once("none".into()).chain(props.opened.differences.iter().map(choice)).collect();
    let (opened, options) = (props.opened.clone(), props.options.clone());
    let on_choose = props.on_action.reform(move |index: usize| {
        let differences = Vec::from_iter(index.checked_sub(1).map(|index| opened.differences[index].name.clone()));
        Action::Options((*options).clone().with_differences(differences))
    });
    let chosen = difference.map_or(0, |index| index + 1);
    html! {
        <label title="A way in which sound equipment may differ from the lab's stack. No card may fail under one.">
            {"Legal difference"}<Chooser name="Legal difference" {choices} {chosen} {on_choose} />
        </label>
    }
}

fn difference_view(props: &CastProps, difference: &LegalDifference) -> Html {
    if !difference.is_drawn {
        return html! { <p class="difference">{&difference.description}</p> };
    }
    let drawn = Vec::from_iter(props.opened.differences.iter().filter(|it| it.is_in_force));
    let again = Options { seed: props.options.seed.wrapping_add(1), ..(*props.options).clone() };
    html! {
        <>
            <button class="quiet" onclick={props.on_action.reform(move |_| Action::Options(again.clone()))}>
                {"Draw again"}
            </button>
            <details class="difference">
                <summary>{format!("Seed {}: {} differences", props.options.seed, drawn.len())}</summary>
                <ul tabindex="0">{for drawn.iter().map(|it| html! { <li>{&it.description}</li> })}</ul>
            </details>
        </>
    }
}

/// Offers the variants that the run reaches.
fn variant_chooser(props: &CastProps) -> Html {
    let (choices, steps): (Vec<Choice>, Vec<usize>) = (props.opened.variants.iter())
        .map_while(|variant| Some((Choice::from(&variant.name), variant.first_step?)))
        .unzip();
    let on_choose = props.on_action.reform(move |index: usize| Action::Move(Move::To(steps[index])));
    html! {
        <label>
            {format!("Variant {} of {}", props.variant + 1, props.opened.variants.len())}
            <Chooser name="Variant" {choices} chosen={props.variant} {on_choose} />
        </label>
    }
}
