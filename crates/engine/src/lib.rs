//! The one engine behind the page and the command.
//!
//! A [`Session`] runs its card to the end at once and keeps the trace. Stepping then only moves a
//! position: the ladder shows the trace up to it, and a replay from the nearest snapshot gives the
//! state of the points there.
//!
//! ```
//! use ss7lab_engine::Session;
//! use ss7lab_view::{Move, Options, RowKind, Verdict};
//!
//! let normal_alignment = ss7lab_cards::find("q781/1.5").unwrap();
//! let mut session = Session::new(ss7lab_cards::compile(normal_alignment, &Options::default()).unwrap());
//! assert_eq!(session.frame().outcome, None);
//!
//! session.go(&Move::Finish { breakpoints: Vec::new() });
//! let frame = session.frame();
//! assert_eq!(frame.outcome.unwrap().verdict, Verdict::Pass);
//!
//! // Any row of the ladder can say why it happened.
//! let rows = session.rows(0, frame.rows).rows;
//! let sin = rows.iter().position(|row| matches!(&row.kind, RowKind::Arrow(it) if it.label == "SIN")).unwrap();
//! assert!(!session.detail(sin).why.is_empty());
//! ```
//!
//! The page reaches all this, the sandbox and the monitor through [`Engine::handle`], as plain data. The command
//! calls [`report`], [`pcapng`] and [`run_measured`] on runs of its own, and [`live`] runs cards on a real line.

mod builder;
mod capture;
mod compare;
mod craft;
mod defects;
mod describe;
mod ladder;
pub mod live;
mod measurements;
mod monitor;
mod profile;
mod replay;
pub mod report;
mod sandbox;
mod school;
mod session;

use ss7lab_script::run::Run;
use ss7lab_view::craft::Craft;
use ss7lab_view::{Frame, Order, Request, Response};

pub use capture::pcapng;
pub use describe::library;
pub use measurements::{CSV_HEADER, measurements_csv, run_measured};
use sandbox::Sandbox;
pub use session::Session;

/// All that the page's worker holds: an open card, a sandbox or a capture.
#[derive(Default)]
pub struct Engine {
    session: Option<Session>,
    /// The card that free play has set aside.
    parked: Option<Session>,
    sandbox: Option<Sandbox>,
    monitor: Option<ss7lab_monitor::Session>,
}

impl Engine {
    fn craft(&mut self, craft: Craft) -> Result<Response, String> {
        const NO_CARD: &str = "No card is open.";
        Ok(match craft {
            Craft::Picks { text, options, after, from, to } => {
                Response::Picks(craft::picks(text, options, after, &from, &to)?)
            }
            Craft::Change { text, options, change } => Response::Crafted(craft::change(text, options, change)?.into()),
            Craft::TakeOver { options, plays_try } => {
                let crafted = craft::take_over(self.session.as_ref().ok_or(NO_CARD)?, &options, plays_try)?;
                self.parked = self.session.take();
                Response::Crafted(crafted.into())
            }
            Craft::Return => {
                let session = self.session.insert(self.parked.take().ok_or(NO_CARD)?);
                session.show(Default::default());
                Response::Opened(Box::new(session.opened()), Box::new(session.frame()))
            }
        })
    }

