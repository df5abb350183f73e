//! The controls for building: a strip under the ladder, and those for the selected line.

use std::rc::Rc;

use ss7lab_view::craft::Change;
use ss7lab_view::{Detail, Verdict};
use yew::prelude::*;

use super::Deed;
use super::picker::Picker;
use crate::decode::DecodePanel;
use crate::ladder::Stroke;
use crate::widgets::aria;
use crate::workbench::builder::Builder;
use crate::workbench::{Action, Workbench};

const STALE: &str = "This is the last run that had no errors.";

impl Workbench {
    fn deed<T: 'static>(&self, deed: impl Fn(T) -> Deed + 'static) -> Callback<T> {
        self.on_action.reform(move |input| Action::Craft(deed(input)))
    }

    pub(in crate::workbench) fn on_stroke(&self, context: &Context<Self>) -> Option<Callback<Stroke>> {
        self.can_craft(context).then(|| self.deed(|stroke| Deed::Pick(Some(stroke))))
    }

    /// For the ladder's head, where it has no strip.
    pub(in crate::workbench) fn lone_take_over(&self, context: &Context<Self>) -> Html {
        html! { if !self.can_craft(context) { {self.take_over()} } }
    }

    fn take_over(&self) -> Html {
        html! {
            if self.frame().is_some() && !self.is_free() {
                <button class="quiet" onclick={self.deed(|_| Deed::TakeOver(false))}
                    title="From this step on, send whatever you like. The card stays as it is.">{"Take over"}</button>
                if self.crafting.left.is_some() {
                    <button class="quiet" title="Go on with the free play that you left"
                        onclick={self.deed(|_| Deed::Resume)}>
                        {"Resume"}
                    </button>
                }
            }
        }
    }

    pub(in crate::workbench) fn strip(&self, context: &Context<Self>) -> Html {
        let Some((opened, frame)) = &self.run else { return Html::default() };
        let (crafting, history) = (&self.crafting, &self.crafting.history);
        let mut names = Vec::from_iter(opened.points_in(frame.variant).iter().map(|point| point.name.clone()));
        names.sort();
        let ways = names.iter().take(2).zip(names.iter().take(2).rev()).map(|(from, to)| {
            let (stroke, label) =
                (Stroke { from: from.clone(), to: to.clone(), after: None, at: None }, format!("{from} → {to}"));
            let onclick = self.deed(move |event| Deed::Pick(Some(stroke.clone().above(&event))));
            html! {
                <button class="way" aria-label={format!("Send from {from} to {to}")} aria-haspopup="dialog" {onclick}>
                    {label}
                </button>
            }
        });
        let is_current = history.now == *self.running_text();
        let [can_undo, can_redo] = [&history.before, &history.after].map(|texts| is_current && !texts.is_empty());
        let has_failed = frame.outcome.as_ref().is_some_and(|outcome| outcome.verdict == Verdict::Fail);
        let can_add = self.can_craft(context);
        html! {
            <>
                <p class="remark" aria-live="polite">
                    {if self.problems.is_empty() { crafting.remark.as_deref() } else { Some(STALE) }}
                </p>
                if can_add || can_undo || can_redo {
                    <div class="strip" role="group" aria-label="Build" aria-busy={aria(!crafting.changes.is_empty())}>
                        if can_add {
                            {for ways}
                            <button title="Let time run until a timer expires, or a stack sends something"
                                onclick={self.deed(|_| Deed::Change(Change::RunTimer))}>{"Next timer"}</button>
                            {self.take_over()}
                            if has_failed && self.is_users_own(context) {
                                <button title="Rewrite the expectations that fail as what the stack did"
                                    onclick={self.deed(|_| Deed::Change(Change::Accept))}>
                                    {"Expect what happened"}
                                </button>
                            }
                        }
                        <button class="quiet undo" aria-label="Undo the step" title="Undo (Ctrl+Z)"
                            aria-disabled={aria(!can_undo)}
                            onclick={self.deed(|_| Deed::Undo)}>{"↶"}</button>
                        <button class="quiet" aria-label="Redo the step" title="Redo (Ctrl+Y)"
                            aria-disabled={aria(!can_redo)}
                            onclick={self.deed(|_| Deed::Redo)}>{"↷"}</button>
                    </div>
                }
                <div class="dialog-host">
                    if let Some(stroke) = crafting.stroke.clone() {
                        <Picker {stroke} names={names.clone()} text={self.running_text()} options={self.options.clone()}
                            engine={context.props().engine.clone()} on_deed={self.deed(|deed| deed)} />
                    }
                </div>
            </>
        }
    }

    /// Decode, or the builder in its place.
    pub(in crate::workbench) fn decode_or_builder(&self, context: &Context<Self>, detail: Option<Rc<Detail>>) -> Html {
        if self.is_building {
            let (start, key) = self.crafting.form.clone();
            return html! {
                <>
                    <Builder {key} {start} text={self.running_text()} options={self.options.clone()}
                        on_action={&self.on_action} />
                </>
            };
        }
        let line = self.selected_line(context);
        let on_flip = line.map(|line| self.deed(move |bit| Deed::Change(Change::Flip { line, bit })));
        html! { <DecodePanel {detail} {on_flip} tools={line.map(|line| self.line_tools(line)).unwrap_or_default()} /> }
    }

    fn line_tools(&self, line: u32) -> Html {
        let tool = |change: fn(u32) -> Change| self.deed(move |_: MouseEvent| Deed::Selected(change));
        html! {
            <span role="group" aria-label={format!("Line {line}")}>
                <button class="quiet" title="Change its fields" onclick={tool(Change::Read)}>{"Edit"}</button>
                <button class="quiet" aria-label="Move up" title="Move it up (Alt+↑ in the ladder)"
                    onclick={tool(|line| Change::Shift { line, is_down: false })}>{"↑"}</button>
                <button class="quiet" aria-label="Move down" title="Move it down (Alt+↓ in the ladder)"
                    onclick={tool(|line| Change::Shift { line, is_down: true })}>{"↓"}</button>
                <button class="quiet" title="Take its line out (Delete in the ladder)" onclick={tool(Change::Remove)}>
                    {"Remove"}
                </button>
            </span>
        }
    }
}
