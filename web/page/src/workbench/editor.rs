//! The CodeMirror editor of `web/editor/editor.ts`.

use js_sys::Promise;
use serde::Serialize;
use ss7lab_view::{Request, Response};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::Element;
use yew::Callback;

use super::Action;
use crate::engine::Engine;

#[wasm_bindgen(raw_module = "./editor.js")]
extern "C" {
    pub(crate) type Editor;

    #[wasm_bindgen(constructor)]
    fn new(
        parent: &Element,
        text: &str,
        on_edit: JsValue,
        on_line: JsValue,
        on_breakpoints: JsValue,
        complete: JsValue,
    ) -> Editor;

    /// Changes only what differs, as one step for undo, so the caret and the breakpoints keep their places.
    #[wasm_bindgen(method, js_name = replaceText)]
    pub(crate) fn replace_text(this: &Editor, text: &str);

    /// Takes an array of diagnostics, in place of the last. Those of line 0 have no place in the text, and are left
    /// out.
    #[wasm_bindgen(method, js_name = showProblems)]
    pub(crate) fn show_problems(this: &Editor, problems: JsValue);

    /// Marks the lines, and scrolls to the selected or the next one unless the user is typing.
    #[wasm_bindgen(method, js_name = showProgress)]
    pub(crate) fn show_progress(this: &Editor, progress: JsValue);

    /// Puts the caret there, and takes the focus. Both count from 1.
    #[wasm_bindgen(method, js_name = goTo)]
    pub(crate) fn go_to(this: &Editor, line: u32, column: u32);

    /// Dropping the handle does not do this.
    #[wasm_bindgen(method)]
    pub(crate) fn destroy(this: &Editor);
}

impl Editor {
    /// Edits, choices of a line and breakpoints go to `on_action`. Completions are asked of `engine`.
    pub(crate) fn mount(parent: &Element, text: &str, engine: Engine, on_action: &Callback<Action>) -> Self {
        let on_edit = on_action.reform(|text: String| Action::Edit(text.into()));
        let on_line = on_action.reform(Action::SelectLine);
        let on_breakpoints = on_action.reform(Action::Breakpoints);
        let complete = move |before| {
            let response = engine.ask(Request::Complete { before });
            future_to_promise(async {
                Ok(match response.await {
                    Response::Completions(completions) => plain(&completions),
                    _ => JsValue::UNDEFINED,
                })
            })
        };
        Self::new(
            parent,
            text,
            Closure::<dyn Fn(String)>::new(move |text| on_edit.emit(text)).into_js_value(),
            Closure::<dyn Fn(u32)>::new(move |line| on_line.emit(line)).into_js_value(),
            Closure::<dyn Fn(Vec<u32>)>::new(move |lines| on_breakpoints.emit(lines)).into_js_value(),
            Closure::<dyn Fn(String) -> Promise>::new(complete).into_js_value(),
        )
    }
}

/// A value as the plain object that the editor takes.
pub(crate) fn plain(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_default()
}