    /// Gives exactly one response. A request that makes no sense at present is refused, and none panics.
    ///
    /// Once it has had a request for the monitor, an engine serves only that capture.
    pub fn handle(&mut self, request: Request) -> Response {
        match (request, &mut self.session) {
            (request @ Request::Monitor(_), _) => monitor::handle(self.monitor.get_or_insert_default(), request),
            (request, _) if self.monitor.is_some() => monitor::handle(self.monitor.get_or_insert_default(), request),
            (Request::Library, _) => Response::Library(library()),
            (Request::School(query), session) => school::answer(query, session.as_mut()),
            (Request::Text { id }, _) => match ss7lab_cards::find(&id) {
                Some(text) => Response::Text(text.into()),
                None => Response::Refused(format!("The library has no card {id}.")),
            },
            (Request::Complete { before }, _) => {
                Response::Completions(ss7lab_script::complete::complete(&before, &ss7lab_cards::Library))
            }
            (Request::Draft { text, options, answers }, _) => {
                Response::Draft(Box::new(builder::draft(&text, &options, &answers)))
            }
            (Request::Craft(craft), _) => self.craft(craft).unwrap_or_else(Response::Refused),
            (Request::Profile { text, edit }, _) => Response::Profile(Box::new(profile::form(&text, edit))),
            (Request::Keep(request), _) => ss7lab_keep::handle(request),
            (Request::Compare(failing), _) => {
                compare::compare(&failing).map_or_else(Response::Refused, |it| Response::Compared(Box::new(it)))
            }
            (Request::Judge { text, options }, _) => {
                ss7lab_cards::compile(&text, &options).map_or_else(Response::Errors, |card| {
                    let run = Run::of(&card);
                    Response::Judged { digest: run.digest(), outcome: run.outcome }
                })
            }
            (Request::Open { text, options }, _) => {
                ss7lab_cards::compile(&text, &options).map_or_else(Response::Errors, |card| {
                    self.sandbox = None;
                    let session = self.session.insert(Session::new(card));
                    Response::Opened(Box::new(session.opened()), Box::new(session.frame()))
                })
            }
            (Request::Hardware(_), _) => Response::Refused("This engine has no line to any hardware.".into()),
            (Request::Sandbox(Order::Kit { level }), _) => {
                sandbox::kit(&level).map_or_else(Response::Refused, Response::Kit)
            }
            (Request::Sandbox(Order::Route(plan)), _) => {
                sandbox::routed(plan).map_or_else(Response::Misplanned, Response::Routed)
            }
            (Request::Sandbox(Order::Start(plan)), _) => {
                Sandbox::start(plan).map_or_else(Response::Misplanned, |sandbox| {
                    self.session = None;
                    self.sandbox.insert(sandbox).stage()
                })
            }
            (request @ Request::Sandbox(_), _) | (request, None) => match (request, &mut self.sandbox) {
                (Request::Sandbox(order), Some(sandbox)) => sandbox.obey(order),
                (Request::Sandbox(_), None) => {
                    Response::Refused("No network is running. Choose one to start it.".into())
                }
                (Request::Rows { first, count }, Some(sandbox)) => Response::Rows(sandbox.rows(first, count)),
                (Request::Detail { row }, Some(sandbox)) => Response::Detail(Box::new(sandbox.detail(row))),
                (Request::Measurements(query), Some(sandbox)) => sandbox.measured().view(&query),
                (Request::MeasurementsCsv, Some(sandbox)) => sandbox.measured().export("sandbox"),
                _ => Response::Refused("No card is open.".into()),
            },
            (Request::Move(to), Some(session)) => {
                session.go(&to);
                Response::Frame(Box::new(session.frame()))
            }
            (Request::Show { shown, heading }, Some(session)) => {
                let (focus, frame) = (session.show_at(shown, heading), session.frame());
                Response::Frame(Box::new(Frame { focus: focus.or(frame.focus), ..frame }))
            }
            (Request::Rows { first, count }, Some(session)) => Response::Rows(session.rows(first, count)),
            (Request::Detail { row }, Some(session)) => Response::Detail(Box::new(session.detail(row))),
            (Request::Report { date }, Some(session)) => {
                let facts = [("Date".into(), date), ("Line".into(), report::VIRTUAL.into())];
                Response::Report(report::html(&facts, &[report::Sheet::new(session.card(), session.run())]))
            }
            (Request::Measurements(query), Some(session)) => session.measured().view(&query),
            (Request::MeasurementsCsv, Some(session)) => session.measured().export(&session.card().heading.id),
            (Request::Capture, Some(session)) => {
                pcapng([session.run()]).map_or_else(Response::Refused, Response::Capture)
            }
        }
    }
}
