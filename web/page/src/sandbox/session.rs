//! The state of the sandbox page, and how it answers the user and the engine.

use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::Date;
use ss7lab_view::{Detail, Kit, Live, Misplanned, Move, Order, Plan, Request, Response, Saved, Stage};
use yew::prelude::*;

use crate::engine::Engine;
use crate::storage::{self, Trouble};
use crate::workbench::{self, keys};
use crate::workspace::{Networks, SANDBOX, Workspace};

const DIED: &str = "The engine has stopped, and this run is lost. Press Start afresh to run the network again.";
const FIRST_LEVEL: &str = "3";
/// Virtual seconds in a real one.
pub(crate) const SPEEDS: [(&str, f64); 4] =
    [("Slow motion", 0.02), ("Real time", 1.0), ("10 times", 10.0), ("100 times", 100.0)];
const BETWEEN_MOVES_MS: u32 = 70;
/// The most real time that one move makes up for, so that a slow machine still answers.
const LONGEST_MOVE: f64 = 0.3;

#[derive(PartialEq, Properties)]
pub(crate) struct SandboxProps {
    /// A worker of its own, in which the network outlives a visit to another page.
    pub engine: Engine,
    pub workspace: UseReducerDispatcher<Workspace>,
}

#[derive(Default)]
pub(crate) struct Sandbox {
    pub(super) kit: Option<Rc<Kit>>,
    pub(super) run: Option<(Rc<Stage>, Rc<Live>)>,
    pub(super) stored: Networks,
    /// The user's own network as this tab last read or wrote it. Any other in storage is another tab's work.
    pub(super) seen: Option<Plan>,
    pub(super) trouble: Option<Trouble>,
    pub(super) is_editing: bool,
    /// The measurements stand in place of the ladder.
    pub(super) is_measuring: bool,
    pub(super) misplanned: Option<Misplanned>,
    pub(super) saved: Option<Saved>,
    pub(super) refusal: Option<String>,
    pub(super) point: Option<AttrValue>,
    pub(super) link: Option<AttrValue>,
    pub(super) selected: Option<usize>,
    pub(super) detail: Option<Rc<Detail>>,
    /// An index into [`SPEEDS`].
    pub(super) speed: usize,
    /// While it runs: when the last move was asked for, in milliseconds.
    pub(super) playing: Option<f64>,
    pub(super) revision: u32,
    pub(super) on_action: Callback<Action>,
    /// The user has chosen the selected row, so a move that was under way must leave it selected.
    is_pinned: bool,
    /// The worker has died since the network was started, and a new one knows nothing of it.
    has_died: bool,
    next_move: Option<Timeout>,
    _keys: Option<EventListener>,
    _other_tabs: Option<EventListener>,
}

pub(crate) enum Action {
    /// An order that leaves it running or paused, as it was.
    Order(Order),
    /// An order that pauses it.
    Go(Order),
    RunOrPause,
    Pause,
    Speed(usize),
    Start(Plan),
    Level(String),
    Editing(bool),
    ToggleMeasurements,
    Edit(Plan),
    /// An edit that leaves nothing of the network that was there.
    Replace(Plan),
    ChoosePoint(String),
    ChooseLink(String),
    SelectRow(usize),
    Save,
    CloseSaved,
}

pub(crate) enum Message {
    User(Action),
    Resumed(Response),
    Engine(Response),
    Tick,
    Died,
    /// Another tab has stored a network.
    Elsewhere,
}

impl Sandbox {
    /// First asks whether the worker still has a network running, as it does on a return from another page.
    pub(super) fn start(context: &Context<Self>) -> Self {
        let resumed = context.props().engine.ask(Request::Sandbox(Order::Resume));
        context.link().send_future(async { Message::Resumed(resumed.await) });
        let on_action = context.link().callback(Message::User);
        let on_key = on_action.reform(|key| match key {
            workbench::Action::Move(Move::Step) => Action::Go(Order::Step),
            workbench::Action::Move(Move::Back) => Action::Go(Order::Back),
            workbench::Action::Move(_) => Action::Go(Order::To { seconds: 0.0 }),
            workbench::Action::Finish => Action::Go(Order::To { seconds: f64::MAX }),
            _ => Action::RunOrPause,
        });
        let (stored, link) = (storage::read::<Networks>(SANDBOX), context.link().clone());
        let trouble = stored.as_ref().err().copied();
        let Networks { started, own } = stored.ok().flatten().unwrap_or_default();
        Self {
            trouble,
            seen: own.clone(),
            stored: Networks { started: storage::recall_in_tab(SANDBOX).or(started), own },
            _other_tabs: Some(storage::watch(move |name| {
                if name == SANDBOX {
                    link.send_message(Message::Elsewhere);
                }
            })),
            speed: 1,
            _keys: Some(keys::listen(on_key)),
            on_action,
            ..Self::default()
        }
    }

