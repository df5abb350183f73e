//! The groups and fields of the profile's form.

use ss7lab_view::profile::{Edit, Field, Group, Member};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::widgets::{Choice, Chooser};

/// The text of the input that raised the event.
pub(crate) fn entered(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// Folded at first. Its heading counts the fields that are stated, and those that are wrong.
pub(crate) fn group_view(Group { title, fields }: &Group, on_edit: &Callback<Edit>) -> Html {
    let stated = fields.iter().filter(|field| !field.value.is_empty()).count();
    let wrong = fields.iter().filter(|field| field.problem.is_some()).count();
    html! {
        <details key={title.clone()}>
            <summary>
                {title}
                if stated > 0 {
                    <span class="muted">{format!(" · {stated} stated")}</span>
                }
                if wrong > 0 {
                    <span class="wrong">{format!(" · {wrong} to mend")}</span>
                }
            </summary>
            <div class="form">{for fields.iter().map(|field| field_view(field, on_edit))}</div>
        </details>
    }
}

fn field_view(field: &Field, on_edit: &Callback<Edit>) -> Html {
    let (key, name) = (field.key.clone(), field.label.clone().unwrap_or(field.key.clone()));
    let on_set = on_edit.reform(move |value| Edit::Set { key: key.clone(), value });
    let values = Vec::from_iter(std::iter::once(String::new()).chain(field.choices.iter().cloned()));
    let control = match values.iter().position(|value| *value == field.value).filter(|_| values.len() > 1) {
        Some(chosen) => {
            let words = |value: &String| Choice::from(if value.is_empty() { "not stated" } else { value });
            let choices = Vec::from_iter(values.iter().map(words));
            html! {
                <Chooser name={name.clone()} {choices} {chosen}
                    on_choose={on_set.reform(move |at: usize| values[at].clone())} />
            }
        }
        None => html! {
            <input value={field.value.clone()} placeholder={field.default.clone()} spellcheck="false"
                aria-invalid={field.problem.as_ref().map(|_| "true")}
                onchange={on_set.reform(|event| entered(&event))} />
        },
    };
    html! {
        <div class="field" key={field.key.clone()}>
            <label>{name}{control}</label>
            if let Some(problem) = &field.problem {
                <p class="wrong" role="alert">{problem}</p>
            }
            <p class="muted">
                {&field.help}
                if !field.legal.is_empty() {
                    {format!(" Legal: {}.", field.legal)}
                }
            </p>
            if !field.members.is_empty() {
                <details>
                    <summary>{"Tick them in a list"}</summary>
                    for level in field.members.chunk_by(|one, other| one.level == other.level) {
                        <fieldset class="members">
                            <legend>{&level[0].level}</legend>
                            {for level.iter().map(|member| member_view(member, &field.members, &on_set))}
                        </fieldset>
                    }
                </details>
            }
        </div>
    }
}

fn member_view(member: &Member, all: &[Member], on_set: &Callback<String>) -> Html {
    let names = |wanted: bool| {
        let chosen = all.iter().filter(|it| (it.is_had != (it.name == member.name)) == wanted);
        Vec::from_iter(chosen.map(|it| it.name.as_str()))
    };
    let toggled = match (names(true), names(false)) {
        (_, lacking) if lacking.is_empty() => String::new(),
        (had, _) if had.is_empty() => "none".into(),
        (had, lacking) if lacking.len() < had.len() => format!("!{}", lacking.join("+")),
        (had, _) => had.join("+"),
    };
    html! {
        <label class="check" title={member.help.clone()}>
            <input type="checkbox" checked={member.is_had} onchange={on_set.reform(move |_| toggled.clone())} />
            {&member.name}
        </label>
    }
}
