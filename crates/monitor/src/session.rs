//! The monitor as the page sees it: one capture, and the part of it that is shown.

use ss7lab_view::{MonitorRequest, MonitorResponse, RowWindow, Why};

use crate::capture::{Capture, Shown};
use crate::filter::Filter;
use crate::load::{self, Loader};
use crate::selection::{self, Rows, Search};

/// The messages that a filter goes through between two requests.
const STEP: usize = 10_000;

/// Long work is done in steps: a request that is answered with progress is followed by `Continue`.
#[derive(Default)]
pub struct Session {
    file: Vec<u8>,
    loader: Option<Loader>,
    capture: Capture,
    search: Option<Search>,
    rows: Rows,
}

impl Session {
    /// A refusal is a sentence for the user.
    pub fn handle(&mut self, request: MonitorRequest) -> Result<MonitorResponse, String> {
        let reading = MonitorResponse::Progress { doing: "Reading the file".into(), fraction: 0.0 };
        match request {
            MonitorRequest::Expect { bytes } => {
                load::check_size(bytes as u64).map_err(|error| error.to_string())?;
                self.file = Vec::new();
                self.file
                    .try_reserve_exact(bytes as usize)
                    .map_err(|_| "The browser has too little memory for this file.")?;
                Ok(reading)
            }
            MonitorRequest::Feed(part) => {
                load::check_size((self.file.len() + part.len()) as u64).map_err(|error| error.to_string())?;
                self.file.extend(part);
                Ok(reading)
            }
            MonitorRequest::Open(read_as) => {
                self.loader =
                    Some(Loader::new(std::mem::take(&mut self.file), &read_as).map_err(|error| error.to_string())?);
                self.go_on()
            }
            MonitorRequest::Filter { text, keep } => {
                let (filter, keep) = (Filter::parse(&text, &self.capture)?, keep.and_then(|row| self.rows.index(row)));
                self.search = Some(Search::new(&self.capture, filter, keep));
                self.go_on()
            }
            MonitorRequest::Continue => self.go_on(),
            MonitorRequest::Lines { first, count } => {
                let lines = self.rows.from(&self.capture, first).take(count).map(selection::line).collect();
                Ok(MonitorResponse::Lines { first, lines })
            }
            MonitorRequest::Card { title } => {
                crate::card::write(&title, self.rows.from(&self.capture, 0)).map(MonitorResponse::Card)
            }
        }
    }

    fn go_on(&mut self) -> Result<MonitorResponse, String> {
        if let Some(mut loader) = self.loader.take() {
            if let Some(capture) = loader.step().map_err(|error| error.to_string())? {
                *self = Self { capture, ..Self::default() };
                return Ok(MonitorResponse::Opened(self.capture.overview()));
            }
            let (doing, fraction) = self.loader.insert(loader).progress();
            return Ok(MonitorResponse::Progress { doing: doing.into(), fraction });
        }
        let mut search = self.search.take().ok_or("There is nothing to go on with.")?;
        if !search.step(&self.capture, STEP) {
            let fraction = self.search.insert(search).done as f64 / self.capture.entries.len() as f64;
            return Ok(MonitorResponse::Progress { doing: "Searching".into(), fraction });
        }
        let (rows, selection) = search.finish(&self.capture);
        self.rows = rows;
        Ok(MonitorResponse::Selected(selection))
    }

    /// Up to `count` rows of the ladder, of those that the last filter let through.
    pub fn rows(&self, first: usize, count: usize) -> RowWindow {
        let rows = self.rows.from(&self.capture, first).take(count).map(|row| self.rows.ladder_row(row)).collect();
        RowWindow { first, rows, bars: vec![] }
    }

    /// A row's message, and what the findings say of it.
    pub fn message(&self, row: usize) -> Option<(Shown<'_>, Vec<Why>)> {
        let shown = self.capture.at(self.rows.index(row)?);
        let why = shown.entry.marks.iter().map(|mark| Why { sentence: mark.remark().into(), clause: String::new() });
        Some((shown, why.collect()))
    }
}
