//! The ways in: choosing a file, dropping one, and pasting hex.

use gloo_events::{EventListener, EventListenerOptions};
use js_sys::Array;
use ss7lab_view::{HEX_STARTS, ReadAs};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, Element, File, HtmlInputElement, HtmlTextAreaElement};
use yew::html::Scope;
use yew::prelude::*;

use super::state::{Message, Monitor};
use crate::browser::document;
use crate::widgets::{Choice, Chooser};

/// Pasted text is read as a file of this name.
pub(crate) const PASTED: &str = "pasted hex";

/// A call, made up for the purpose: an MSU a line, from the SIO on.
const EXAMPLE: &str = "\
85 02 40 00 10 21 00 01 00 60 01 0a 00 02 09 07 03 10 02 97 64 10 32 0a 07 03 13 02 97 64 40 65 00
85 01 80 00 10 21 00 06 16 14 00
85 01 80 00 10 21 00 09 00
85 02 40 00 10 21 00 0c 02 00 02 80 90
85 01 80 00 10 21 00 10 00
";

fn open_hex(link: &Scope<Monitor>, text: String, start: Option<String>) {
    if let Ok(file) = File::new_with_str_sequence(&Array::of1(&text.as_str().into()), PASTED) {
        link.send_message_batch(vec![Message::Hex(text), Message::Open(file, ReadAs { start, point_codes: None })]);
    }
}

fn open_transfer(link: &Scope<Monitor>, transfer: &DataTransfer) {
    match (transfer.files().and_then(|files| files.get(0)), transfer.get_data("text/plain")) {
        (Some(file), _) => link.send_message(Message::Open(file, ReadAs::default())),
        (None, Ok(text)) if !text.trim().is_empty() => open_hex(link, text, None),
        _ => {}
    }
}

/// Takes whatever is dropped on the page, or pasted outside a field.
pub(crate) fn listen(link: &Scope<Monitor>) -> Vec<EventListener> {
    let listener = |kind| {
        let link = link.clone();
        EventListener::new_with_options(
            &document(),
            kind,
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let dragged = event.dyn_ref::<DragEvent>().and_then(DragEvent::data_transfer);
                let Some(transfer) = dragged.or_else(|| event.dyn_ref::<ClipboardEvent>()?.clipboard_data()) else {
                    return;
                };
                let is_in_field = event
                    .target_dyn_into::<Element>()
                    .is_some_and(|it| it.matches("input:not([type=file]), textarea") == Ok(true));
                if !is_in_field || transfer.types().includes(&"Files".into(), 0) {
                    event.prevent_default();
                    if kind != "dragover" {
                        open_transfer(&link, &transfer);
                    }
                }
            },
        )
    };
    ["dragover", "drop", "paste"].map(listener).into()
}

/// The file is read with the default [`ReadAs`].
pub(crate) fn file_button(link: &Scope<Monitor>, class: &'static str) -> Html {
    let onchange = link.batch_callback(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let file = input.files()?.get(0)?;
        // So that the same file can be chosen again.
        input.set_value("");
        Some(Message::Open(file, ReadAs::default()))
    });
    html! {
        <label class={classes!("button", "file-button", class)}>
            {"Open a capture"}<input type="file" {onchange} />
        </label>
    }
}

#[derive(Properties)]
pub(crate) struct HexProps {
    pub text: String,
    pub link: Scope<Monitor>,
}

impl PartialEq for HexProps {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// Unless the user names the first layer, the engine tells it from the octets.
#[component]
pub(crate) fn HexForm(props: &HexProps) -> Html {
    let chosen = use_state(|| 0usize);
    let choices: Vec<Choice> = ["Find out"].into_iter().chain(HEX_STARTS).map(Into::into).collect();
    let oninput = props
        .link
        .callback(|event: InputEvent| Message::Hex(event.target_unchecked_into::<HtmlTextAreaElement>().value()));
    let opener = |text: &str, start: Option<String>| {
        let (link, text) = (props.link.clone(), text.to_owned());
        move |_| open_hex(&link, text.clone(), start.clone())
    };
    let (start, setter) = (chosen.checked_sub(1).map(|index| HEX_STARTS[index].into()), chosen.setter());
    html! {
        <div class="hex-form">
            <textarea aria-label="Hex" rows="7" spellcheck="false" value={props.text.clone()} {oninput}
                placeholder="Octets in any usual form, a message to a line, or a dump from Wireshark, xxd or tcpdump" />
            <div>
                <button class="primary" disabled={props.text.trim().is_empty()} onclick={opener(&props.text, start)}>
                    {"Decode"}
                </button>
                <label>
                    {"Starts at "}
                    <Chooser name="Starts at" {choices} chosen={*chosen} on_choose={move |index| setter.set(index)} />
                </label>
                if props.text.is_empty() {
                    <button class="quiet" onclick={opener(EXAMPLE, None)}>{"Try an example"}</button>
                }
            </div>
        </div>
    }
}
