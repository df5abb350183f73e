//! The link to a set, ready to copy, and its file.

use js_sys::Promise;
use ss7lab_view::{Keeping, Kept, Set};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::browser::window;
use crate::engine::Engine;
use crate::format;
use crate::mine::{files, slug};
use crate::route::shared_address;
use crate::widgets::alert;

/// In characters. Some mail and chat programs cut a longer link.
const SAFE_LENGTH: usize = 2000;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["navigator", "clipboard"], js_name = writeText, catch)]
    fn write_text(text: &str) -> Result<Promise, JsValue>;
}

#[derive(PartialEq, Properties)]
pub(crate) struct LinkProps {
    pub set: Set,
    /// Names the file.
    pub title: AttrValue,
}

/// It has a worker of its own, and makes the link again whenever the set changes.
#[component]
pub(crate) fn Link(props: &LinkProps) -> Html {
    let engine = (*use_state(Engine::default)).clone();
    let made = use_state(|| None::<(Set, Result<String, String>)>);
    let said = use_state(String::new);
    let (setter, hush) = (made.setter(), said.setter());
    use_effect_with(props.set.clone(), move |set| {
        let set = set.clone();
        hush.set(String::new());
        spawn_local(async move {
            let link = files::write(&engine, Keeping::WriteLink(set.clone())).await;
            setter.set(Some((set, link)));
        });
    });
    let address = match made.as_ref().filter(|(set, _)| *set == props.set) {
        Some((_, Err(why))) => {
            return alert(&format!("This cannot be shared: {why}."));
        }
        Some((_, Ok(link))) => {
            let here = window().location().href().unwrap_or_default();
            format!("{}{}", here.split('#').next().unwrap_or_default(), shared_address(link))
        }
        None => String::new(),
    };

    let (text, say) = (address.clone(), said.setter());
    let on_copy = move |_| {
        let (copying, say) = (write_text(&text), say.clone());
        spawn_local(async move {
            say.set(match async { JsFuture::from(copying?).await }.await {
                Ok(_) => "The link is copied.".into(),
                Err(_) => "This browser would not copy. Select the link and copy it yourself.".into(),
            });
        });
    };
    let (set, title, say) = (props.set.clone(), props.title.clone(), said.setter());
    let on_file = move |_| {
        let (name, set, say) = (slug(&title), set.clone(), say.clone());
        spawn_local(async move {
            if let Err(why) = files::save(&name, Kept::Set(set)).await {
                say.set(format!("There is no file: {why}."));
            }
        });
    };
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <>
            <div class="row">
                <input aria-label="Link" readonly=true value={address.clone()} placeholder="Making the link…"
                    {onfocus} />
                <button class="primary" disabled={address.is_empty()} onclick={on_copy}>{"Copy link"}</button>
                <button onclick={on_file}>{"Download as a file"}</button>
            </div>
            <p class="muted" aria-live="polite">
                if !said.is_empty() {
                    <strong>{&*said}{" "}</strong>
                }
                {"Everything is in the link itself, so later edits do not change it."}
                if address.len() > SAFE_LENGTH {
                    {format!(
                        " At {} characters, mail or chat may cut it: the file is safer.",
                        format::count(address.len() as u64)
                    )}
                }
            </p>
        </>
    }
}
