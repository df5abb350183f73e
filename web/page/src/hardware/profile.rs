//! The equipment's profile: a form, and its file.

use std::rc::Rc;

use gloo_events::EventListener;
use ss7lab_view::profile::{Edit, Form};
use ss7lab_view::{Aside, Kept, Request, Response, Work};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::profile_fields::{entered, group_view};
use crate::browser::download;
use crate::engine::Engine;
use crate::mine::files::contents;
use crate::storage::{self, Trouble};
use crate::widgets::{Panel, alert};
use crate::workspace::{Change, FROM_ANOTHER_TAB, PROFILE, Workspace};

const DELAY: &str = "line.delay";

#[derive(PartialEq, Properties)]
pub(crate) struct ProfileProps {
    pub engine: Engine,
    pub workspace: UseReducerDispatcher<Workspace>,
    /// Is given the form whenever it changes.
    pub on_form: Callback<Rc<Form>>,
    /// What a self-test has just found.
    pub measured_delay: Option<String>,
    pub on_delay_kept: Callback<()>,
}

/// Every edit goes to the engine, which gives back the whole text and form.
#[derive(Default)]
pub(crate) struct ProfilePanel {
    form: Rc<Form>,
    /// The edits that wait for the engine's answer to the first of them, since each builds on the one before.
    edits: Vec<Edit>,
    /// The text that a file, a self-test or "Clear" has replaced.
    replaced: Option<String>,
    /// The measured delay that is being kept.
    delay: Option<String>,
    trouble: Option<String>,
    picker: NodeRef,
    /// The text as this tab last read or wrote it. Any other in storage is another tab's work.
    seen: String,
    _other_tabs: Option<EventListener>,
}

pub(crate) enum Message {
    Edit(Edit),
    Replace(String),
    Undo,
    /// Another tab has stored a profile.
    Elsewhere,
    Picked(Option<web_sys::File>),
    /// With whether it is the user's doing, and so is to be stored.
    Form(Box<Form>, bool),
    Refused(String),
}

fn ask(context: &Context<ProfilePanel>, text: String, edit: Option<Edit>, is_new: bool) {
    let response = context.props().engine.ask(Request::Profile { text, edit });
    context.link().send_future(async move {
        match response.await {
            Response::Profile(form) => Message::Form(form, is_new),
            _ => Message::Refused("The profile could not be changed. Try again.".into()),
        }
    });
}

fn set_aside(context: &Context<ProfilePanel>, text: String, why: &str) {
    context.props().workspace.dispatch(Change::SetAside(Aside { work: Work::Profile(text), why: why.into() }));
}

async fn read(engine: Engine, file: web_sys::File) -> Message {
    let refused =
        |why: &str| Message::Refused(format!("{} cannot be opened: {why}. Your profile is as it was.", file.name()));
    let text = match contents(&engine, &file).await {
        Ok(Kept::Card(text)) => text,
        Ok(_) => return refused("it holds cards, and no profile"),
        Err(why) => return refused(&why),
    };
    match engine.ask(Request::Profile { text, edit: None }).await {
        Response::Profile(form) => match form.problems.first() {
            Some(it) => {
                refused(&format!("line {}: {}; {}", it.line, it.message, it.suggestion.as_deref().unwrap_or_default()))
            }
            None => Message::Replace(form.text),
        },
        _ => refused("the engine did not answer"),
    }
}

impl Component for ProfilePanel {
    type Message = Message;
    type Properties = ProfileProps;

