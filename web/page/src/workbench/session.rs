//! The state of the open card, and how it answers the user and the engine.

mod passed;

use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::Date;
use ss7lab_view::{Detail, Diagnostic, Frame, Item, Listed, Move, Opened, Options, Request, Response, Shown, Verdict};
use yew::prelude::*;

use super::crafting::Crafting;
use super::keeping::without_answer;
use super::watch::{Sign, Watch};
use super::{Action, Speed, keys};
use crate::browser::download;
use crate::engine::{CANCELLED, Engine};
use crate::mine::file_name;
use crate::workspace::{Change, Workspace, is_own};

/// How long typing must rest before the card runs again.
const TYPING_REST_MS: u32 = 250;

#[derive(PartialEq, Properties)]
pub(crate) struct WorkbenchProps {
    pub card: Listed,
    /// Makes it a part of a lesson or a case.
    #[prop_or_default]
    pub exhibit: Option<super::Exhibit>,
    /// Start running in slow motion as soon as the card is open.
    pub play: bool,
    pub engine: Engine,
    pub workspace: UseReducerDispatcher<Workspace>,
    /// The user's text, if it is not the library's.
    pub edited: Option<AttrValue>,
    /// See [`Workspace::rewrites`].
    pub rewrites: u32,
    pub speed: Speed,
    /// What a share link gives: the text to start from, the options and the step.
    #[prop_or_default]
    pub shared: Option<Rc<Item>>,
    /// Hides the defect, and the settings that would give it away.
    #[prop_or_default]
    pub is_secret: bool,
}

impl WorkbenchProps {
    /// What any file made from the card is called.
    pub(super) fn file_name(&self) -> String {
        file_name(&self.card.id, &self.card.title)
    }
}

#[derive(Default)]
pub(crate) struct Workbench {
    /// The library's text.
    pub(super) original: Option<AttrValue>,
    pub(super) options: Rc<Options>,
    /// The card as it last opened without error, and the position in its run.
    pub(super) run: Option<(Rc<Opened>, Rc<Frame>)>,
    pub(super) problems: Rc<Vec<Diagnostic>>,
    pub(super) refusal: Option<String>,
    pub(super) selected: Option<usize>,
    pub(super) explained: Option<Explained>,
    pub(super) shown: Shown,
    /// The measurements stand in place of the ladder.
    pub(super) is_measuring: bool,
    /// The point whose panel shows, in a network with too many to show them all.
    pub(super) point: Option<AttrValue>,
    pub(super) speed: Speed,
    pub(super) playing: Option<Playing>,
    /// Counts the changes to the ladder.
    pub(super) revision: u32,
    /// One callback for the workbench's life, so that panels redraw only when their data change.
    pub(super) on_action: Callback<Action>,
    pub(super) text: AttrValue,
    pub(super) is_building: bool,
    pub(super) crafting: Crafting,
    /// Where to go when the card next opens.
    pub(super) landing: Option<Move>,
    pub(super) watch: Watch,
    passed: passed::Passed,
    breakpoints: Vec<u32>,
    typing: Option<Timeout>,
    _keys: Option<EventListener>,
}

/// What the engine says about the selected row.
pub(crate) struct Explained {
    pub line: Option<u32>,
    pub detail: Rc<Detail>,
}

pub(crate) struct Playing {
    /// When the last move was asked for, in milliseconds.
    last_move: f64,
    _next_move: Option<Timeout>,
}

pub(crate) enum Message {
    User(Action),
    Engine(Response),
    Explained(usize, Option<Explained>),
    TypingRested,
    Tick,
    Watch(Sign),
}

impl Workbench {
    /// Begins by getting the text: from a share link, or else from the library. The card opens when that has come.
    pub(super) fn start(context: &Context<Self>) -> Self {
        let props = context.props();
        let given = |text: &str| context.link().send_message(Message::Engine(Response::Text(text.into())));
        match props.shared.as_deref() {
            Some(Item { text: Some(text), .. }) => given(text),
            Some(Item { id, .. }) => ask(context, Request::Text { id: id.clone() }),
            None if is_own(&props.card.id) => given(""),
            None => ask(context, Request::Text { id: props.card.id.clone() }),
        }
        let on_action = context.link().callback(Message::User);
        Self {
            _keys: Some(keys::listen(on_action.clone())),
            on_action,
            speed: if props.play { Speed::Slow } else { props.speed },
            playing: props.play.then(Playing::from_now),
            options: Rc::new(props.shared.as_ref().map(|item| item.options.clone()).unwrap_or_default()),
            landing: props.shared.as_ref().map(|item| Move::To(item.step)),
            ..Self::default()
        }
    }

