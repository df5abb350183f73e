//! One signalling point as it stands: states, running timers, buffers and counters.

use ss7lab_view::{Machine, RunningTimer, Table};
use yew::prelude::*;

use crate::format;
use crate::widgets::{Panel, aria};

/// In characters.
const NARROW_TABLE: usize = 35;

#[derive(PartialEq, Properties)]
pub(crate) struct TabsProps {
    pub names: Vec<String>,
    pub chosen: Option<AttrValue>,
    pub on_choose: Callback<String>,
}

/// Chooses the one point whose panel shows.
#[component]
pub(crate) fn PointTabs(props: &TabsProps) -> Html {
    let tab = |name: &String| {
        let own = name.clone();
        html! {
            <button aria-pressed={aria(props.chosen.as_deref() == Some(name))}
                onclick={props.on_choose.reform(move |_| own.clone())}>{name}</button>
        }
    };
    html! { <div class="point-tabs" role="group" aria-label="Point shown">{for props.names.iter().map(tab)}</div> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct PointProps {
    pub name: AttrValue,
    pub role: AttrValue,
    pub panel: ss7lab_view::Panel,
    /// Goes below the rest: the state diagrams and the settings.
    #[prop_or_default]
    pub children: Html,
}

/// Its children go last, below the tables.
#[component]
pub(crate) fn PointPanel(props: &PointProps) -> Html {
    let panel = &props.panel;
    html! {
        <Panel title={format!("Point {}", props.name)} class="point" aside={html! { {&props.role} }}>
            <div class="panel-body">
                {for panel.machines.iter().map(machine_view)}
                {for panel.timers.iter().map(timer_view)}
                for reading in &panel.readings {
                    <p class="reading"><span>{&reading.name}</span><span>{&reading.value}</span></p>
                }
                {for panel.tables.iter().map(table_view)}
                {props.children.clone()}
            </div>
        </Panel>
    }
}

fn machine_view(machine: &Machine) -> Html {
    html! {
        <div>
            <h3>{&machine.name}</h3>
            <ul class="states">
                for (index, state) in machine.states.iter().enumerate() {
                    <li aria-current={(index == machine.current).then_some("true")}>{state}</li>
                }
            </ul>
        </div>
    }
}

fn timer_view(timer: &RunningTimer) -> Html {
    html! {
        <div class="timer">
            <p class="reading">
                <span><strong>{&timer.name}</strong>{format!(" {}", timer.help)}</span>
                <span>{format!("{} left", format::time(timer.remaining))}</span>
            </p>
            <progress aria-label={format!("Time left of {}", timer.name)}
                max={timer.duration.to_string()} value={timer.remaining.to_string()} />
        </div>
    }
}

/// Whether the longest words of its columns, side by side, are too much for a narrow panel.
fn is_wide(table: &Table) -> bool {
    let longest = |(at, column): (usize, &String)| {
        let cells = table.rows.iter().filter_map(|row| row.get(at)).chain([column]);
        cells.flat_map(|cell| cell.split(' ')).map(|word| word.chars().count() + 1).max().unwrap_or(0)
    };
    table.columns.iter().enumerate().map(longest).sum::<usize>() > NARROW_TABLE
}

fn table_view(table: &Table) -> Html {
    html! {
        <table class={classes!("facts", is_wide(table).then_some("wide"))}>
            <caption>{&table.title}</caption>
            <thead>
                <tr>{for table.columns.iter().map(|column| html! { <th scope="col">{column}</th> })}</tr>
            </thead>
            <tbody>
                for row in &table.rows {
                    <tr>
                        {for row.iter().zip(&table.columns)
                            .map(|(cell, column)| html! { <td data-column={column.clone()}>{cell}</td> })}
                    </tr>
                }
            </tbody>
        </table>
    }
}