    fn create(context: &Context<Self>) -> Self {
        let stored = storage::read::<String>(PROFILE);
        let trouble = stored.as_ref().err().filter(|trouble| **trouble != Trouble::Disabled);
        let trouble = trouble.map(|trouble| format!("Your profile cannot be read: {}.", trouble.cause()));
        ask(context, stored.ok().flatten().unwrap_or_default(), None, false);
        let link = context.link().clone();
        let other_tabs = storage::watch(move |name| {
            if name == PROFILE {
                link.send_message(Message::Elsewhere);
            }
        });
        Self { trouble, _other_tabs: Some(other_tabs), ..Self::default() }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Edit(edit) => {
                self.edits.push(edit.clone());
                if self.edits.len() == 1 {
                    ask(context, self.form.text.clone(), Some(edit), true);
                }
            }
            Message::Replace(text) => {
                self.replaced = Some(self.form.text.clone()).filter(|old| !old.is_empty());
                if let Some(old) = self.replaced.clone().filter(|old| *old != text) {
                    set_aside(context, old, "before it was replaced");
                }
                ask(context, text, None, true);
            }
            Message::Undo => self.replaced.take().into_iter().for_each(|text| ask(context, text, None, true)),
            // An edit that is under way, or that could not be stored, must not vanish from the form.
            Message::Elsewhere if !self.edits.is_empty() || self.form.text != self.seen => {}
            Message::Elsewhere => storage::read::<String>(PROFILE)
                .into_iter()
                .for_each(|text| ask(context, text.unwrap_or_default(), None, false)),
            Message::Picked(file) => {
                file.into_iter()
                    .for_each(|file| context.link().send_future(read(context.props().engine.clone(), file)));
            }
            Message::Form(form, is_new) => self.take(context, *form, is_new),
            Message::Refused(why) => (self.trouble, self.edits) = (Some(why), Vec::new()),
        }
        true
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let ProfileProps { measured_delay, on_delay_kept, .. } = context.props();
        // Until the stored profile has been read, an edit would be made to an empty one.
        if self.form.groups.is_empty() || std::mem::replace(&mut self.delay, measured_delay.clone()) == *measured_delay
        {
            return;
        }
        if let Some(value) = measured_delay.clone() {
            self.replaced = Some(self.form.text.clone());
            context.link().send_message(Message::Edit(Edit::Set { key: DELAY.into(), value }));
            on_delay_kept.emit(());
        }
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, form) = (context.link(), &self.form);
        let on_edit = link.callback(Message::Edit);
        let (picker, text) = (self.picker.clone(), form.text.clone());
        let on_pick = move |_| picker.cast::<HtmlInputElement>().iter().for_each(|input| input.click());
        let on_file = link.callback(|event: Event| {
            let input = event.target_unchecked_into::<HtmlInputElement>();
            let file = input.files().and_then(|files| files.get(0));
            input.set_value("");
            Message::Picked(file)
        });
        let on_save = link.batch_callback(move |_| {
            let saved = download("equipment", "profile", text.as_bytes());
            saved.err().map(|_| Message::Refused("This browser would not save the profile.".into()))
        });
        let aside = html! {
            <>
                <button class="quiet" onclick={on_pick}>{"Open…"}</button>
                <input ref={&self.picker} type="file" hidden=true aria-label="Profile file" onchange={on_file} />
                if !form.text.is_empty() {
                    <button class="quiet" title="The command takes this file with --profile" onclick={on_save}>
                        {"Save"}
                    </button>
                    <button class="quiet" onclick={link.callback(|_| Message::Replace(String::new()))}>
                        {"Clear"}
                    </button>
                }
                if self.replaced.is_some() {
                    <button class="quiet" onclick={link.callback(|_| Message::Undo)}>{"Undo"}</button>
                }
            </>
        };
        html! {
            <Panel title="Equipment profile" class="profile" {aside}>
                <div class="panel-body">
                    <p class="muted">
                        {"Say what your equipment is. The cards take their codes and limits from it, and the report \
                          prints it. What you leave empty is as in the lab's own stack."}
                    </p>
                    {for self.trouble.iter().map(|trouble| alert(trouble))}
                    {for form.problems.iter().map(|it| alert(&format!("Line {}: {}.", it.line, it.message)))}
                    <div class="form">
                        <label>
                            {"Name"}
                            <input value={form.name.clone()} placeholder="Make, model and release"
                                aria-label="Name of the profile"
                                disabled={form.groups.is_empty()}
                                onchange={on_edit.reform(|event| Edit::Name(entered(&event)))} />
                        </label>
                    </div>
                    <div>{for form.groups.iter().map(|group| group_view(group, &on_edit))}</div>
                </div>
            </Panel>
        }
    }
}

impl ProfilePanel {
    fn take(&mut self, context: &Context<Self>, form: Form, is_new: bool) {
        if is_new {
            if let Some(unseen) = storage::recall::<String>(PROFILE).filter(|it| *it != self.seen && *it != form.text) {
                self.seen.clone_from(&unseen);
                set_aside(context, unseen, FROM_ANOTHER_TAB);
            }
            let stored = storage::write(PROFILE, Some(&form.text).filter(|text| !text.is_empty()));
            self.trouble =
                stored.err().map(|it| format!("Your profile is not kept: {}. Save it as a file.", it.cause()));
            if stored.is_ok() {
                self.seen.clone_from(&form.text);
            }
        } else if self.edits.is_empty() {
            self.seen.clone_from(&form.text);
        } else {
            // The edit was made to the text before this one, which is therefore set aside when the edit is stored.
            return;
        }
        self.form = Rc::new(form);
        context.props().on_form.emit(self.form.clone());
        self.edits.drain(..self.edits.len().min(1));
        if let Some(next) = self.edits.first() {
            ask(context, self.form.text.clone(), Some(next.clone()), true);
        }
    }
}
