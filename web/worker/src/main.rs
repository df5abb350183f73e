//! The engine in a dedicated worker. It posts `null` when it is ready, and then one response for
//! each request, in order.

// web-sys has WebUSB and Web Serial only with a flag that is set for wasm.
#[cfg(target_arch = "wasm32")]
mod hardware;

use ss7lab_engine::Engine;
use ss7lab_view::Response;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn answer(engine: &mut Engine, request: JsValue) -> Result<JsValue, serde_wasm_bindgen::Error> {
    let response = match serde_wasm_bindgen::from_value(request) {
        #[cfg(target_arch = "wasm32")]
        Ok(ss7lab_view::Request::Hardware(command)) => hardware::obey(command),
        Ok(request) => engine.handle(request),
        Err(error) => Response::Refused(format!("The engine cannot read the request: {error}")),
    };
    serde_wasm_bindgen::to_value(&response).or_else(|error| {
        let refusal = format!("The engine cannot send its answer: {error}");
        serde_wasm_bindgen::to_value(&Response::Refused(refusal))
    })
}

fn post(message: &JsValue) -> Result<(), JsValue> {
    scope().post_message(message)
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn main() -> Result<(), JsValue> {
    let mut engine = Engine::default();
    let on_message = Closure::<dyn FnMut(MessageEvent) -> Result<(), JsValue>>::new(move |event: MessageEvent| {
        post(&answer(&mut engine, event.data())?)
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&JsValue::NULL)
}
