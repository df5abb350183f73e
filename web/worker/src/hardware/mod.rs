//! The line to real equipment. It lives here because a hidden tab's own timers are slowed to one
//! a second, and a worker's are not.

mod stream;
mod usb;

use std::cell::RefCell;

use gloo_timers::callback::Interval;
use js_sys::Promise;
use ss7lab_engine::live::{TestCampaign, TestSet};
use ss7lab_view::Response;
use ss7lab_view::hardware::{Command, Device, LineSettings, State};
use ss7lab_wire::time::{Duration, Time};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DomException, SerialPort, UsbDevice};

use crate::scope;
use stream::Stream;
use usb::Usb;

const TICK_MS: u32 = 4;

thread_local! {
    static HARDWARE: RefCell<Hardware> = RefCell::default();
}

#[derive(Clone)]
enum Handle {
    Usb(UsbDevice),
    Serial(SerialPort),
}

enum Connection {
    Usb(Usb),
    Stream(Stream),
}

type Facts = Vec<(String, String)>;

/// Tells the work of one connection from what is left of those before.
#[derive(Clone, Copy, Default, PartialEq)]
struct Generation(u32);

#[derive(Default)]
struct Hardware {
    campaign: TestCampaign,
    devices: Vec<(Device, Handle)>,
    connection: Option<Connection>,
    generation: Generation,
    is_opening: bool,
    /// A device cannot be opened again until this is settled.
    closing: Option<Promise>,
    ticker: Option<Interval>,
}

fn now() -> Time {
    let milliseconds = scope().performance().map_or(0.0, |performance| performance.now());
    Time::START + Duration::from_secs_f64(milliseconds / 1000.0)
}

/// The browser's own words for an error.
fn explain(error: &JsValue) -> String {
    let message = error.dyn_ref::<DomException>().map(DomException::message);
    let message = message.or(error.dyn_ref::<js_sys::Error>().map(|error| error.message().into()));
    message.unwrap_or("the browser gave no reason".into()).trim_end_matches('.').into()
}

/// Answers at once: listing and opening go on afterwards, and show in a later look. The first call starts the tick that
/// keeps the line going.
pub(crate) fn obey(command: Command) -> Response {
    HARDWARE.with_borrow_mut(|hardware| {
        hardware.ticker.get_or_insert_with(|| Interval::new(TICK_MS, || HARDWARE.with_borrow_mut(Hardware::pump)));
        let mut response = None;
        match command {
            Command::List => spawn_local(list()),
            Command::Open { device, settings } => hardware.open(device, settings),
            Command::Close => hardware.close("the operator closed the line"),
            other => response = hardware.campaign.obey(other),
        }
        response.unwrap_or_else(|| {
            let devices = hardware.devices.iter().map(|(device, _)| device.clone()).collect();
            let is_opening = hardware.is_opening || hardware.connection.is_some() && !hardware.campaign.is_ready();
            Response::Hardware(Box::new(State { devices, is_opening, ..hardware.campaign.state() }))
        })
    })
}

async fn list() {
    let devices = [usb::list().await, stream::list().await].concat();
    HARDWARE.with_borrow_mut(|hardware| hardware.devices = devices);
}

/// Gives news to a connection, if it is still the open one. An error ends it.
fn deliver(generation: Generation, news: impl FnOnce(&mut Connection) -> Result<(), String>) {
    HARDWARE.with_borrow_mut(|hardware| {
        match hardware.connection.as_mut().filter(|_| hardware.generation == generation).map(news) {
            Some(Ok(())) => hardware.pump(),
            Some(Err(why)) => hardware.lose(&why),
            None => {}
        }
    });
}

impl Hardware {
    fn open(&mut self, device: Option<usize>, settings: LineSettings) {
        self.close("the line was changed");
        let (generation, closing, found) =
            (self.generation, self.closing.take(), device.map(|at| self.devices.get(at).cloned()));
        self.is_opening = true;
        spawn_local(async move {
            if let Some(closing) = closing {
                let _ = JsFuture::from(closing).await;
            }
            let opened = async {
                let test_set = TestSet::new(settings.lead_ms)?;
                let (connection, facts) = match found {
                    Some(Some((device, Handle::Usb(handle)))) => {
                        Usb::open(handle, device.kind, &settings, test_set.lead()).await?
                    }
                    Some(Some((_, Handle::Serial(port)))) => Stream::open_port(port, settings.baud).await?,
                    Some(None) => return Err("it is no longer plugged in".to_owned()),
                    None => Stream::open_socket(settings.address.trim(), generation)?,
                };
                Ok((test_set, connection, facts))
            };
            let opened = opened.await;
            HARDWARE.with_borrow_mut(|hardware| hardware.finish_opening(generation, opened));
        });
    }

    fn finish_opening(&mut self, generation: Generation, opened: Result<(TestSet, Connection, Facts), String>) {
        self.is_opening &= generation != self.generation;
        match opened {
            Ok((_, connection, _)) if generation != self.generation => self.closing = Some(connection.close()),
            Ok((test_set, connection, facts)) => {
                self.campaign.open(test_set, facts);
                self.connection = Some(connection);
            }
            Err(why) => self.campaign.trouble = Some(format!("The line cannot be opened: {why}.")),
        }
    }

    fn close(&mut self, reason: &str) {
        self.campaign.close(reason);
        (self.campaign.trouble, self.is_opening, self.generation) = (None, false, Generation(self.generation.0 + 1));
        self.closing = self.connection.take().map(Connection::close).or(self.closing.take());
    }

    fn lose(&mut self, why: &str) {
        let was_ready = self.campaign.is_ready();
        self.close(&format!("the line was lost: {why}"));
        self.campaign.trouble = Some(match was_ready {
            true => format!("The line was lost: {why}. The results so far are kept, and you can connect again."),
            false => format!("The line cannot be opened: {why}."),
        });
    }

    fn pump(&mut self) {
        let pumped = match &mut self.connection {
            Some(Connection::Usb(usb)) => usb.pump(&mut self.campaign, self.generation),
            Some(Connection::Stream(stream)) => stream.pump(&mut self.campaign, self.generation),
            None => return self.campaign.poll_virtual(),
        };
        if let Err(why) = pumped {
            self.lose(&why);
        }
    }
}

impl Connection {
    fn close(self) -> Promise {
        wasm_bindgen_futures::future_to_promise(async {
            match self {
                Self::Usb(usb) => usb.close().await,
                Self::Stream(stream) => stream.close().await,
            }
            Ok(JsValue::UNDEFINED)
        })
    }
}
