//! The editor of a network: a table for each kind of declaration that the level has.

use std::rc::Rc;

use ss7lab_view::{Entry, Kit, Misplanned, Offer, Order, Plan};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::Action;
use crate::browser::{document, focus};
use crate::dialog::Dialog;
use crate::storage::Trouble;
use crate::widgets::{Choice, Chooser, alert, typed};

#[derive(PartialEq, Properties)]
pub(crate) struct PlannerProps {
    pub kit: Rc<Kit>,
    pub plan: Plan,
    pub misplanned: Option<Misplanned>,
    /// Why the plan cannot be stored, if it cannot.
    pub trouble: Option<Trouble>,
    pub on_action: Callback<Action>,
}

/// Gives the plan with some change made, as the user's own.
#[derive(Clone)]
struct Editor {
    plan: Rc<Plan>,
    on_action: Callback<Action>,
}

impl Editor {
    fn on<T: 'static>(&self, change: impl Fn(&mut Plan, T) + 'static) -> Callback<T> {
        let plan = self.plan.clone();
        self.on_action.reform(move |input| {
            let mut plan = Plan { configuration: None, ..(*plan).clone() };
            change(&mut plan, input);
            Action::Edit(plan)
        })
    }
}

/// When a plan is refused, the focus goes to the field at fault.
#[component]
pub(crate) fn Planner(props: &PlannerProps) -> Html {
    let editor = Editor { plan: Rc::new(props.plan.clone()), on_action: props.on_action.clone() };
    use_effect_with(props.misplanned.clone(), |_| focus(document().query_selector(".planner [aria-invalid]")));
    let plan = editor.plan.clone();
    let onsubmit = props.on_action.reform(move |event: SubmitEvent| {
        event.prevent_default();
        Action::Start((*plan).clone())
    });
    let plan = editor.plan.clone();
    let on_route = props.on_action.reform(move |_| Action::Order(Order::Route((*plan).clone())));
    let copies = props.kit.configurations.iter().map(|plan| {
        let name = plan.configuration.clone().unwrap_or_default();
        let copy = Plan { configuration: None, entries: plan.entries.clone(), ..props.plan.clone() };
        html! {
            <button type="button" aria-label={format!("Replace with configuration {name}")}
                onclick={props.on_action.reform(move |_| Action::Replace(copy.clone()))}>{name}</button>
        }
    });
    html! {
        <Dialog title="Edit the network" on_close={props.on_action.reform(|()| Action::Editing(false))}>
            <form class="planner" {onsubmit}>
                <div class="tables">
                    {for props.kit.declarations.iter().map(|offer| table(offer, &editor, props.misplanned.as_ref()))}
                </div>
                <label>
                    {"Further lines, as at the top of a card"}
                    <textarea rows="2" spellcheck="false" placeholder="set A mtp3.t2=1s" value={props.plan.more.clone()}
                        oninput={editor.on(|plan, event: InputEvent| {
                            plan.more = event.target_unchecked_into::<HtmlTextAreaElement>().value();
                        })} />
                </label>
                if let Some(fault) = &props.misplanned {
                    {alert(&fault.sentence)}
                }
                if let Some(trouble) = props.trouble {
                    <p class="warning">
                        {format!("This network lasts only until you leave the sandbox: {}.", trouble.cause())}
                    </p>
                }
                <div class="row">
                    <button class="primary">{"Start this network"}</button>
                    <button type="button" title="Add the shortest routes wherever a point has none for a destination"
                        onclick={on_route}>{"Fill in routes"}</button>
                    <span class="muted">{"Replace all with configuration"}</span>
                    {for copies}
                </div>
            </form>
        </Dialog>
    }
}

fn table(offer: &Offer, editor: &Editor, fault: Option<&Misplanned>) -> Html {
    let entries = editor.plan.entries.iter().enumerate().filter(|(_, entry)| entry.name == offer.name);
    let rows = (1..).zip(entries).map(|(row, (at, entry)): (usize, _)| {
        let fault = fault.filter(|fault| fault.entry == Some(at));
        // A plan may have fewer values than there are blanks.
        let values = entry.values.iter().cloned().chain(std::iter::repeat(String::new()));
        let cells = offer.blanks.iter().zip(values).enumerate().map(|(column, (blank, value))| {
            let name = format!("{} of {} row {row}", blank.name, offer.name);
            let on_value = editor.on(move |plan, value| {
                let values = &mut plan.entries[at].values;
                values.resize(values.len().max(column + 1), String::new());
                values[column] = value;
            });
            if blank.choices.is_empty() {
                let is_invalid = fault.is_some_and(|fault| fault.blank.unwrap_or(0) == column);
                return html! {
                    <td>
                        <input aria-label={name} aria-invalid={is_invalid.then_some("true")} spellcheck="false"
                            {value} oninput={on_value.reform(typed)} />
                    </td>
                };
            }
            let values: Vec<_> = std::iter::once(String::new()).chain(blank.choices.iter().cloned()).collect();
            let choices: Vec<_> =
                [Choice::from("default")].into_iter().chain(blank.choices.iter().map(Choice::from)).collect();
            let chosen = values.iter().position(|it| *it == value).unwrap_or(0);
            html! {
                <td>
                    <Chooser {name} {choices} {chosen}
                        on_choose={on_value.reform(move |at: usize| values[at].clone())} />
                </td>
            }
        });
        html! {
            <tr>
                <th scope="row">{row}</th>
                {for cells}
                <td>
                    <button type="button" class="quiet" aria-label={format!("Remove {} row {row}", offer.name)}
                        onclick={editor.on(move |plan, _| drop(plan.entries.remove(at)))}>{"✕"}</button>
                </td>
            </tr>
        }
    });
    let fresh = Entry { name: offer.name.clone(), values: vec![String::new(); offer.blanks.len()] };
    html! {
        <section aria-label={format!("{}s", offer.name)}>
            <h3>{format!("{}s", offer.name)}</h3>
            <p class="muted">{&offer.help}</p>
            <div class="rows">
                <table>
                    <thead>
                        <tr>
                            <td />
                            for blank in &offer.blanks {
                                <th scope="col"><abbr title={blank.help.clone()}>{&blank.name}</abbr></th>
                            }
                        </tr>
                    </thead>
                    <tbody>{for rows}</tbody>
                </table>
                <button type="button" class="quiet"
                    onclick={editor.on(move |plan, _| plan.entries.push(fresh.clone()))}>
                    {format!("Add a {}", offer.name)}
                </button>
            </div>
        </section>
    }
}
