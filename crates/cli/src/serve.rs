//! `ss7lab serve`: the page, from the files built into this program.

use std::io::Write;
use std::net::Ipv4Addr;

use tiny_http::{Header, Method, Request, Response, Server};

use crate::error::Error;

/// The files of the site by name, or why it could not be built. See `build.rs`.
static SITE: Result<&[(&str, &[u8])], &str> = include!(concat!(env!("OUT_DIR"), "/site.rs"));

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The port on 127.0.0.1. With 0, a free one is chosen
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
}

/// Listens on 127.0.0.1 alone, until it is interrupted. Fails at once if the program was built without its page.
pub(crate) fn serve(arguments: &Arguments, out: &mut impl Write) -> Result<(), Error> {
    let files = SITE.map_err(|why| {
        Error::new(format!("this ss7lab was built without its page, so it can only run cards.\n{why}"))
    })?;
    let server = Server::http((Ipv4Addr::LOCALHOST, arguments.port)).map_err(|error| {
        Error::new(format!("cannot listen on port {}: {error}\n  help: choose another with --port", arguments.port))
    })?;
    let address = format!("http://{}/", server.server_addr());
    writeln!(out, "SS7 Lab is at {address} until you press Ctrl-C.")?;
    out.flush()?;
    if !arguments.no_open && open::that_detached(&address).is_err() {
        writeln!(out, "No browser could be started: open that address yourself.")?;
    }
    for request in server.incoming_requests() {
        // A browser that has gone away is no reason to stop.
        std::thread::spawn(move || _ = answer(request, files));
    }
    Ok(())
}

fn answer(request: Request, files: &[(&str, &'static [u8])]) -> std::io::Result<()> {
    if !matches!(request.method(), Method::Get | Method::Head) {
        return request.respond(Response::empty(405));
    }
    let Some((name, content)) = find(request.url(), files) else {
        return request.respond(Response::from_string("The lab has no such file.").with_status_code(404));
    };
    let headers =
        [("Content-Type", media_type(name)), ("Cache-Control", "no-cache"), ("X-Content-Type-Options", "nosniff")];
    let headers = headers.into_iter().filter_map(|(name, value)| Header::from_bytes(name, value).ok()).collect();
    request.respond(Response::new(200.into(), headers, content, Some(content.len()), None))
}

fn find<'a>(url: &str, files: &[(&'a str, &'static [u8])]) -> Option<(&'a str, &'static [u8])> {
    let path = url.split(['?', '#']).next()?.trim_start_matches('/');
    files.iter().copied().find(|(name, _)| *name == if path.is_empty() { "index.html" } else { path })
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default() {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript",
        "css" => "text/css",
        "wasm" => "application/wasm",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "json" | "webmanifest" => "application/json",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_files_of_the_site_are_found() {
        let files: [(&str, &[u8]); 2] = [("index.html", b"page"), ("worker.wasm", b"code")];
        assert_eq!(find("/?from=here", &files), Some(files[0]));
        assert_eq!(find("/worker.wasm", &files).map(|(name, _)| media_type(name)), Some("application/wasm"));
        assert_eq!(find("/../Cargo.toml", &files), None);
    }
}
