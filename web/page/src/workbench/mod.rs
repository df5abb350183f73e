//! The workbench: one card, with everything that shows or moves its run.

mod action;
mod builder;
mod cast;
mod crafting;
mod diagrams;
mod editor;
mod exhibit;
mod hand;
mod heading;
mod keeping;
pub(crate) mod keys;
mod outcome;
mod point;
mod script;
mod session;
mod settings;
mod speed;
mod transport;
mod watch;
mod why;

use ss7lab_view::{Frame, Outcome, Verdict};
use yew::prelude::*;

use crate::circuits::CircuitsPanel;
use crate::ladder::{Export, Ladder};
use crate::layout::{Divider, Edge, Pane, Room};
use crate::map::MapPanel;
use crate::measurements::{MeasurementsPanel, measurements_switch};
use crate::widgets::{Panel, alert, empty, switch};
use crate::workspace::is_own;
use cast::Cast;
use heading::Heading;
use outcome::OutcomePanel;
use script::{Progress, Script};
use session::{Message, WorkbenchProps};
use settings::Settings;
use transport::Transport;

pub(crate) use action::Action;
pub(crate) use exhibit::{Exhibit, Seen};
pub(crate) use point::{PointPanel, PointTabs};
pub(crate) use session::Workbench;
pub(crate) use speed::Speed;
pub(crate) use transport::transport_button;
pub(crate) use why::WhyPanel;

/// With more points than this, one panel shows at a time.
const MOST_PANELS: usize = 2;
const DIVIDERS: &[(Edge, &str)] =
    &[(Edge::Left, "Width of the script"), (Edge::Right, "Width of the points"), (Edge::Bottom, "Height of Decode")];

impl Component for Workbench {
    type Message = Message;
    type Properties = WorkbenchProps;

    fn create(context: &Context<Self>) -> Self {
        Self::start(context)
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        self.serve_exhibit(context, &message);
        self.handle(context, message);
        true
    }

    fn destroy(&mut self, context: &Context<Self>) {
        self.abandon(context);
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        if props.exhibit.is_some() {
            return self.exhibit(context);
        }
        let on_action = &self.on_action;
        let opened = self.run.as_ref().map(|(opened, _)| opened.clone());
        let warnings = opened.as_ref().map(|opened| opened.warnings.clone()).unwrap_or_default();
        let detail = self.explained.as_ref().map(|explained| explained.detail.clone());
        let progress = Progress {
            marks: self.frame().map(|frame| frame.marks.clone()).unwrap_or_default(),
            next: self.frame().and_then(|frame| frame.next_line),
            selected: self.explained.as_ref().and_then(|explained| explained.line),
        };
        let (hand, map) = (self.hand_panel(context), self.frame().and_then(|frame| frame.map.clone()));
        let has_failed =
            self.frame().and_then(|frame| frame.outcome.as_ref()).is_some_and(|it| it.verdict == Verdict::Fail);
        let panes = [
            self.is_building.then_some(Pane::Builder),
            Some(if hand.is_some() { Pane::Hand } else { Pane::Script }),
            Some(Pane::Why),
            (!self.is_building).then_some(Pane::Decode),
            Some(Pane::Points),
            map.as_ref().map(|_| Pane::Map),
        ];
        html! {
            <Room name="workbench" panes={Vec::from_iter(panes.into_iter().flatten())} dividers={DIVIDERS}
                urgent={has_failed.then_some(Pane::Points)}>
                <Heading card={props.card.clone()} opened={opened.clone()}
                    can_capture={self.frame().is_some()} {on_action}>
                    {self.tools(context)}
                </Heading>
                <div class="controls">
                    {self.transport()}
                    {self.stopper(context)}
                    if let Some(opened) = opened.filter(|_| !props.is_secret) {
                        <Cast {opened} options={self.options.clone()} {on_action}
                            variant={self.run.as_ref().map_or(0, |(_, frame)| frame.variant)} />
                    }
                </div>
                <>{hand.unwrap_or_default()}</>
                if let Some(original) = &self.original {
                    <Script {original} edited={&props.edited} engine={props.engine.clone()}
                        can_reset={!is_own(&props.card.id)} rewrites={props.rewrites} is_building={self.is_building}
                        problems={self.problems.clone()} {warnings} {progress} {on_action} />
                }
                {self.ladder(context)}
                {self.decode_or_builder(context, detail.clone())}
                <div class="side">
                    if let Some(map) = map {
                        <MapPanel {map} chosen={self.only_point()} on_point={on_action.reform(Action::ChoosePoint)} />
                        <Divider of="side" edge={Edge::Top} label="Height of the map" />
                    }
                    <div class="points" tabindex="0" role="group" aria-label="Verdict and points">
                        {self.points(context)}
                    </div>
                    <Divider of="side" edge={Edge::Bottom} label="Height of the reasons" />
                    <WhyPanel {detail} />
                </div>
            </Room>
        }
    }
}

