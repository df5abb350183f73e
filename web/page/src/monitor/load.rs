//! Hands a file to a new worker, a part at a time, and follows its progress.

use std::rc::{Rc, Weak};

use js_sys::Uint8Array;
use ss7lab_view::{MonitorRequest, MonitorResponse, Overview, ReadAs, Request, Response};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;
use yew::html::Scope;
use yew::platform::spawn_local;

use super::state::{Message, Monitor, refusal};
use crate::engine::Engine;

const PART_BYTES: usize = 4 << 20;

/// Dropping it cancels the load.
pub(crate) struct Load {
    pub engine: Rc<Engine>,
    pub file: File,
    pub read_as: ReadAs,
}

impl Load {
    /// Ends in [`Message::Loaded`], unless the load has been dropped by then, which cancels it.
    pub(crate) fn start(file: File, read_as: ReadAs, link: Scope<Monitor>) -> Self {
        let load = Self { engine: Rc::default(), file: file.clone(), read_as: read_as.clone() };
        let engine = Rc::downgrade(&load.engine);
        spawn_local(async move {
            let outcome = run(&engine, &file, read_as, &link).await;
            if engine.strong_count() > 0 {
                link.send_message(Message::Loaded(outcome));
            }
        });
        load
    }
}

async fn run(engine: &Weak<Engine>, file: &File, read_as: ReadAs, link: &Scope<Monitor>) -> Result<Overview, String> {
    let ask = async |request| {
        let response = engine.upgrade().map(|engine| engine.ask(Request::Monitor(request))).ok_or("")?;
        match response.await {
            Response::Monitor(response) => Ok(response),
            other => Err(refusal(other)),
        }
    };
    ask(MonitorRequest::Expect { bytes: file.size() }).await?;
    for start in (0..file.size() as usize).step_by(PART_BYTES) {
        let unreadable = |_| "It cannot be read. It may be a folder, or may have changed since it was chosen.";
        let part = file.slice_with_f64_and_f64(start as f64, (start + PART_BYTES) as f64).map_err(unreadable)?;
        let part = JsFuture::from(part.array_buffer()).await.map_err(unreadable)?;
        ask(MonitorRequest::Feed(Uint8Array::new(&part).to_vec())).await?;
        link.send_message(Message::Progress("Reading the file".into(), start as f64 / file.size()));
    }
    let mut request = MonitorRequest::Open(read_as);
    loop {
        match ask(std::mem::replace(&mut request, MonitorRequest::Continue)).await? {
            MonitorResponse::Progress { doing, fraction } => link.send_message(Message::Progress(doing, fraction)),
            MonitorResponse::Opened(overview) => return Ok(overview),
            other => return Err(refusal(Response::Monitor(other))),
        }
    }
}
