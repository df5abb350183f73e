//! Small services of the browser.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, Document, Element, HtmlAnchorElement, HtmlElement, Url, Window};

/// Long enough for any browser to have begun saving.
const DOWNLOAD_LIFE_MS: u32 = 60_000;

/// Unchecked, so only for the page's own thread.
pub(crate) fn window() -> Window {
    js_sys::global().unchecked_into()
}

/// Throws where there is none, as in a worker.
pub(crate) fn document() -> Document {
    window().document().expect_throw("a page has a document")
}

/// Hands the user a file. The name may be a card's id: `q781/8.2` and `pcapng` give `q781-8.2.pcapng`.
pub(crate) fn download(name: &str, extension: &str, content: &[u8]) -> Result<(), JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let parts = Array::of1(&Uint8Array::from(content));
    let blob = Blob::new_with_u8_array_sequence_and_options(&parts, &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&url);
    link.set_download(&format!("{}.{extension}", name.replace('/', "-")));
    link.click();
    Timeout::new(DOWNLOAD_LIFE_MS, move || drop(Url::revoke_object_url(&url))).forget();
    Ok(())
}

// web-sys has scroll positions as `i32`, but as `f64` with the flag that WebUSB needs.
/// How far down it is scrolled, in CSS pixels.
#[allow(clippy::useless_conversion)]
pub(crate) fn scrolled(element: &Element) -> f64 {
    element.scroll_top().into()
}

/// Jumps to the nearest whole pixel.
pub(crate) fn scroll_to(element: &Element, top: f64) {
    element.set_scroll_top(top.round() as _);
}

/// Gives the focus to what `query_selector` has found, if anything.
pub(crate) fn focus(found: Result<Option<Element>, JsValue>) {
    if let Ok(Some(element)) = found {
        let _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

/// The date and time here, for a report.
pub(crate) fn date() -> String {
    let now = js_sys::Date::new_0();
    let [year, month, day] = [now.get_full_year(), now.get_month() + 1, now.get_date()];
    format!("{year}-{month:02}-{day:02} {:02}:{:02}", now.get_hours(), now.get_minutes())
}

/// Scrolls `container`, and nothing round it, until the child that `selector` finds is in view.
pub(crate) fn reveal(container: &Element, selector: &str) {
    let Ok(Some(child)) = container.query_selector(selector) else { return };
    let (outer, inner) = (container.get_bounding_client_rect(), child.get_bounding_client_rect());
    if inner.top() < outer.top() || inner.bottom() > outer.bottom() {
        let shift = inner.top() - outer.top() - outer.height() / 3.0;
        scroll_to(container, scrolled(container) + shift);
    }
}
