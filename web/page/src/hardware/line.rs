//! The open line: what it can do, its counters, and what passes on it.

use ss7lab_view::Tone;
use ss7lab_view::hardware::{Change, Command, Line, Link, LoopTest, State};
use yew::prelude::*;

use super::associations;
use crate::format;
use crate::widgets::Panel;

/// The line's facts and its links. `address` is the SIGTRAN line that the profile gives.
pub(crate) fn status(line: &Line, state: &State, address: Option<&str>, on_command: &Callback<Command>) -> Html {
    let aside = html! { <button class="quiet" onclick={on_command.reform(|_| Command::Close)}>{"Disconnect"}</button> };
    // The table has them.
    let facts = line.facts.iter().filter(|(name, _)| name != "Associations");
    let is_sigtran = !line.associations.is_empty();
    html! {
        <Panel title={if is_sigtran { "SIGTRAN line".into() } else { line.name.clone() }} name="Line" {aside}>
            <div class="panel-body">
                {for address.filter(|it| *it != line.name).map(associations::elsewhere)}
                <dl>for (name, value) in facts { <dt>{name}</dt><dd>{value}</dd> }</dl>
                {if is_sigtran { associations::table(line) } else { links(line, state, on_command) }}
            </div>
        </Panel>
    }
}

/// Each link's counters, and the self-test.
fn links(line: &Line, state: &State, on_command: &Callback<Command>) -> Html {
    let is_busy = state.progress.is_some() || state.loop_test == Some(LoopTest::Running);
    let loop_test = match &state.loop_test {
        None => {
            html! {
                <span class="muted">
                    {"Fit a loop plug first. This checks the line, and puts its delay in your profile."}
                </span>
            }
        }
        Some(LoopTest::Running) => html! { <span>{"Testing…"}</span> },
        Some(LoopTest::Passed(words)) => {
            html! { <span class="pass">{format!("✓ {words} Your profile has that now.")}</span> }
        }
        Some(LoopTest::Failed(words)) => html! { <span class="fail">{format!("✕ {words}")}</span> },
    };
    html! {
        <>
            <table class="links">
                <tr>
                    for name in [
                        "Line", "Sending", "Receiving", "Sent", "Received", "Damaged", "Line errors", "Alarms",
                    ] {
                        <th>{name}</th>
                    }
                </tr>
                {for line.links.iter().enumerate().map(link)}
            </table>
            <p class="buttons">
                <button disabled={is_busy} onclick={on_command.reform(|_| Command::TestLoop)}>{"Self-test"}</button>
                <span aria-live="polite">{loop_test}</span>
            </p>
        </>
    }
}

fn link((at, link): (usize, &Link)) -> Html {
    html! {
        <tr>
            <th scope="row">{at}</th>
            <td>{&link.sending}</td>
            <td>{&link.receiving}</td>
            for count in [link.sent, link.received, link.damaged, link.line_errors] {
                <td>{format::count(count.into())}</td>
            }
            if link.alarms.is_empty() { <td>{"none"}</td> } else { <td class="fail">{link.alarms.join(", ")}</td> }
        </tr>
    }
}

/// The class for words of this tone.
pub(super) fn class_of(tone: Tone) -> &'static str {
    match tone {
        Tone::Fill => "muted",
        Tone::Control | Tone::Message => "",
        Tone::Warning => "inconclusive",
        Tone::Damaged => "fail",
    }
}

/// The latest changes in both directions, a row each. On associations, every message is one.
pub(crate) fn monitor(changes: &[Change], has_associations: bool) -> Html {
    let [order, nothing, what] = match has_associations {
        true => ["The newest first", "Nothing has passed yet.", "Message"],
        false => ["Changes only, the newest first", "Nothing but ones has passed yet.", "Unit"],
    };
    let row = |change: &Change| {
        let tone = class_of(change.tone);
        let way = match change.is_sent {
            // An association's coming and going has no octets, and goes neither way.
            _ if has_associations && change.octets.is_empty() => "",
            true => "→ sent",
            false => "← received",
        };
        html! {
            <tr>
                <td>{format!("{:.3} s", change.seconds)}</td>
                <td>{change.link}</td>
                <td>{way}</td>
                <td><b class={tone}>{&change.label}</b>{" "}{&change.detail}</td>
                <td class="hex" title={change.octets.clone()}><code>{&change.octets}</code></td>
            </tr>
        }
    };
    html! {
        <Panel title="Monitor" class="changes" aside={html! { {order} }}>
            <div class="panel-body" tabindex="0">
                if changes.is_empty() {
                    <p class="muted">{nothing}</p>
                } else {
                    <table>
                        <tr>for name in ["Time", "Line", "Way", what, "Octets"] { <th>{name}</th> }</tr>
                        {for changes.iter().map(row)}
                    </table>
                }
            </div>
        </Panel>
    }
}