    /// The position, unless errors keep the card from running.
    pub(super) fn frame(&self) -> Option<&Rc<Frame>> {
        self.run.as_ref().filter(|_| self.problems.is_empty()).map(|(_, frame)| frame)
    }

    /// An explanation that comes for a row which is no longer selected is dropped.
    pub(super) fn handle(&mut self, context: &Context<Self>, message: Message) {
        match message {
            Message::User(action) => self.act(context, action),
            Message::Engine(response) => self.receive(context, response),
            Message::Explained(row, explained) if self.selected == Some(row) => {
                self.explained = explained;
            }
            Message::Explained(..) => {}
            Message::TypingRested => self.open(context),
            Message::Tick => self.play_on(context),
            Message::Watch(sign) => self.heed(context, sign),
        }
    }

    fn act(&mut self, context: &Context<Self>, action: Action) {
        let props = context.props();
        self.watch.has_restarted = false;
        match action {
            Action::Move(to) => {
                self.playing = None;
                self.go(context, to);
            }
            Action::Finish => {
                let breakpoints = self.breakpoints.clone();
                self.act(context, Action::Move(Move::Finish { breakpoints }));
            }
            Action::RunOrPause if self.playing.is_some() => self.playing = None,
            Action::RunOrPause => {
                self.playing = Some(Playing::from_now());
                match self.frame() {
                    Some(frame) if frame.outcome.is_none() => self.play_on(context),
                    _ => self.go(context, Move::Restart),
                }
            }
            Action::Speed(speed) => {
                self.speed = speed;
                props.workspace.dispatch(Change::Speed(speed));
            }
            Action::Builder(is_open) => self.set_building(is_open),
            Action::Built(text, line) => self.put(context, text, Some(Move::Through(line))),
            Action::Craft(deed) => self.craft(context, deed),
            // The editor has caught up with the builder.
            Action::Edit(text) if text == self.text => {}
            Action::Edit(text) => {
                let is_kept = is_own(&props.card.id) || Some(&text) != self.original.as_ref();
                let edited = is_kept.then(|| text.clone());
                props.workspace.dispatch(Change::Edit(props.card.id.clone(), edited));
                self.text = text;
                self.playing = None;
                self.typing = Some(later(context, TYPING_REST_MS, Message::TypingRested));
            }
            Action::Options(options) => self.choose(context, options),
            Action::Reset => props.workspace.dispatch(Change::Reset(props.card.id.clone())),
            Action::Compare(reply) => reply.emit(self.failing(props)),
            Action::Breakpoints(lines) => self.breakpoints = lines,
            Action::SelectRow(row) => self.select(context, Some(row)),
            Action::SelectLine(line) => {
                let rows = self.frame().map_or(&[][..], |frame| &frame.row_of_line);
                if let Some(&(_, row)) = rows.iter().find(|(own, _)| *own == line) {
                    self.select(context, Some(row));
                }
            }
            Action::TogglePreamble(heading) => {
                self.shown.preamble = !self.shown.preamble;
                ask(context, Request::Show { shown: self.shown, heading: Some(heading) });
            }
            Action::ToggleLower => {
                self.shown.lower = !self.shown.lower;
                ask(context, Request::Show { shown: self.shown, heading: None });
            }
            Action::ToggleMeasurements => self.is_measuring = !self.is_measuring,
            Action::ChoosePoint(name) => self.point = Some(name.into()),
            Action::Capture => {
                self.catch_up(context);
                ask(context, Request::Capture);
            }
            Action::Report => {
                self.catch_up(context);
                ask(context, Request::Report { date: crate::browser::date() });
            }
        }
    }

    /// Takes any answer of the engine's, and asks for what must follow it.
    pub(super) fn receive(&mut self, context: &Context<Self>, response: Response) {
        let props = context.props();
        if matches!(response, Response::Opened(..) | Response::Errors(_)) {
            self.watch.finished();
        }
        match response {
            Response::Text(text) => {
                let text = AttrValue::from(if props.is_secret { without_answer(&text) } else { text });
                self.text = props.edited.clone().unwrap_or(text.clone());
                self.original = Some(text);
                self.passed.opened_with = self.text.clone();
                self.open(context);
                if self.playing.is_some() {
                    self.go(context, Move::Restart);
                }
            }
            Response::Opened(opened, frame) => {
                self.problems = Rc::default();
                self.refusal = None;
                self.shown = Shown::default();
                self.arrive(context, Rc::from(opened), *frame);
                if let Some(to) = self.landing.take() {
                    ask(context, Request::Move(to));
                }
            }
            Response::Frame(frame) => {
                if let Some((opened, _)) = self.run.clone().filter(|_| self.problems.is_empty()) {
                    self.arrive(context, opened, *frame);
                }
                if let Some(playing) = &mut self.playing {
                    playing._next_move = Some(later(context, self.speed.pause_ms(), Message::Tick));
                }
            }
            Response::Errors(problems) => {
                (self.problems, self.landing, self.refusal) = (Rc::new(problems), None, None);
                self.playing = None;
                self.select(context, None);
            }
            Response::Capture(file) if self.problems.is_empty() => {
                let saved = download(&props.file_name(), "pcapng", &file);
                self.refusal = saved.err().map(|_| "This browser would not save the capture.".into());
            }
            Response::Report(html) if self.problems.is_empty() => {
                let saved = download(&props.file_name(), "html", html.as_bytes());
                self.refusal = saved.err().map(|_| "This browser would not save the report.".into());
            }
            Response::Refused(why) if why != CANCELLED => {
                self.refusal = Some(why);
                self.playing = None;
            }
            _ => {}
        }
    }

