//! The panel of free play. It stands in the script's place.

use ss7lab_view::{Options, Point};
use yew::prelude::*;

use super::Deed;
use crate::mine::add_and_open;
use crate::widgets::{Panel, aria};
use crate::workbench::{Action, Workbench};

impl Workbench {
    pub(in crate::workbench) fn free_panel(&self, context: &Context<Self>) -> Option<Html> {
        let (text, (opened, frame)) = (self.crafting.free.as_ref()?.text.clone(), self.run.as_ref()?);
        let mut points = Vec::from_iter(opened.points_in(frame.variant));
        points.sort_by_key(|point| &point.name);
        let (workspace, saved) = (context.props().workspace.clone(), text.to_string());
        let has_choices = self.options.defect.is_some() || self.options.differences().next().is_some();
        let steps = text.split_once("\n\n").map_or("", |(_, steps)| steps).to_owned();
        Some(html! {
            <Panel title="Free play" class="hand free">
                <div class="panel-body">
                    <div class="offers">
                        <button class="primary" onclick={self.on_action.reform(|_| Action::Craft(Deed::Return))}>
                            {"Back to the card"}
                        </button>
                        <button title="Keep this run in My cards, with what the stacks did as its expectations"
                            onclick={move |_| add_and_open(&workspace, saved.clone())}>{"Save as card"}</button>
                    </div>
                    <p>
                        {"Send anything, legal or not: drag across the ladder, or use the buttons under it. \
                            Save it to keep it after you leave this page."}
                    </p>
                    <div class="offers" role="group" aria-label="The points that you play">
                        <span class="muted">{"You play"}</span>
                        {for points.into_iter().map(|point| self.player(point))}
                    </div>
                    if has_choices {
                        <p class="muted">
                            {"A saved card has the lab's own stack, and fails where this one differs from it."}
                        </p>
                    }
                    {for self.problems.iter().take(1)
                        .map(|it| crate::widgets::alert(&format!("{}. Press Undo.", it.message)))}
                    if !steps.is_empty() {
                        <pre tabindex="0" role="group" aria-label="The run so far">{steps}</pre>
                    }
                </div>
            </Panel>
        })
    }

    fn player(&self, point: &Point) -> Html {
        let (role, help) =
            if point.is_scripted() { ("stack", "Give it to the lab's stack") } else { ("script", "Take it over") };
        let options = Options { roles: vec![format!("{}={role}", point.name)], ..(*self.options).clone() };
        html! {
            <button class="player" title={help} aria-pressed={aria(point.is_scripted())}
                onclick={self.on_action.reform(move |_| Action::Options(options.clone()))}>{&point.name}</button>
        }
    }
}
