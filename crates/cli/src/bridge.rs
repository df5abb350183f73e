//! `ss7lab bridge`.

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::thread;

use ss7lab_bridge::serial::Server;
use ss7lab_bridge::{Line, Signal};
use ss7lab_engine::live::FarStack;
use ss7lab_view::hardware::DEFAULT_LEAD_MS;
use ss7lab_wire::time::Duration;
use tungstenite::handshake::server::{Callback, ErrorResponse, Request, Response};
use tungstenite::http::{StatusCode, Uri};

use crate::error::Error;
use crate::line::pipe::{self, Pipe};
use crate::line::{self, Backend, Clock};

const DEFAULT_PORT: u16 = 7707;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// What is behind the bridge: stack, m3ua:END[,...], m3ua-tcp:END[,...], m2pa:END[,...], dahdi:CHANNEL[,...] or
    /// socket:PATH[,...]. An END is HOST:PORT[@OWN-PORT] or listen:[ADDRESS:]PORT
    #[arg(value_name = "LINE", default_value = "stack")]
    line: String,
    /// Serve on this serial port, and not on a WebSocket
    #[arg(long, value_name = "PATH[@BAUD]", conflicts_with_all = ["port", "origins", "token"])]
    serial: Option<String>,
    /// The WebSocket's port, on 127.0.0.1. With 0, any free one
    #[arg(long, default_value_t = DEFAULT_PORT)]
    port: u16,
    /// Also admit pages from here, as in https://lab.example. Those on this computer always are
    #[arg(long = "origin", value_name = "ORIGIN")]
    origins: Vec<String>,
    /// The secret that a caller must give. Without it, a random one is made
    #[arg(long, value_parser = read_token)]
    token: Option<String>,
    /// The lead that callers use. Half of it is kept queued for a DAHDI channel
    #[arg(long, value_name = "MS", default_value_t = DEFAULT_LEAD_MS)]
    lead: u32,
    /// Plant a fault in the stack
    #[arg(long, value_name = "NAME")]
    defect: Option<String>,
    /// Override a setting of the stack, as in mtp2.t7=1s
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<String>,
}

fn read_token(text: &str) -> Result<String, &'static str> {
    let is_sound = text.len() >= 16 && text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-');
    is_sound.then(|| text.into()).ok_or("give at least 16 letters, digits and hyphens")
}

/// Serves the line to one caller at a time, until it is interrupted or meets an error.
pub(crate) fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Error> {
    let Arguments { line, serial, defect, settings, .. } = arguments;
    let mut backend: Box<dyn Backend> = match line.as_str() {
        "stack" => Box::new(FarStack::new(defect.clone(), settings.clone()).map_err(Error::new)?),
        _ if defect.is_some() || !settings.is_empty() => {
            return Err(Error::new("--defect and --set are for the line `stack` only"));
        }
        _ => {
            // The other half is for the way to the caller and back.
            line::open(line, None, Duration::from_millis(arguments.lead.into()) / 2)?
        }
    };
    let ((sender, callers), is_taken) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
    let mut pipe = None;
    match serial {
        Some(port) => {
            pipe = Some(pipe::serial(port).map_err(|why| Error::new(format!("cannot open {port}: {why}")))?);
            writeln!(out, "Serving {line} on {port}")?;
        }
        None => writeln!(out, "Serving {line} at {}", listen(arguments, sender, is_taken.clone())?)?,
    }
    out.flush()?;
    let (clock, mut server) = (Clock::start(), Server::default());
    loop {
        let now = clock.tick();
        pipe = pipe.or_else(|| callers.try_recv().ok());
        // What has come is taken before time moves on, so that our own stalls make nothing late.
        let mut exchanged = pipe
            .as_mut()
            .map_or(Ok(()), |pipe| pipe.read().map(|octets| server.handle_octets(&octets, backend.line())));
        backend.pump(now).map_err(Error::new)?;
        let octets = server.poll_octets(backend.line());
        exchanged = exchanged.and_then(|()| pipe.as_mut().map_or(Ok(()), |pipe| pipe.write(octets)));
        match exchanged {
            Ok(()) => {}
            Err(why) if serial.is_some() => return Err(Error::new(why)),
            Err(_) => {
                pipe = None;
                server.hang_up();
                drop_associations(backend.line());
                is_taken.store(false, Ordering::SeqCst);
            }
        }
    }
}

