//! Opening and saving files. The engine reads and writes them, as it does for the command.

use js_sys::Uint8Array;
use ss7lab_view::{Keeping, Kept, LARGEST_CARD, LARGEST_FILE, Request, Response};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;
use yew::prelude::*;

use crate::browser::download;
use crate::engine::Engine;
use crate::route::{card_address, go, shared_address};
use crate::workspace::{Change, Notice, Workspace, new_id};

/// For the two requests that read. An error is a clause that names the cause.
pub(crate) async fn read(engine: &Engine, request: Keeping) -> Result<Kept, String> {
    match engine.ask(Request::Keep(request)).await {
        Response::Kept(kept) => Ok(kept),
        other => Err(cause(other)),
    }
}

/// For the two requests that write. It gives the text of the file or the link, and saves nothing.
pub(crate) async fn write(engine: &Engine, request: Keeping) -> Result<String, String> {
    match engine.ask(Request::Keep(request)).await {
        Response::Text(text) => Ok(text),
        other => Err(cause(other)),
    }
}

fn cause(response: Response) -> String {
    match response {
        Response::Refused(why) => why.trim_end_matches('.').into(),
        _ => "the engine did not understand".into(),
    }
}

/// Hands the user a set or a workspace as a file.
pub(crate) async fn save(name: &str, kept: Kept) -> Result<(), String> {
    let text = write(&Engine::default(), Keeping::WriteFile(kept)).await?;
    download(name, "ss7lab", text.as_bytes()).map_err(|_| "this browser would not save it".into())
}

/// Adds cards, imports workspaces and shows a set. A card that comes alone is opened.
pub(crate) async fn open(files: Vec<File>, library: Vec<String>, workspace: UseReducerDispatcher<Workspace>) {
    let (engine, mut refusals) = (Engine::default(), Vec::new());
    workspace.dispatch(Change::Notice(None));
    for file in &files {
        let opened = match contents(&engine, file).await {
            Ok(Kept::Card(text)) if text.len() > LARGEST_CARD => {
                Err(format!("it is over the limit of {} MiB for a card", LARGEST_CARD >> 20))
            }
            Ok(Kept::Card(text)) => {
                let id = new_id();
                workspace.dispatch(Change::Edit(id.clone(), Some(text.into())));
                if files.len() == 1 {
                    go(&card_address(&id));
                }
                Ok(())
            }
            Ok(Kept::Workspace(backup)) => {
                workspace.dispatch(Change::Import(Box::new(backup), library.clone()));
                Ok(())
            }
            Ok(Kept::Set(_)) if files.len() > 1 => Err("it is a set, which must be opened by itself".into()),
            Ok(Kept::Set(set)) => write(&engine, Keeping::WriteLink(set)).await.map(|link| go(&shared_address(&link))),
            Err(why) => Err(why),
        };
        refusals.extend(opened.err().map(|why| format!("{} cannot be opened: {why}.", file.name())));
    }
    if !refusals.is_empty() {
        let rest = if refusals.len() == files.len() { " Your work is as it was." } else { " The rest were opened." };
        workspace.dispatch(Change::Notice(Some(Notice::Refused(refusals.join(" ") + rest))));
    }
}

/// A file over the limit is refused before any of it is read.
pub(crate) async fn contents(engine: &Engine, file: &File) -> Result<Kept, String> {
    if file.size() > LARGEST_FILE as f64 {
        return Err(format!("it is over the limit of {} MiB for a file", LARGEST_FILE >> 20));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| "the browser could not read it")?;
    read(engine, Keeping::ReadFile(Uint8Array::new(&buffer).to_vec())).await
}
