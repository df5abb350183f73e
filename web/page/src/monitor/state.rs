//! The open capture, and what changes it.

use std::rc::Rc;

use gloo_events::EventListener;
use ss7lab_view::{
    Detail, MessageLine, MonitorRequest, MonitorResponse, Overview, ReadAs, Request, Response, Selection,
};
use web_sys::File;
use yew::prelude::*;

use super::load::Load;
use crate::engine::Engine;
use crate::mine::add_and_open;
use crate::workspace::Workspace;

#[derive(PartialEq, Properties)]
pub(crate) struct MonitorProps {
    /// The monitor stays alive behind other pages, so that its capture is there to come back to.
    pub is_shown: bool,
    pub workspace: UseReducerDispatcher<Workspace>,
}

/// Each capture has a worker of its own, so one that fails or is cancelled leaves the last one open.
pub(crate) struct Open {
    pub engine: Engine,
    pub file: File,
    pub read_as: ReadAs,
    pub overview: Overview,
    pub selection: Option<Rc<Selection>>,
    /// The filter that the selection is of.
    pub filter: String,
}

#[derive(Default)]
pub(crate) struct Monitor {
    pub open: Option<Open>,
    pub load: Option<Load>,
    /// What is being done, and how much of it.
    pub progress: Option<(String, f64)>,
    pub refusal: Option<String>,
    /// What is in the filter's field, and in that for hex.
    pub typed: String,
    pub hex: String,
    pub is_pasting: bool,
    pub is_list: bool,
    pub selected: Option<usize>,
    pub explained: Option<(MessageLine, Rc<Detail>)>,
    pub revision: u32,
    /// Counts the searches, so that one which is replaced or cancelled stops.
    search: u32,
    pub listeners: Vec<EventListener>,
}

pub(crate) enum Message {
    Open(File, ReadAs),
    /// Reads the open file again under another point code standard.
    PointCodes(String),
    Progress(String, f64),
    Loaded(Result<Overview, String>),
    Cancel,
    Pasting(bool),
    Hex(String),
    Type(String),
    Filter(String),
    /// Adds a test to the filter.
    Narrow(String),
    Searched(u32, String, Response),
    Select(usize),
    Explained(usize, Response, Response),
    List(bool),
    MakeCard,
    Card(Response),
}

impl Monitor {
    /// A capture that is open stays so while another is being read.
    pub(crate) fn handle(&mut self, context: &Context<Self>, message: Message) {
        match message {
            Message::Open(file, read_as) => {
                (self.refusal, self.is_pasting) = (None, false);
                self.search += 1;
                self.progress = Some(("Reading the file".into(), 0.0));
                self.load = Some(Load::start(file, read_as, context.link().clone()));
            }
            Message::PointCodes(name) => {
                let Some(Open { file, read_as, .. }) = &self.open else { return };
                self.handle(
                    context,
                    Message::Open(file.clone(), ReadAs { point_codes: Some(name), ..read_as.clone() }),
                );
            }
            Message::Progress(doing, fraction) => self.progress = self.load.as_ref().map(|_| (doing, fraction)),
            Message::Loaded(outcome) => self.loaded(context, outcome),
            Message::Cancel => (self.load, self.progress, self.search) = (None, None, self.search + 1),
            Message::Pasting(is_so) => self.is_pasting = is_so,
            Message::Hex(text) => self.hex = text,
            Message::Type(text) => self.typed = text,
            Message::Filter(text) => {
                (self.typed, self.refusal, self.search) = (text.clone(), None, self.search + 1);
                self.go_on(context, MonitorRequest::Filter { text: text.clone(), keep: self.selected }, text);
            }
            Message::Narrow(test) => {
                let text = match self.open.as_ref().map_or("", |open| open.filter.trim()) {
                    "" => test,
                    before if before.to_lowercase().contains(" or ") || before.contains("||") => {
                        format!("({before}) {test}")
                    }
                    before => format!("{before} {test}"),
                };
                self.handle(context, Message::Filter(text));
            }
            Message::Searched(search, text, response) => self.searched(context, search, text, response),
            Message::Select(row) => self.select(context, row),
            Message::Explained(
                row,
                Response::Monitor(MonitorResponse::Lines { lines, .. }),
                Response::Detail(detail),
            ) => {
                if self.selected == Some(row) {
                    self.explained = lines.into_iter().next().map(|line| (line, detail.into()));
                }
            }
            Message::List(is_so) => self.is_list = is_so,
            Message::MakeCard => {
                let Some(open) = &self.open else { return };
                let title = format!("From {}", open.file.name());
                let response = open.engine.ask(Request::Monitor(MonitorRequest::Card { title }));
                context.link().send_future(async { Message::Card(response.await) });
            }
            Message::Card(Response::Monitor(MonitorResponse::Card(text))) => {
                self.refusal = None;
                add_and_open(&context.props().workspace, text);
            }
            Message::Card(response) | Message::Explained(_, response, _) => self.refusal = Some(refusal(response)),
        }
    }