/// Equipment must not be left sending its traffic to a caller that has gone.
fn drop_associations(line: &mut dyn Line) {
    for link in 0..line.address().map_or(0, |it| it.ends.len()) {
        line.request(line.horizon(), ss7lab_bridge::Request::Signal { link, signal: Signal::Ones });
    }
}

/// Returns the address to give callers.
fn listen(arguments: &Arguments, callers: Sender<Box<dyn Pipe>>, is_taken: Arc<AtomicBool>) -> Result<String, Error> {
    let refusal = |error| Error::new(format!("cannot listen on port {}: {error}", arguments.port));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(refusal)?;
    let random = || Ok::<_, getrandom::Error>(format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?));
    let token = arguments.token.clone().map_or_else(random, Ok).map_err(Error::new)?;
    let address = format!("ws://{}/?token={token}", listener.local_addr().map_err(refusal)?);
    let door = Arc::new(Door { token, origins: arguments.origins.clone(), is_taken });
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let (door, callers) = (door.clone(), callers.clone());
            // A caller that says nothing must not keep others waiting.
            thread::spawn(move || {
                stream.set_read_timeout(Some(pipe::HANDSHAKE_TIME)).ok()?;
                let pipe = pipe::adopt(tungstenite::accept_hdr(stream, &*door).ok()?).ok()?;
                (!door.is_taken.swap(true, Ordering::SeqCst)).then(|| callers.send(pipe).is_ok())
            });
        }
    });
    Ok(address)
}

/// Any page that the user visits can call a port on loopback, so each caller is checked.
struct Door {
    token: String,
    origins: Vec<String>,
    is_taken: Arc<AtomicBool>,
}

impl Door {
    fn admits(&self, origin: &str) -> bool {
        let is_local =
            |uri: Uri| uri.scheme().is_some() && matches!(uri.host(), Some("127.0.0.1" | "localhost" | "[::1]"));
        origin.parse().is_ok_and(is_local)
            || self.origins.iter().any(|it| it.trim_end_matches('/').eq_ignore_ascii_case(origin))
    }

    /// Takes as long whichever letter is wrong.
    fn is_token(&self, given: &str) -> bool {
        given.len() == self.token.len()
            && given.bytes().zip(self.token.bytes()).fold(0, |wrong, (a, b)| wrong | a ^ b) == 0
    }
}

impl Callback for &Door {
    fn on_request(self, request: &Request, response: Response) -> Result<Response, ErrorResponse> {
        // Only a browser sends an origin, and it always does.
        let origin = request.headers().get("origin").map(|origin| origin.to_str().unwrap_or("?"));
        let token = request.uri().query().unwrap_or_default().split('&').find_map(|pair| pair.strip_prefix("token="));
        let (status, why) = match origin {
            Some(origin) if !self.admits(origin) => {
                (StatusCode::FORBIDDEN, format!("a page from {origin} is not admitted without --origin"))
            }
            _ if !token.is_some_and(|token| self.is_token(token)) => {
                (StatusCode::FORBIDDEN, "the token is wrong".into())
            }
            _ if self.is_taken.load(Ordering::SeqCst) => (StatusCode::CONFLICT, "the line is in use".into()),
            _ => return Ok(response),
        };
        eprintln!("Refused a caller: {why}");
        let mut refusal = ErrorResponse::new(Some(why));
        *refusal.status_mut() = status;
        Err(refusal)
    }
}
