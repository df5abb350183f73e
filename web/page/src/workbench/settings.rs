//! A point's settings, each beside its legal range.

use std::rc::Rc;

use ss7lab_view::craft::Change;
use ss7lab_view::{Options, Point, Setting};
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::Action;
use super::crafting::Deed;
use crate::widgets::{Choice, Chooser};

#[derive(PartialEq, Properties)]
pub(crate) struct SettingsProps {
    pub point: Point,
    pub options: Rc<Options>,
    pub on_action: Callback<Action>,
}

/// Folded at first, with a count of those out of range. It draws nothing for a point that has no settings.
#[component]
pub(crate) fn Settings(props: &SettingsProps) -> Html {
    let settings = &props.point.settings;
    let illegal = settings.iter().filter(|setting| !setting.is_legal).count();
    html! {
        if !settings.is_empty() {
            <details class="settings" ontoggle={bring_into_view}>
                <summary>
                    {"Settings"}
                    if illegal > 0 {
                        <span class="illegal">{format!(" · {illegal} out of range")}</span>
                    }
                </summary>
                {for settings.iter().map(|setting| setting_view(props, setting))}
            </details>
        }
    }
}

/// The list opens at the foot of its panel, which is often the foot of the screen.
fn bring_into_view(event: Event) {
    if let Some(list) = event.target_dyn_into::<Element>().filter(|list| list.has_attribute("open")) {
        list.scroll_into_view();
    }
}

fn setting_view(props: &SettingsProps, setting: &Setting) -> Html {
    let key = format!("{}.{}=", props.point.name, setting.name);
    // What the user typed stays in the box even when the engine refuses it.
    let typed = props.options.settings.iter().find_map(|own| own.strip_prefix(&key));
    let value = typed.unwrap_or(&setting.value).to_owned();
    let name = format!("{} of {}", setting.name, props.point.name);

    let (options, is_chosen) = (props.options.clone(), typed.is_some());
    let unset = Change::Unset { point: props.point.name.clone(), setting: setting.name.clone() };
    let on_set = props.on_action.reform(move |value: String| {
        if value.trim().is_empty() && !is_chosen {
            return Action::Craft(Deed::Change(unset.clone()));
        }
        let mut options = (*options).clone();
        options.settings.retain(|own| !own.starts_with(&key));
        let value: String = value.split_whitespace().collect();
        if !value.is_empty() {
            options.settings.push(format!("{key}{value}"));
        }
        Action::Options(options)
    });
    let field = if setting.choices.is_empty() {
        let onchange = on_set.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().value());
        html! { <input aria-label={name} {value} {onchange} spellcheck="false" /> }
    } else {
        let values = setting.choices.clone();
        let choices: Vec<Choice> = values.iter().map(Choice::from).collect();
        let chosen = values.iter().position(|choice| *choice == value).unwrap_or(0);
        let on_choose = on_set.reform(move |index: usize| values[index].clone());
        html! { <Chooser {name} {choices} {chosen} {on_choose} /> }
    };
    html! {
        <div class={classes!("setting", typed.map(|_| "changed"))}>
            <code>{&setting.name}</code>
            {field}
            <p class="muted">
                {&setting.help}
                if !setting.is_legal {
                    <span class="legal illegal">{format!("Outside the legal {}", setting.legal)}</span>
                } else if setting.choices.is_empty() && !setting.legal.is_empty() {
                    <span class="legal">{format!("Legal: {}", setting.legal)}</span>
                }
            </p>
        </div>
    }
}
