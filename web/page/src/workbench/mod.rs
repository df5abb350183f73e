//! The workbench: one card, with everything that shows or moves its run.

mod action;
mod cast;
mod editor;
mod heading;
mod keys;
mod outcome;
mod point;
mod script;
mod session;
mod settings;
mod speed;
mod transport;
mod why;

use yew::prelude::*;

use crate::decode::DecodePanel;
use crate::ladder::Ladder;
use crate::widgets::Panel;
use action::Action;
use cast::Cast;
use heading::Heading;
use outcome::OutcomePanel;
use point::PointPanel;
use script::{Progress, Script};
use session::{Message, WorkbenchProps};
use settings::Settings;
use transport::Transport;
use why::WhyPanel;

pub use session::Workbench;
pub use speed::Speed;

impl Component for Workbench {
    type Message = Message;
    type Properties = WorkbenchProps;

    fn create(context: &Context<Self>) -> Self {
        Self::start(context)
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        self.handle(context, message);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let on_action = &self.on_action;
        let opened = self.run.as_ref().map(|(opened, _)| opened.clone());
        let has_errors = !self.problems.is_empty();
        let detail = self.explained.as_ref().map(|explained| explained.detail.clone());
        let progress = Progress {
            marks: self.frame().map(|frame| frame.marks.clone()).unwrap_or_default(),
            next: self.frame().and_then(|frame| frame.next_line),
            selected: self.explained.as_ref().and_then(|explained| explained.line),
        };
        html! {
            <div class="workbench">
                <Heading card={props.card.clone()} opened={opened.clone()}
                    can_capture={self.frame().is_some()} {on_action} />
                <div class="controls">
                    if let Some(refusal) = &self.refusal {
                        <p class="warning" role="alert">{refusal}</p>
                    }
                    <Transport frame={self.frame().cloned()} {has_errors} speed={self.speed}
                        is_playing={self.playing.is_some()} {on_action} />
                    if let Some(opened) = opened {
                        <Cast {opened} options={self.options.clone()} {on_action}
                            variant={self.frame().map_or(0, |frame| frame.variant)} />
                    }
                </div>
                if let Some(original) = &self.original {
                    <Script {original} edited={&props.edited} engine={props.engine.clone()}
                        problems={self.problems.clone()} {progress} {on_action} />
                }
                {self.ladder(context)}
                <DecodePanel detail={detail.clone()} />
                <div class="side">
                    <div class="points" tabindex="0" role="group" aria-label="Verdict and points">
                        {self.points()}
                    </div>
                    <WhyPanel {detail} />
                </div>
            </div>
        }
    }
}

impl Workbench {
    fn ladder(&self, context: &Context<Self>) -> Html {
        let lines = self.run.as_ref().map(|(opened, frame)| opened.lines_in(frame.variant));
        html! {
            <Panel title="Ladder" class="ladder" aside={html! { {lines.unwrap_or_default()} }}>
                if let Some((opened, frame)) = self.run.as_ref().filter(|_| self.problems.is_empty()) {
                    <Ladder engine={context.props().engine.clone()} opened={opened.clone()}
                        rows={frame.rows} revision={self.revision} selected={self.selected}
                        on_select={self.on_action.reform(Action::SelectRow)}
                        on_preamble={self.on_action.reform(Action::TogglePreamble)} />
                } else if !self.problems.is_empty() {
                    <p class="empty">{"The ladder comes back when the errors are mended."}</p>
                }
            </Panel>
        }
    }

    fn points(&self) -> Html {
        let Some((opened, frame)) = &self.run else { return Html::default() };
        let mut points: Vec<_> = opened.points_in(frame.variant).iter().zip(&frame.panels).collect();
        // A point that only follows the script has least to show.
        points.sort_by_key(|(point, panel)| (panel.machines.is_empty(), &point.name));
        html! {
            <>
                if let Some(outcome) = self.frame().and_then(|frame| frame.outcome.clone()) {
                    <OutcomePanel {outcome} on_action={&self.on_action} />
                }
                for (point, panel) in points {
                    <PointPanel key={point.name.clone()} name={point.name.clone()}
                        role={point.role.clone()} panel={panel.clone()}>
                        <Settings point={point.clone()} options={self.options.clone()}
                            on_action={&self.on_action} />
                    </PointPanel>
                }
            </>
        }
    }
}
