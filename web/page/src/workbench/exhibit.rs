//! The workbench inside a lesson or a case: a run to look at, with no script and no settings.

use std::rc::Rc;

use ss7lab_view::school::HAND;
use ss7lab_view::{Move, Options, Request, Response, Verdict};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::outcome::OutcomePanel;
use super::point::{PointPanel, PointTabs};
use super::session::Message;
use super::why::WhyPanel;
use super::{Action, Workbench, clocked_outcome};
use crate::circuits::CircuitsPanel;
use crate::layout::{Divider, Edge, Pane, Room};
use crate::map::MapPanel;

const DIVIDERS: &[(Edge, &str)] = &[(Edge::Right, "Width of the points"), (Edge::Bottom, "Height of Decode")];

/// How a lesson or a case wants its run shown, and where to tell what the learner has seen.
#[derive(PartialEq)]
pub(crate) struct Exhibit {
    pub options: Options,
    /// It opens with the whole run on show.
    pub is_at_end: bool,
    pub on_seen: Callback<Seen>,
}

/// What the page round an exhibit is told.
pub(crate) enum Seen {
    Ended(Verdict),
    /// The user has selected a row, which belongs to this line.
    Selected(Option<u32>),
}

impl Workbench {
    /// Looks at each message before the workbench handles it.
    pub(super) fn serve_exhibit(&mut self, context: &Context<Self>, message: &Message) {
        let Some(exhibit) = context.props().exhibit.as_ref().filter(|_| !self.is_free()) else { return };
        let on_seen = exhibit.on_seen.clone();
        match message {
            Message::Engine(Response::Text(_)) => self.options = Rc::new(exhibit.options.clone()),
            Message::Engine(Response::Opened(..)) if exhibit.is_at_end => {
                context.link().send_message(Message::User(Action::Move(Move::To(usize::MAX))));
            }
            Message::Engine(Response::Frame(frame)) => {
                frame.outcome.iter().for_each(|outcome| on_seen.emit(Seen::Ended(outcome.verdict)));
            }
            Message::User(Action::SelectRow(row)) => {
                let response = context.props().engine.ask(Request::Rows { first: *row, count: 1 });
                spawn_local(async move {
                    if let Response::Rows(window) = response.await {
                        on_seen.emit(Seen::Selected(window.rows.first().and_then(|row| row.line)));
                    }
                });
            }
            _ => {}
        }
    }

    /// The whole view, in place of the usual one.
    pub(super) fn exhibit(&self, context: &Context<Self>) -> Html {
        let on_action = &self.on_action;
        let detail = self.explained.as_ref().map(|explained| explained.detail.clone());
        let failure = self.frame().and_then(|frame| clocked_outcome(frame)).filter(|it| it.verdict != Verdict::Pass);
        let hand = self.hand_panel(context);
        let map = self.frame().and_then(|frame| frame.map.clone()).filter(|it| it.links.len() > 1).map(|map| {
            html! { <MapPanel {map} chosen={self.only_point()} on_point={on_action.reform(Action::ChoosePoint)} /> }
        });
        // The map gives its place at the top to a move by hand, and then scrolls with the points.
        let (top_map, lower_map) = if hand.is_some() { (None, map) } else { (map, None) };
        let panes = hand.iter().map(|_| Pane::Hand).chain([Pane::Why, Pane::Decode, Pane::Points]);
        let panes = panes.chain(top_map.iter().map(|_| Pane::Map));
        html! {
            <Room name="exhibit" panes={Vec::from_iter(panes)} dividers={DIVIDERS}>
                <div class="controls">{self.transport()}</div>
                {self.ladder(context)}
                {self.decode_or_builder(context, detail.clone())}
                <div class="side">
                    <>{hand.unwrap_or_default()}</>
                    if let Some(map) = top_map {
                        {map}
                        <Divider of="side" edge={Edge::Top} label="Height of the map" />
                    }
                    <div class="points" tabindex="0" role="group" aria-label="Verdict and points">
                        if let Some(outcome) = failure {
                            <OutcomePanel {outcome} {on_action} />
                        }
                        <>{lower_map.unwrap_or_default()}</>
                        if let Some(frame) = self.frame().filter(|frame| !frame.circuit_groups.is_empty()) {
                            <CircuitsPanel groups={frame.circuit_groups.clone()} />
                        }
                        {self.exhibited_point(context).unwrap_or_default()}
                    </div>
                    <Divider of="side" edge={Edge::Bottom} label="Height of the reasons" />
                    <WhyPanel {detail} />
                </div>
            </Room>
        }
    }

    /// One point at a time. At first it is one that runs the procedures.
    fn exhibited_point(&self, context: &Context<Self>) -> Option<Html> {
        let (opened, frame) = self.run.as_ref()?;
        let mut points: Vec<_> = opened.points_in(frame.variant).iter().zip(&frame.panels).collect();
        points.sort_by_key(|(point, _)| &point.name);
        let names = Vec::from_iter(points.iter().map(|(point, _)| point.name.clone()));
        let (point, panel) = points
            .into_iter()
            .min_by_key(|(it, _)| (self.point.as_deref() != Some(&it.name), it.role != HAND, it.is_scripted()))?;
        Some(html! {
            <>
                <PointTabs {names} chosen={point.name.clone()} on_choose={self.on_action.reform(Action::ChoosePoint)} />
                <PointPanel name={point.name.clone()} role={point.role.clone()} panel={panel.clone()}>
                    {self.diagrams(context, &point.name)}
                </PointPanel>
            </>
        })
    }
}
