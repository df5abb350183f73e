//! The verdict's reason, and what was measured.

mod comparison;
mod rung;

use ss7lab_view::{Outcome, Verdict};
use yew::prelude::*;

use super::Action;
use super::why::sentence;
use crate::format;
use crate::widgets::{Panel, outcome_look};
use comparison::Compare;

#[derive(PartialEq, Properties)]
pub(crate) struct OutcomeProps {
    pub outcome: Outcome,
    pub on_action: Callback<Action>,
}

/// A pass in which nothing was tested is not called a pass.
#[component]
pub(crate) fn OutcomePanel(OutcomeProps { outcome, on_action }: &OutcomeProps) -> Html {
    let (class, sign) = outcome_look(outcome);
    let title =
        format!("{sign} {}", if outcome.tested_nothing() { "Nothing was tested" } else { outcome.verdict.label() });
    let aside = html! { {format!("at {}", format::time(outcome.virtual_seconds))} };
    let skipped: Vec<_> = outcome.skipped.iter().map(u32::to_string).collect();
    html! {
        <Panel {title} name="Verdict" class={classes!("outcome", class)} {aside}>
            <div class="panel-body">
                if let Some(variant) = &outcome.variant {
                    <p class="muted">{format!("In the variant “{variant}”")}</p>
                }
                <p>
                    if let Some(line) = outcome.line {
                        <button class="link" onclick={on_action.reform(move |_| Action::SelectLine(line))}>
                            {format!("Line {line}")}
                        </button>
                        {": "}
                    }
                    if let Some(reason) = &outcome.reason {
                        {reason}
                    } else if outcome.tested_nothing() {
                        {"No line was held against a stack or a device, so nothing could have failed. \
                          To test a point, make it a stack and expect something of it."}
                    } else if outcome.verdict == Verdict::Pass {
                        {"Every step went as the card says."}
                    }
                </p>
                if matches!(outcome.verdict, Verdict::Fail | Verdict::Inconclusive) {
                    <Compare {on_action} />
                }
                if !outcome.cause.is_empty() {
                    <div class="cause" role="group" aria-label="Cause">{for outcome.cause.iter().map(sentence)}</div>
                }
                if !outcome.measured.is_empty() {
                    <table>
                        <tr>
                            <th>{"Name"}</th>
                            <th title="The first, if it is measured more than once and passes">{"Measured"}</th>
                            <th>{"Allowed"}</th>
                        </tr>
                        for measured in &outcome.measured {
                            <tr>
                                <th scope="row">{&measured.name}</th>
                                <td>{&measured.text}</td>
                                <td>{&measured.allowed}</td>
                            </tr>
                        }
                    </table>
                }
                if !skipped.is_empty() {
                    <p class="muted">
                        {format!(
                            "Lines left out, as the points cannot do or show them as they are set up: {}.",
                            skipped.join(", ")
                        )}
                    </p>
                }
            </div>
        </Panel>
    }
}