impl Workbench {
    fn transport(&self) -> Html {
        html! {
            <>
                if let Some(refusal) = &self.refusal {
                    {alert(refusal)}
                }
                <Transport frame={self.frame().cloned()} has_errors={!self.problems.is_empty()} speed={self.speed}
                    is_playing={self.playing.is_some()} is_stopped={self.refusal.is_some()} is_held={self.is_held()}
                    on_action={&self.on_action} />
            </>
        }
    }

    fn ladder(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let lines = self.run.as_ref().map(|(opened, frame)| opened.lines_in(frame.variant));
        let is_stale = !self.problems.is_empty();
        let is_network = self.frame().is_some_and(|frame| frame.map.is_some());
        let measuring = measurements_switch(self.is_measuring, self.on_action.reform(|_| Action::ToggleMeasurements));
        if is_network && self.is_measuring {
            return html! {
                <MeasurementsPanel class="ladder" engine={props.engine.clone()} revision={self.revision}
                    name={props.file_name()} aside={measuring} />
            };
        }
        let aside = html! {
            <>
                <span class="line-rate">{lines.unwrap_or_default()}</span>
                {self.lone_take_over(context)}
                if is_network {
                    {lower_switch(self.shown.lower, self.on_action.reform(|_| Action::ToggleLower))}
                    {measuring}
                }
                if let Some((opened, frame)) = self.run.as_ref().filter(|_| self.problems.is_empty()) {
                    <Export engine={props.engine.clone()} points={opened.columns_in(frame.variant)}
                        rows={frame.rows} selected={self.selected} name={props.file_name()} />
                }
            </>
        };
        html! {
            <Panel title="Ladder" class={classes!("ladder", is_stale.then_some("stale"))} {aside}>
                if let Some((opened, frame)) = &self.run {
                    <Ladder engine={props.engine.clone()} points={opened.columns_in(frame.variant)}
                        rows={frame.rows} revision={self.revision} selected={self.selected}
                        timed={self.only_point().filter(|_| is_crowded(opened.points_in(frame.variant)))}
                        on_select={self.on_action.reform(Action::SelectRow)} on_stroke={self.on_stroke(context)}
                        {is_stale}
                        on_preamble={self.on_action.reform(Action::TogglePreamble)} />
                    {self.strip(context)}
                } else if is_stale {
                    {empty("The ladder comes when the errors are mended.")}
                }
            </Panel>
        }
    }

    /// The point whose panel shows, where there are too many for all to. At first it is one under test.
    fn only_point(&self) -> Option<AttrValue> {
        let (opened, frame) = self.run.as_ref()?;
        let points = Some(opened.points_in(frame.variant)).filter(|points| points.len() > MOST_PANELS)?;
        let best = points.iter().min_by_key(|it| (self.point.as_deref() != Some(&it.name), it.is_scripted(), &it.name));
        best.map(|point| point.name.clone().into())
    }

    fn points(&self, context: &Context<Self>) -> Html {
        let is_secret = context.props().is_secret;
        let Some((opened, frame)) = &self.run else { return Html::default() };
        let mut points: Vec<_> = opened.points_in(frame.variant).iter().zip(&frame.panels).collect();
        // A point that only follows the script has least to show.
        points.sort_by_key(|(point, panel)| (panel.machines.is_empty(), &point.name));
        let (only, names) = (self.only_point(), Vec::from_iter(points.iter().map(|(point, _)| point.name.clone())));
        points.retain(|(point, _)| only.as_ref().is_none_or(|only| *only == point.name));
        html! {
            <>
                if let Some(outcome) = clocked_outcome(frame).filter(|_| self.problems.is_empty()) {
                    <OutcomePanel {outcome} on_action={&self.on_action} />
                }
                if !frame.circuit_groups.is_empty() {
                    <CircuitsPanel groups={frame.circuit_groups.clone()} />
                }
                if only.is_some() {
                    <PointTabs {names} chosen={only} on_choose={self.on_action.reform(Action::ChoosePoint)} />
                }
                for (point, panel) in points {
                    <PointPanel key={point.name.clone()} name={point.name.clone()}
                        role={point.role.clone()} panel={panel.clone()}>
                        {self.diagrams(context, &point.name)}
                        if !is_secret {
                            <Settings point={point.clone()} options={self.options.clone()}
                                on_action={&self.on_action} />
                        }
                    </PointPanel>
                }
            </>
        }
    }
}

/// The outcome with the time on the clock. Its own total counts the preambles, which no other panel does.
fn clocked_outcome(frame: &Frame) -> Option<Outcome> {
    frame.outcome.clone().map(|outcome| Outcome { virtual_seconds: frame.seconds, ..outcome })
}

/// Whether so many points run timers that the ladder draws only those of the one whose panel shows.
fn is_crowded(points: &[ss7lab_view::Point]) -> bool {
    points.iter().filter(|point| !point.is_scripted()).count() > MOST_PANELS
}

/// Unfolds the layers beneath the one under test.
pub(crate) fn lower_switch(is_on: bool, on_change: Callback<Event>) -> Html {
    switch("Lower layers", "Show every signal unit, and each test message by itself", is_on, on_change)
}