    /// Has the engine check and run the text as it now stands, without waiting for the typing to rest.
    pub(super) fn open(&mut self, context: &Context<Self>) {
        self.typing = None;
        let (text, options) = (self.running_text().to_string(), (*self.options).clone());
        self.make_way(context);
        ask(context, Request::Open { text, options });
        context.props().engine.on_death(context.link().callback(|()| Message::Watch(Sign::Died)));
    }

    /// Makes sure that the engine has the text on the screen, even if it has had to start afresh.
    pub(super) fn catch_up(&mut self, context: &Context<Self>) {
        if self.typing.is_some() || self.refusal.is_some() {
            self.open(context);
        }
    }

    fn go(&mut self, context: &Context<Self>, to: Move) {
        self.catch_up(context);
        ask(context, Request::Move(to));
    }

    fn play_on(&mut self, context: &Context<Self>) {
        let Some(playing) = &mut self.playing else { return };
        let last_move = std::mem::replace(playing, Playing::from_now()).last_move;
        let (seconds, breakpoints) = ((Date::now() - last_move) / 1000.0, self.breakpoints.clone());
        let to = match self.speed {
            Speed::Instant => Move::Finish { breakpoints },
            Speed::RealTime => Move::Play { seconds: seconds.max(0.0), breakpoints },
            Speed::Slow | Speed::Steady | Speed::Fast => Move::Step,
        };
        self.go(context, to);
    }

    fn arrive(&mut self, context: &Context<Self>, opened: Rc<Opened>, mut frame: Frame) {
        let props = context.props();
        if let Some(outcome) = frame.outcome.as_ref().filter(|_| props.exhibit.is_none() && !self.is_free()) {
            let verdict = (!outcome.tested_nothing()).then_some(outcome.verdict);
            props.workspace.dispatch(Change::Verdict(props.card.id.clone(), verdict));
        }
        self.note_pass(&frame);
        let has_stepped = self.frame().is_some_and(|before| before.step < frame.step);
        let is_breakpoint = frame.next_line.is_some_and(|line| self.breakpoints.contains(&line));
        if frame.outcome.is_some() || frame.at_breakpoint || (has_stepped && is_breakpoint) {
            self.playing = None;
        }
        // Free play has no end, and nothing to pass.
        frame.outcome.take_if(|outcome| self.is_free() && outcome.verdict == Verdict::Pass);
        self.revision = self.revision.wrapping_add(1);
        self.select(context, frame.focus);
        self.run = Some((opened, Rc::new(frame)));
    }

    fn select(&mut self, context: &Context<Self>, row: Option<usize>) {
        self.selected = row;
        let Some(row) = row else { return self.explained = None };
        let engine = &context.props().engine;
        let rows = engine.ask(Request::Rows { first: row, count: 1 });
        let detail = engine.ask(Request::Detail { row });
        context.link().send_future(async move {
            let explained = match (rows.await, detail.await) {
                (Response::Rows(window), Response::Detail(detail)) => {
                    let line = window.rows.first().and_then(|row| row.line);
                    Some(Explained { line, detail: Rc::from(detail) })
                }
                _ => None,
            };
            Message::Explained(row, explained)
        });
    }
}

impl Playing {
    fn from_now() -> Self {
        Self { last_move: Date::now(), _next_move: None }
    }
}

fn ask(context: &Context<Workbench>, request: Request) {
    let response = context.props().engine.ask(request);
    context.link().send_future(async { Message::Engine(response.await) });
}

/// Dropping the result cancels the message.
pub(super) fn later(context: &Context<Workbench>, milliseconds: u32, message: Message) -> Timeout {
    let link = context.link().clone();
    Timeout::new(milliseconds, move || link.send_message(message))
}
