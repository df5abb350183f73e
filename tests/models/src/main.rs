//! Serves a model to the browser tests, in real time.
//!
//! ```text
//! ss7lab-models synccom SOCKET [DEFECT]   for the preloaded library, on a packet socket
//! ss7lab-models ice1usb PORT [DEFECT]     for the stand-in USB service, on a WebSocket
//! ss7lab-models cable PATH PATH           two ptys, joined, with links to them at those paths
//! ```
//!
//! It prints a line when it is ready. Then each line of its input is for the equipment's operator,
//! or is `loop`, `stumble`, `pull` or `plug` (the line's cable), `halt` and an endpoint's address
//! in hex, or `halts` (which lists them), and gets a line in answer. It ends when its input does.

#[cfg(target_os = "linux")]
mod serve;

fn main() -> anyhow::Result<()> {
    #[cfg(target_os = "linux")]
    return serve::run();
    #[cfg(not(target_os = "linux"))]
    anyhow::bail!("the models are served on Linux only")
}
