//! The failed run beside a good one, in a dialog.

use std::rc::Rc;

use ss7lab_view::{Comparison, Failing, Pair, Request, Response, Side};
use web_sys::HtmlElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::rung::rung;
use crate::dialog::Dialog;
use crate::engine::Engine;
use crate::widgets::alert;
use crate::workbench::Action;

/// In pixels: how much of what led to the first difference shows above it.
const LEAD_IN: i32 = 130;

#[derive(PartialEq, Properties)]
pub(crate) struct CompareProps {
    pub on_action: Callback<Action>,
}

/// The button and its dialog. Nothing is run until the button is pressed.
#[component]
pub(crate) fn Compare(props: &CompareProps) -> Html {
    let asked = use_state(|| None::<Result<Failing, String>>);
    let (opener, closer) = (asked.setter(), asked.setter());
    let reply = Callback::from(move |failing| opener.set(Some(failing)));
    html! {
        <div class="compare">
            <button aria-haspopup="dialog" onclick={props.on_action.reform(move |_| Action::Compare(reply.clone()))}>
                {"Compare with a good run"}
            </button>
            if let Some(asked) = (*asked).clone() {
                <Dialog title="Failed run and good run" on_close={move |()| closer.set(None)}>
                    {asked.map_or_else(|why| html! { <p>{why}</p> }, |failing| html! { <Runs {failing} /> })}
                </Dialog>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct RunsProps {
    failing: Failing,
}

#[component]
fn Runs(props: &RunsProps) -> Html {
    let found = use_state(|| None::<Result<Rc<Comparison>, String>>);
    let setter = found.setter();
    use_effect_with(props.failing.clone(), |failing| {
        // A worker of its own, so that closing the dialog ends a long run.
        let engine = Engine::default();
        let response = engine.ask(Request::Compare(failing.clone()));
        spawn_local(async move {
            setter.set(Some(match response.await {
                Response::Compared(comparison) => Ok(Rc::from(comparison)),
                Response::Refused(why) => Err(why),
                _ => Err("The engine did not understand.".into()),
            }));
        });
        move || engine.stop()
    });
    let (scroller, marked) = (use_node_ref(), use_node_ref());
    use_effect_with((found.is_some(), scroller.clone(), marked.clone()), |(_, scroller, marked)| {
        if let Some((scroller, marked)) = scroller.cast::<HtmlElement>().zip(marked.cast::<HtmlElement>()) {
            let top = marked.offset_top() - LEAD_IN.min(scroller.client_height() / 5);
            scroller.scroll_to_with_x_and_y(0.0, top.into());
            let _ = scroller.focus();
        }
    });
    let comparison = match &*found {
        None => return html! { <p class="muted">{"Looking for a good run…"}</p> },
        Some(Err(why)) => return alert(why),
        Some(Ok(comparison)) => comparison,
    };
    let Comparison { failed, good, .. } = &**comparison;
    let cells = |pair: &Pair| {
        html! {
            <><td>{rung(pair.failed.as_ref(), &failed.points)}</td><td>{rung(pair.good.as_ref(), &good.points)}</td></>
        }
    };
    let row = |(at, pair): (usize, &Pair)| match at == comparison.first {
        false => html! { <tr class={classes!(pair.differs.then_some("differs"))}>{cells(pair)}</tr> },
        true => html! {
            <>
                <tr class="first mark" ref={&marked}><th colspan="2">{"First difference"}</th></tr>
                <tr class="first">{cells(pair)}</tr>
                <tr class="first told"><td colspan="2">
                    <p class="summary">{&comparison.summary}</p>
                    <div class="reasons">{reasons("In the failed run", failed)}{reasons("In the good run", good)}</div>
                </td></tr>
            </>
        },
    };
    html! {
        <div class="comparison">
            <div class="basis" tabindex="0" role="group" aria-label="What is compared">
                <p>
                    {&comparison.basis}
                    {comparison.variant.as_ref().map(|name| format!(" Both are of the variant “{name}”."))}
                    {" The failed run differs by:"}
                </p>
                <ul>{for comparison.changes.iter().map(|change| html! { <li>{change}</li> })}</ul>
            </div>
            <div class="runs" ref={scroller} tabindex="0" role="group" aria-label="Both ladders">
                <table>
                    <thead><tr>{head("fail", "✕ Failed run", failed)}{head("pass", "✓ Good run", good)}</tr></thead>
                    <tbody>{for comparison.pairs.iter().enumerate().map(row)}</tbody>
                </table>
            </div>
        </div>
    }
}

fn head(class: &'static str, title: &str, side: &Side) -> Html {
    html! {
        <th scope="col" {class}>
            {title}
            <div class="names" aria-hidden="true">
                {for side.points.iter().map(|name| html! { <span>{name}</span> })}
            </div>
        </th>
    }
}

fn reasons(title: &'static str, side: &Side) -> Html {
    html! {
        <div role="group" aria-label={title}>
            if !side.why.is_empty() {
                <h3>{title}</h3>
            }
            for why in &side.why {
                <p>{&why.sentence}{" "}<span class="clause">{&why.clause}</span></p>
            }
        </div>
    }
}