    fn loaded(&mut self, context: &Context<Self>, outcome: Result<Overview, String>) {
        let Some(load) = self.load.take() else { return };
        self.progress = None;
        match outcome {
            Ok(overview) => {
                let is_same_file = self.open.as_ref().is_some_and(|open| open.file == load.file);
                let (engine, file, read_as) = ((*load.engine).clone(), load.file.clone(), load.read_as.clone());
                self.open = Some(Open { engine, file, read_as, overview, selection: None, filter: String::new() });
                (self.selected, self.explained) = (None, None);
                self.handle(context, Message::Filter(if is_same_file { self.typed.clone() } else { String::new() }));
            }
            Err(refusal) => {
                self.is_pasting = load.file.name() == super::input::PASTED;
                self.refusal = Some(format!("{}: {refusal}", load.file.name()));
            }
        }
    }

    fn go_on(&self, context: &Context<Self>, request: MonitorRequest, text: String) {
        let Some(open) = &self.open else { return };
        let (response, search) = (open.engine.ask(Request::Monitor(request)), self.search);
        context.link().send_future(async move { Message::Searched(search, text, response.await) });
    }

    fn searched(&mut self, context: &Context<Self>, search: u32, text: String, response: Response) {
        match (response, &mut self.open) {
            // A search that ended as it was cancelled has changed the engine's rows all the same.
            (Response::Monitor(MonitorResponse::Selected(selection)), Some(open)) => {
                let row = (selection.rows > 0).then(|| selection.focus.unwrap_or(0));
                (open.selection, open.filter) = (Some(Rc::new(selection)), text);
                (self.selected, self.explained, self.revision) = (None, None, self.revision + 1);
                self.progress.take_if(|_| search == self.search);
                row.into_iter().for_each(|row| self.select(context, row));
            }
            _ if search != self.search => {}
            (Response::Monitor(MonitorResponse::Progress { doing, fraction }), _) => {
                self.progress = Some((doing, fraction));
                self.go_on(context, MonitorRequest::Continue, text);
            }
            (response, _) => (self.progress, self.refusal) = (None, Some(refusal(response))),
        }
    }

    fn select(&mut self, context: &Context<Self>, row: usize) {
        let Some(Open { engine, .. }) = &self.open else { return };
        self.selected = Some(row);
        let line = engine.ask(Request::Monitor(MonitorRequest::Lines { first: row, count: 1 }));
        let detail = engine.ask(Request::Detail { row });
        context.link().send_future(async move { Message::Explained(row, line.await, detail.await) });
    }
}

/// The sentence for a response that was not the one expected. Anything but a refusal is taken for a worker that has
/// died.
pub(crate) fn refusal(response: Response) -> String {
    match response {
        Response::Refused(sentence) if sentence != crate::engine::STOPPED => sentence,
        _ => "The engine has stopped, perhaps for lack of memory. Open the file again, or a smaller part of it.".into(),
    }
}
