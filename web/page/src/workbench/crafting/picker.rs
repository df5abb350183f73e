//! The messages and orders that may go between two points, the likely ones first.

use std::rc::Rc;

use ss7lab_view::craft::{Change, Craft, Pick, Picks};
use ss7lab_view::{Options, PLACE, Request, Response};
use web_sys::HtmlDialogElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::Deed;
use crate::browser::focus;
use crate::engine::Engine;
use crate::ladder::Stroke;
use crate::widgets::{Choice, Chooser, alert};

#[derive(PartialEq, Properties)]
pub(crate) struct PickerProps {
    pub stroke: Stroke,
    pub names: Vec<String>,
    pub text: AttrValue,
    pub options: Rc<Options>,
    pub engine: Engine,
    pub on_deed: Callback<Deed>,
}

/// It opens only once the engine has said what may be sent.
#[component]
pub(crate) fn Picker(props: &PickerProps) -> Html {
    let (node, groups) = (use_node_ref(), use_state(|| Ok(Vec::<Picks>::new())));
    let Stroke { from, to, after, at } = props.stroke.clone();
    let (text, options) = (props.text.to_string(), (*props.options).clone());
    let (engine, setter) = (props.engine.clone(), groups.setter());
    use_effect_with(Craft::Picks { text, options, after, from: from.clone(), to: to.clone() }, move |craft| {
        let response = engine.ask(Request::Craft(craft.clone()));
        spawn_local(async move {
            match response.await {
                Response::Picks(picks) => setter.set(Ok(picks)),
                Response::Refused(why) => setter.set(Err(why)),
                _ => {}
            }
        });
    });
    // It opens only when it is full, so that nothing moves under the pointer.
    use_effect_with((node.clone(), *groups != Ok(Vec::new())), |(node, is_full)| {
        if let Some(dialog) = node.cast::<HtmlDialogElement>().filter(|_| *is_full) {
            let _ = dialog.show_modal();
            focus(dialog.query_selector(".offers button"));
        }
    });
    // Closing it first gives the focus back to what opened it.
    let finish = {
        let (node, on_deed) = (node.clone(), props.on_deed.clone());
        Callback::from(move |deed| {
            node.cast::<HtmlDialogElement>().iter().for_each(HtmlDialogElement::close);
            on_deed.emit(deed);
        })
    };
    let on_backdrop = {
        let (node, finish) = (node.clone(), finish.clone());
        move |event: MouseEvent| {
            if event.target() == node.get().map(Into::into) {
                finish.emit(Deed::Pick(None));
            }
        }
    };
    let offers = |picks: &[Pick]| {
        let button = |Pick { label, help, line }: &Pick| {
            let line = line.clone();
            let onclick = finish.reform(move |_| Deed::Change(Change::Add { after, line: line.clone() }));
            html! { <button title={help.clone()} {onclick}>{label}</button> }
        };
        html! { <div class="offers">{for picks.iter().map(button)}</div> }
    };
    let place = after.map(|line| (PLACE, line.to_string()));
    let answers = [("kind", "Message".into()), ("from", from.clone()), ("to", to.clone())].into_iter().chain(place);
    let answers = Vec::from_iter(answers.map(|(key, value)| (key.to_owned(), value)));
    let style = at.map(|(x, y)| format!("--x: {x:.0}px; --y: {y:.0}px"));
    html! {
        <dialog ref={&node} class="picker" aria-label={format!("From {from} to {to}")} {style} onclick={on_backdrop}
            oncancel={props.on_deed.reform(|_| Deed::Pick(None))}>
            <div>
                {ends(props)}
                {for groups.as_ref().err().map(|why| alert(why))}
                for group in groups.iter().flatten() {
                    <div role="group" aria-label={group.title.clone()}>
                        <h3>{&group.title}</h3>
                        {offers(&group.likely)}
                        if !group.others.is_empty() {
                            <details>
                                <summary>
                                    {format!(
                                        "{} {}",
                                        group.others.len(),
                                        if group.likely.is_empty() { "to choose from" } else { "more" }
                                    )}
                                </summary>
                                {offers(&group.others)}
                            </details>
                        }
                    </div>
                }
                <button class="quiet" onclick={finish.reform(move |_| Deed::Form(answers.clone()))}>
                    {"Choose the fields first…"}
                </button>
            </div>
        </dialog>
    }
}

/// Choosing the other end's point turns the arrow round.
fn ends(props: &PickerProps) -> Html {
    let Stroke { from, to, after, .. } = &props.stroke;
    let chooser = |name: &'static str, own: &String, is_from: bool| {
        let (stroke, names) = (props.stroke.clone(), props.names.clone());
        let on_choose = props.on_deed.reform(move |at: usize| {
            let mut stroke = stroke.clone();
            let (own, other) =
                if is_from { (&mut stroke.from, &mut stroke.to) } else { (&mut stroke.to, &mut stroke.from) };
            let old = std::mem::replace(own, names[at].clone());
            if own == other {
                *other = old;
            }
            Deed::Pick(Some(stroke))
        });
        let chosen = props.names.iter().position(|it| it == own).unwrap_or(0);
        html! { <Chooser {name} choices={Vec::from_iter(props.names.iter().map(Choice::from))} {chosen} {on_choose} /> }
    };
    html! {
        <div class="ends">
            {chooser("Sender", from, true)}{"→"}{chooser("Receiver", to, false)}
            <span class="muted">
                {match after {
                    Some(0) => "at the start".into(),
                    Some(line) => format!("after line {line}"),
                    None => "at the end".into(),
                }}
            </span>
        </div>
    }
}
