//! The measurements of one point: a plot of any item over time, totals, events, and CSV.

mod plot;

use ss7lab_view::{MeasuredItem, MeasurementQuery, Measurements, Request, Response};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::browser::download;
use crate::engine::Engine;
use crate::format;
use crate::widgets::{Choice, Chooser, Panel, alert, aria, empty, switch};

#[derive(PartialEq, Properties)]
pub(crate) struct MeasurementsProps {
    pub engine: Engine,
    /// Changes whenever the network may have.
    pub revision: u32,
    /// What the exported file is named after.
    pub name: AttrValue,
    #[prop_or_default]
    pub class: Classes,
    #[prop_or_default]
    pub aside: Html,
    /// Takes a line of the card language. With it, optional items can be switched here.
    #[prop_or_default]
    pub on_command: Option<Callback<String>>,
}

/// The control that shows the panel.
pub(crate) fn measurements_switch(is_on: bool, on_change: Callback<Event>) -> Html {
    switch("Measurements", "Show the measurements of Q.791 in place of the ladder", is_on, on_change)
}

/// Asks the engine again whenever the user's choice or `revision` changes.
#[component]
pub(crate) fn MeasurementsPanel(props: &MeasurementsProps) -> Html {
    let query = use_state(MeasurementQuery::default);
    let found = use_state(|| None::<Box<Measurements>>);
    let trouble = use_state(|| None::<String>);
    let (engine, setter) = (props.engine.clone(), found.setter());
    use_effect_with(((*query).clone(), props.revision), move |(query, _)| {
        let response = engine.ask(Request::Measurements(query.clone()));
        spawn_local(async move {
            if let Response::Measurements(measurements) = response.await {
                setter.set(Some(measurements));
            }
        });
    });
    let (engine, name, setter) = (props.engine.clone(), props.name.clone(), trouble.setter());
    let export = move |_| {
        let (response, name, setter) = (engine.ask(Request::MeasurementsCsv), name.clone(), setter.clone());
        spawn_local(async move {
            setter.set(match response.await {
                Response::Csv(text) if download(&name, "csv", text.as_bytes()).is_ok() => None,
                Response::Refused(why) => Some(why),
                _ => Some("This browser would not save the file.".into()),
            });
        });
    };
    let aside = html! { <><button class="quiet" onclick={export}>{"Export CSV"}</button>{props.aside.clone()}</> };
    html! {
        <Panel title="Measurements" class={classes!("measurements", props.class.clone())} {aside}>
            if let Some(why) = &*trouble {
                {alert(why)}
            }
            if let Some(found) = &*found {
                {choosers(found, &query)}
                <div class="measured" tabindex="0" role="group" aria-label="Plot, events and totals">
                    {chosen(found, props.on_command.as_ref())}
                    {events(found)}
                    {totals(found, &query)}
                </div>
            }
        </Panel>
    }
}

fn amount(value: f64, unit: &str) -> String {
    if unit == "seconds" { format!("{value:.3} s") } else { format::count(value as u64) }
}

/// Puts the name that is chosen into one part of the query.
fn choose(
    query: &UseStateHandle<MeasurementQuery>,
    names: Vec<String>,
    part: fn(&mut MeasurementQuery) -> &mut Option<String>,
) -> Callback<usize> {
    let query = query.clone();
    Callback::from(move |at: usize| {
        let mut changed = (*query).clone();
        *part(&mut changed) = names.get(at).cloned();
        query.set(changed);
    })
}

fn choose_item(found: &Measurements, query: &UseStateHandle<MeasurementQuery>) -> Callback<usize> {
    choose(query, found.items.iter().map(|item| item.number.clone()).collect(), |query| &mut query.item)
}

fn choosers(found: &Measurements, query: &UseStateHandle<MeasurementQuery>) -> Html {
    let plain = |names: &[String]| Vec::from_iter(names.iter().map(Choice::from));
    let items = found.items.iter().map(|item| Choice::from(format!("{} {}", item.number, item.title)));
    html! {
        <div class="measure-choice">
            <label>{"At"}
                <Chooser name="Measured point" choices={plain(&found.points)} chosen={found.point}
                    on_choose={choose(query, found.points.clone(), |query| &mut query.point)} />
            </label>
            <Chooser name="Item" choices={Vec::from_iter(items)} chosen={found.item}
                on_choose={choose_item(found, query)} />
            <label>{"every"}
                <Chooser name="Period" choices={plain(&found.periods)} chosen={found.period}
                    on_choose={choose(query, found.periods.clone(), |query| &mut query.period)} />
            </label>
        </div>
    }
}

fn chosen(found: &Measurements, on_command: Option<&Callback<String>>) -> Html {
    let (Some(item), Some(point)) = (found.items.get(found.item), found.points.get(found.point)) else {
        return Html::default();
    };
    let status = match (item.obligatory, item.on) {
        (true, true) => "Obligatory",
        (true, false) => "Obligatory, and switched off",
        (false, true) => "Optional",
        (false, false) => "Optional, and switched off",
    };
    let line = format!("{point}: {} {}", if item.on { "stop-measuring" } else { "measure" }, item.number);
    html! {
        <>
            <p class="about-item">
                <span>{format!("{status}. Q.791 asks for it: {}.", item.timing)}</span>
                if let Some(on_command) = on_command.filter(|_| item.switchable) {
                    {switch("Collect", "Switch this item on or off", item.on, on_command.reform(move |_| line.clone()))}
                }
            </p>
            if found.series.is_empty() {
                {empty(&format!("{point} has counted nothing for this item."))}
            } else {
                {plot::draw(found, item)}
            }
        </>
    }
}

fn events(found: &Measurements) -> Html {
    html! {
        <details open=true>
            <summary>{"Events, newest first"}</summary>
            if found.events.is_empty() {
                <p class="none">{"None so far."}</p>
            } else {
                <table aria-label="Events">
                    for event in &found.events {
                        <tr>
                            <td class="figure">{format!("{:.3} s", event.seconds)}</td>
                            <td>{&event.number}</td><td>{&event.title}</td><td>{&event.subject}</td>
                        </tr>
                    }
                </table>
            }
        </details>
    }
}

fn totals(found: &Measurements, query: &UseStateHandle<MeasurementQuery>) -> Html {
    let on_choose = choose_item(found, query);
    let row = |&(at, item): &(usize, &MeasuredItem)| {
        html! {
            <tr class={classes!((item.total == 0.0).then_some("none"))}>
                <td>
                    <button class="quiet" aria-pressed={aria(at == found.item)} onclick={on_choose.reform(move |_| at)}>
                        {&item.number}
                    </button>
                </td>
                <td>{&item.title}</td>
                <td class="figure">{if item.on { amount(item.total, &item.unit) } else { "off".into() }}</td>
            </tr>
        }
    };
    let items = Vec::from_iter(found.items.iter().enumerate());
    html! {
        <details>
            <summary>{"Totals of all items"}</summary>
            <table aria-label="Totals">
                for table in items.chunk_by(|one, other| one.1.table == other.1.table) {
                    <tbody><tr><th colspan="3">{&table[0].1.table}</th></tr>{for table.iter().map(row)}</tbody>
                }
            </table>
        </details>
    }
}
