//! The lines that the command can open, and their I/O. Nothing here blocks once a line is open.

mod association;
#[cfg(target_os = "linux")]
mod dahdi;
pub(crate) mod pipe;
#[cfg(target_os = "linux")]
mod socket;

use std::time::Instant;

use ss7lab_bridge::association::BadAddress;
use ss7lab_bridge::serial::Client;
use ss7lab_bridge::{Capabilities, Line};
use ss7lab_engine::live::{FarStack, TestSet};
use ss7lab_wire::time::{Duration, Time};

use crate::error::Error;
use pipe::Pipe;

pub(crate) const FORMS: &str = "stack, m3ua:END[,...], m3ua-tcp:END[,...], m2pa:END[,...], dahdi:CHANNEL[,...], \
    socket:PATH[,...], serial:PATH[@BAUD] or ws://ADDRESS. An END is HOST:PORT[@OWN-PORT] or listen:[ADDRESS:]PORT";

/// A [`Line`], which does no I/O, with whatever does the I/O for it.
pub(crate) trait Backend {
    fn line(&mut self) -> &mut dyn Line;

    /// Does the I/O that can be done at once. An error means that the line has gone.
    fn pump(&mut self, now: Time) -> Result<(), String>;
}

/// A line that is ready, with the lab's test set on it.
pub(crate) struct Open {
    backend: Box<dyn Backend>,
    clock: Clock,
    pub test_set: TestSet,
    pub capabilities: Capabilities,
}

impl Open {
    /// Opens the line that `name` gives, as for `--device`, and blocks until it has stated its capabilities.
    pub(crate) fn new(name: &str, defect: Option<&str>, lead_ms: u32) -> Result<Self, Error> {
        let test_set = TestSet::new(lead_ms).map_err(Error::new)?;
        let backend = open(name, defect, test_set.lead())?;
        let mut open = Self { backend, clock: Clock::start(), test_set, capabilities: Capabilities::default() };
        loop {
            open.poll().map_err(|why| Error::new(format!("the line does not start: {why}")))?;
            if let Some(capabilities) = open.backend.line().capabilities().cloned() {
                return Ok(Self { capabilities, ..open });
            }
        }
    }

    pub(crate) fn line(&mut self) -> &dyn Line {
        self.backend.line()
    }

    /// Rests a moment, and follows the line. An error means that the line has gone.
    pub(crate) fn poll(&mut self) -> Result<(), String> {
        let now = self.clock.tick();
        self.backend.pump(now).and_then(|()| self.test_set.poll(self.backend.line(), now))
    }
}

/// `defect` is for the lab's own stack. Every request will come at least `notice` before it is due.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub(crate) fn open(name: &str, defect: Option<&str>, notice: Duration) -> Result<Box<dyn Backend>, Error> {
    let remote = |pipe| Box::new(Remote { client: Client::new(std::process::id()), pipe }) as Box<dyn Backend>;
    let opened = match name.split_once(':') {
        None if name == "stack" => FarStack::new(defect.map(Into::into), Vec::new()).map(|stack| Box::new(stack) as _),
        Some(("serial", port)) => pipe::serial(port).map(remote),
        Some(("m3ua" | "m3ua-tcp" | "m2pa", _)) => (name.parse().map_err(|why: BadAddress| why.to_string()))
            .and_then(association::Sockets::open)
            .map(|line| Box::new(line) as _),
        Some(("ws", _)) => pipe::connect(name).map(remote),
        #[cfg(target_os = "linux")]
        Some(("dahdi", channels)) => dahdi::Dahdi::open(channels, notice).map(|line| Box::new(line) as _),
        #[cfg(target_os = "linux")]
        Some(("socket", paths)) => socket::Sockets::open(paths).map(|line| Box::new(line) as _),
        #[cfg(not(target_os = "linux"))]
        Some(("dahdi" | "socket", _)) => Err("it needs Linux".into()),
        _ => return Err(Error::new(format!("unknown line `{name}`\n  help: give {FORMS}"))),
    };
    // What follows the `?` is a secret.
    opened.map_err(|why| Error::new(format!("cannot open {}: {why}", name.split('?').next().unwrap_or_default())))
}

/// This computer's monotonic clock, counted from its own start.
pub(crate) struct Clock(Instant);

impl Clock {
    pub(crate) fn start() -> Self {
        Self(Instant::now())
    }

    /// Rests a moment, and tells the time.
    pub(crate) fn tick(&self) -> Time {
        std::thread::sleep(std::time::Duration::from_millis(1));
        Time::START + Duration::from_micros(self.0.elapsed().as_micros() as u64)
    }
}

impl Backend for FarStack {
    fn line(&mut self) -> &mut dyn Line {
        self
    }

    /// It moves in short steps, so that a stall of this process stretches its time and no request
    /// is overtaken. A stack that runs on a clock of its own is none the worse for that.
    fn pump(&mut self, now: Time) -> Result<(), String> {
        self.advance(now.min(self.horizon() + Duration::from_millis(2)));
        Ok(())
    }
}

/// A bridge, or an adapter that speaks as one.
struct Remote {
    client: Client,
    pipe: Box<dyn Pipe>,
}

impl Backend for Remote {
    fn line(&mut self) -> &mut dyn Line {
        &mut self.client
    }

    fn pump(&mut self, now: Time) -> Result<(), String> {
        self.pipe.write(self.client.poll_octets(now))?;
        self.client.handle_octets(&self.pipe.read()?)
    }
}
