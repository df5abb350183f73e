//! The page's end of the worker that runs the engine.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use futures_channel::oneshot;
use gloo_events::EventListener;
use ss7lab_view::{Request, Response};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};
use yew::Callback;

const WORKER_SCRIPT: &str = "./worker.js";
/// The refusal of a request that was given up on purpose.
pub(crate) const CANCELLED: &str = "The request was cancelled.";
pub(crate) const STOPPED: &str = "The engine has stopped. Your text is safe: press Restart, or reload the page.";

/// A handle to one worker, which starts at the first request and ends with the last handle.
/// If the worker dies, the next request starts another.
#[derive(Clone, Default)]
pub(crate) struct Engine(Rc<RefCell<Option<Connection>>>);

struct Connection {
    worker: Worker,
    /// Requests wait here until the worker says that it is ready.
    unsent: Option<Vec<JsValue>>,
    waiting: VecDeque<oneshot::Sender<Response>>,
    on_death: Callback<()>,
    _listeners: [EventListener; 2],
}

impl Engine {
    /// Sends at once, so that requests reach the engine in the order of the calls.
    pub(crate) fn ask(&self, request: Request) -> impl Future<Output = Response> + use<> {
        let (sender, receiver) = oneshot::channel();
        if self.send(&request, sender).is_err() {
            self.stop();
        }
        async { receiver.await.unwrap_or_else(|_| Response::Refused(STOPPED.into())) }
    }

    /// Ends the worker, whatever it is doing. Open requests are refused.
    pub(crate) fn stop(&self) {
        self.0.take();
    }

    /// As [`Self::stop`], but open requests are refused with [`CANCELLED`].
    pub(crate) fn cancel(&self) {
        for reply in self.0.take().iter_mut().flat_map(|connection| connection.waiting.drain(..)) {
            let _ = reply.send(Response::Refused(CANCELLED.into()));
        }
    }

    /// Says whom to tell if the present worker dies.
    pub(crate) fn on_death(&self, callback: Callback<()>) {
        if let Some(connection) = &mut *self.0.borrow_mut() {
            connection.on_death = callback;
        }
    }

    fn send(&self, request: &Request, reply: oneshot::Sender<Response>) -> Result<(), JsValue> {
        let message = serde_wasm_bindgen::to_value(request)?;
        let mut slot = self.0.borrow_mut();
        let connection = match &mut *slot {
            Some(connection) => connection,
            None => slot.insert(Connection::start(Rc::downgrade(&self.0))?),
        };
        connection.waiting.push_back(reply);
        match &mut connection.unsent {
            Some(unsent) => unsent.push(message),
            None => connection.worker.post_message(&message)?,
        }
        Ok(())
    }

    fn receive(&self, message: JsValue) -> Result<(), JsValue> {
        let mut slot = self.0.borrow_mut();
        let Some(connection) = &mut *slot else { return Ok(()) };
        if let Some(unsent) = connection.unsent.take() {
            return unsent.iter().try_for_each(|request| connection.worker.post_message(request));
        }
        let response = serde_wasm_bindgen::from_value(message)?;
        if let Some(reply) = connection.waiting.pop_front() {
            // Whoever asked may have gone since.
            let _ = reply.send(response);
        }
        Ok(())
    }
}

impl PartialEq for Engine {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Connection {
    fn start(owner: Weak<RefCell<Option<Self>>>) -> Result<Self, JsValue> {
        let worker = Worker::new(WORKER_SCRIPT)?;
        let listeners = ["message", "error"].map(|kind| {
            let owner = owner.clone();
            EventListener::new(&worker, kind, move |event| {
                let Some(engine) = owner.upgrade().map(Engine) else { return };
                let message = event.dyn_ref::<MessageEvent>();
                if message.is_none_or(|message| engine.receive(message.data()).is_err()) {
                    let on_death = engine.0.take().map(|dead| dead.on_death.clone());
                    on_death.unwrap_or_default().emit(());
                }
            })
        });
        Ok(Self {
            worker,
            unsent: Some(vec![]),
            waiting: VecDeque::new(),
            on_death: Callback::noop(),
            _listeners: listeners,
        })
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