    /// Returns whether the page must be drawn again.
    pub(super) fn handle(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::User(action) => self.act(context, action),
            Message::Resumed(Response::Stage(stage, live)) => self.enter(context, *stage, *live),
            Message::Resumed(_) => {
                let first = Plan { level: FIRST_LEVEL.into(), configuration: Some("A".into()), ..Plan::default() };
                ask(context, Order::Start(self.stored.started.clone().unwrap_or(first)));
            }
            Message::Engine(response) => self.receive(context, response),
            Message::Died => (self.has_died, self.refusal, self.playing) = (true, Some(DIED.into()), None),
            Message::Elsewhere => self.follow(),
            Message::Tick => {
                if let Some(last_move) = self.playing {
                    self.playing = Some(Date::now());
                    let elapsed = ((Date::now() - last_move) / 1000.0).clamp(0.0, LONGEST_MOVE);
                    ask(context, Order::Play { seconds: elapsed * SPEEDS[self.speed].1 });
                }
                return false;
            }
        }
        true
    }

    fn act(&mut self, context: &Context<Self>, action: Action) {
        (self.refusal, self.is_pinned) = (None, matches!(action, Action::SelectRow(_)));
        match action {
            Action::Order(order) => ask(context, order),
            Action::Go(order) => {
                self.playing = None;
                ask(context, order);
            }
            Action::RunOrPause => {
                self.playing = self.playing.xor(Some(Date::now()));
                self.play_on(context);
            }
            Action::Pause => self.playing = None,
            Action::Speed(speed) => self.speed = speed,
            Action::Start(plan) => ask(context, Order::Start(plan)),
            Action::Level(level) => {
                let plan = self.run.as_ref().map(|(stage, _)| stage.plan.clone()).unwrap_or_default();
                ask(context, Order::Start(Plan { level, ..plan }));
            }
            Action::Editing(is_editing) => (self.is_editing, self.misplanned, self.playing) = (is_editing, None, None),
            Action::ToggleMeasurements => self.is_measuring = !self.is_measuring,
            Action::Edit(plan) => {
                self.misplanned = None;
                self.keep_own(context, plan);
            }
            Action::Replace(plan) => {
                self.set_own_aside(context);
                self.act(context, Action::Edit(plan));
            }
            Action::ChoosePoint(name) => self.point = Some(name.into()),
            Action::ChooseLink(name) => self.link = Some(name.into()),
            Action::SelectRow(row) => {
                self.playing = None;
                self.select(context, Some(row));
            }
            Action::Save => self.act(context, Action::Go(Order::Save { id: "mine/1".into(), title: self.title() })),
            Action::CloseSaved => self.saved = None,
        }
    }

    fn receive(&mut self, context: &Context<Self>, response: Response) {
        match response {
            Response::Kit(kit) => self.kit = Some(Rc::new(kit)),
            Response::Stage(stage, live) => {
                self.keep_started(&stage.plan);
                (self.is_editing, self.link, self.point, self.playing) = (false, None, None, Some(Date::now()));
                self.enter(context, *stage, *live);
            }
            // What was stored no longer starts, so the page falls back on its first network.
            Response::Misplanned(fault) if self.run.is_none() && self.stored.started.take().is_some() => {
                self.refusal = Some(fault.sentence);
                context.link().send_message(Message::Resumed(Response::Refused(String::new())));
            }
            Response::Misplanned(fault) => (self.is_editing, self.misplanned, self.playing) = (true, Some(fault), None),
            Response::Live(live) => {
                if let Some((stage, _)) = self.run.clone() {
                    self.arrive(context, stage, *live);
                }
            }
            Response::Detail(detail) if self.selected.is_some() => self.detail = Some(Rc::from(detail)),
            Response::Routed(plan) => self.act(context, Action::Edit(plan)),
            Response::Saved(saved) => self.saved = Some(saved),
            Response::Refused(_) if self.has_died => (self.refusal, self.playing) = (Some(DIED.into()), None),
            Response::Refused(why) => (self.refusal, self.playing) = (Some(why), None),
            _ => {}
        }
    }

    fn enter(&mut self, context: &Context<Self>, stage: Stage, live: Live) {
        ask(context, Order::Kit { level: stage.plan.level.clone() });
        context.props().engine.on_death(context.link().callback(|()| Message::Died));
        (self.run, self.has_died) = (None, false);
        self.arrive(context, Rc::new(stage), live);
    }

    fn arrive(&mut self, context: &Context<Self>, stage: Rc<Stage>, live: Live) {
        let shape = |live: &Live| (live.rows, live.lower, live.dropped_before);
        let has_changed = self.run.as_ref().is_none_or(|(_, before)| shape(before) != shape(&live));
        if !self.is_pinned && (self.playing.is_none() || has_changed) {
            self.select(context, live.rows.checked_sub(1));
        }
        self.revision = self.revision.wrapping_add(1);
        self.run = Some((stage, Rc::new(live)));
        self.play_on(context);
    }

    fn play_on(&mut self, context: &Context<Self>) {
        let link = context.link().clone();
        self.next_move = self.playing.map(|_| Timeout::new(BETWEEN_MOVES_MS, move || link.send_message(Message::Tick)));
    }

    fn select(&mut self, context: &Context<Self>, row: Option<usize>) {
        self.selected = row;
        match row {
            Some(row) => send(context, Request::Detail { row }),
            None => self.detail = None,
        }
    }

    /// For a saved card: the user's last action says most about it.
    fn title(&self) -> String {
        let last = self.run.as_ref().and_then(|(_, live)| live.actions.iter().rfind(|deed| !deed.is_ahead));
        last.map_or("Sandbox".into(), |deed| format!("Sandbox: {}", deed.line))
    }
}

fn ask(context: &Context<Sandbox>, order: Order) {
    send(context, Request::Sandbox(order));
}

fn send(context: &Context<Sandbox>, request: Request) {
    let response = context.props().engine.ask(request);
    context.link().send_future(async { Message::Engine(response.await) });
}
