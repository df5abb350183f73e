//! The sandbox: a live network with no script.

mod commands;
mod controls;
mod history;
mod keeping;
mod planner;
mod saving;
mod session;

use std::rc::Rc;

use ss7lab_view::{Live, Order, Plan, Point, Stage};
use yew::prelude::*;

use crate::circuits::CircuitsPanel;
use crate::decode::DecodePanel;
use crate::format;
use crate::ladder::{Export, Ladder};
use crate::map::MapPanel;
use crate::measurements::{MeasurementsPanel, measurements_switch};
use crate::widgets::{Panel, alert, empty};
use crate::workbench::{PointPanel, PointTabs, WhyPanel, lower_switch};
use commands::{CommandForm, LinkBar};
use history::History;
use planner::Planner;
use saving::Saving;
pub(crate) use session::Sandbox;
use session::{Action, Message, SandboxProps};

impl Component for Sandbox {
    type Message = Message;
    type Properties = SandboxProps;

    fn create(context: &Context<Self>) -> Self {
        Self::start(context)
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        self.handle(context, message)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let Some((stage, live)) = &self.run else {
            return empty(self.refusal.as_deref().unwrap_or("Starting the network…"));
        };
        let on_action = &self.on_action;
        let link = live.map.iter().flat_map(|map| &map.links).find(|link| self.link.as_deref() == Some(&link.name));
        let ends = link.map(|link| link.ends.each_ref().map(|end| stage.points[end.point].name.clone()));
        html! {
            <div class="sandbox">
                {self.heading(stage)}
                {self.transport(live)}
                <div class="hands">
                    if !live.circuit_groups.is_empty() {
                        <CircuitsPanel groups={live.circuit_groups.clone()}
                            on_command={on_action.reform(|line| Action::Order(Order::Do(line)))} />
                    }
                    if let Some(map) = live.map.clone() {
                        <MapPanel {map} chosen={self.link.clone()} on_point={on_action.reform(Action::ChoosePoint)}
                            on_link={on_action.reform(Action::ChooseLink)}>
                            <LinkBar {stage} link={self.link.clone().zip(ends)} {on_action} />
                        </MapPanel>
                    }
                    <Panel title="Actions" class="actions">
                        <CommandForm {stage} {on_action} />
                        if let Some(refusal) = &self.refusal {
                            {alert(refusal)}
                        }
                        <History actions={live.actions.clone()} {on_action} />
                    </Panel>
                </div>
                {self.ladder(context, stage, live)}
                <DecodePanel detail={self.detail.clone()} />
                <div class="side">
                    <div class="points" tabindex="0" role="group" aria-label="Points">{self.points(stage, live)}</div>
                    <WhyPanel detail={self.detail.clone()} />
                </div>
                if let Some(kit) = self.kit.as_ref().filter(|_| self.is_editing) {
                    <Planner {kit} plan={self.draft(stage)} misplanned={self.misplanned.clone()}
                        trouble={self.trouble} {on_action} />
                }
                if let Some(saved) = self.saved.clone() {
                    <Saving {saved} workspace={context.props().workspace.clone()}
                        on_close={on_action.reform(|()| Action::CloseSaved)} />
                }
            </div>
        }
    }
}

impl Sandbox {
    /// What the editor shows: the user's own network, or else the configuration that is running.
    fn draft(&self, stage: &Stage) -> Plan {
        let mut configurations = self.kit.iter().flat_map(|kit| &kit.configurations);
        let running = configurations.find(|plan| plan.configuration == stage.plan.configuration);
        Plan { level: stage.plan.level.clone(), ..self.stored.own.as_ref().or(running).unwrap_or(&stage.plan).clone() }
    }

    fn ladder(&self, context: &Context<Self>, stage: &Rc<Stage>, live: &Live) -> Html {
        let measuring = measurements_switch(self.is_measuring, self.on_action.reform(|_| Action::ToggleMeasurements));
        if self.is_measuring {
            return html! {
                <MeasurementsPanel class="ladder" engine={context.props().engine.clone()} revision={self.revision}
                    name="sandbox" aside={measuring}
                    on_command={self.on_action.reform(|line| Action::Order(Order::Do(line)))} />
            };
        }
        let lower = live.lower;
        let lower = lower_switch(lower, self.on_action.reform(move |_| Action::Order(Order::Lower(!lower))));
        let timed = self.shown_point(stage);
        // A point with settings is given room for timers.
        let column = |point: &Point| Point {
            name: point.name.clone(),
            role: String::new(),
            settings: if timed == point.name { point.settings.clone() } else { Vec::new() },
        };
        let points: Vec<_> = stage.points.iter().map(column).collect();
        let aside = html! {
            <>
                {lower}{measuring}
                <Export engine={context.props().engine.clone()} points={points.clone()} rows={live.rows}
                    selected={self.selected} name="sandbox" />
            </>
        };
        html! {
            <Panel title="Ladder" class="ladder" {aside}>
                if let Some(seconds) = live.dropped_before {
                    <p class="dropped">
                        {format!(
                            "Events before {} have been dropped to save memory. Go back to see them again.",
                            format::time(seconds)
                        )}
                    </p>
                }
                if live.rows == 0 && !live.circuit_groups.is_empty() {
                    {empty("The network is up. Press Call at a telephone: the messages of the call appear here.")}
                } else if live.rows == 0 {
                    {empty("The network is up, and nothing has happened yet. Start traffic, then select \
                        a link on the map and break it: the messages that move its traffic appear here.")}
                } else {
                    <Ladder engine={context.props().engine.clone()} {points} rows={live.rows} revision={self.revision}
                        selected={self.selected} is_live={self.playing.is_some()} {timed}
                        on_select={self.on_action.reform(Action::SelectRow)} on_preamble={Callback::noop()} />
                }
            </Panel>
        }
    }

    /// The point whose panel and timers show.
    fn shown_point(&self, stage: &Stage) -> AttrValue {
        let first = || stage.points.iter().map(|point| point.name.clone()).min().unwrap_or_default().into();
        self.point.clone().unwrap_or_else(first)
    }

    fn points(&self, stage: &Stage, live: &Live) -> Html {
        let mut points: Vec<_> = stage.points.iter().zip(&live.panels).collect();
        points.sort_by_key(|(point, _)| &point.name);
        let shown = self.shown_point(stage);
        let Some(&(point, panel)) = points.iter().find(|(point, _)| shown == point.name) else {
            return Html::default();
        };
        let names: Vec<_> = points.iter().map(|(point, _)| point.name.clone()).collect();
        html! {
            <>
                <PointTabs {names} chosen={shown}
                    on_choose={self.on_action.reform(Action::ChoosePoint)} />
                <PointPanel name={point.name.clone()} role="" panel={panel.clone()} />
            </>
        }
    }
}
