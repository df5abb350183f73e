//! The script panel: the editor, and the errors in what it holds.

use std::rc::Rc;

use serde::Serialize;
use ss7lab_view::{Diagnostic, Fix, Mark};
use yew::prelude::*;

use super::Action;
use super::editor::{Editor, plain};
use crate::engine::Engine;
use crate::widgets::{Panel, aria};
use crate::workspace::last_reset;

/// `Progress` in `web/editor/progress.ts`.
#[derive(PartialEq, Serialize)]
pub(crate) struct Progress {
    pub marks: Vec<(u32, Mark)>,
    pub next: Option<u32>,
    pub selected: Option<u32>,
}

#[derive(PartialEq, Properties)]
pub(crate) struct ScriptProps {
    pub original: AttrValue,
    /// The editor starts from this, and owns the text from then on.
    pub edited: Option<AttrValue>,
    pub can_reset: bool,
    pub is_building: bool,
    /// When this changes, the editor takes `edited` again.
    pub rewrites: u32,
    pub problems: Rc<Vec<Diagnostic>>,
    pub warnings: Vec<Diagnostic>,
    pub progress: Progress,
    pub engine: Engine,
    pub on_action: Callback<Action>,
}

#[derive(Default)]
pub(crate) struct Script {
    host: NodeRef,
    editor: Option<Editor>,
    shown_problems: Rc<Vec<Diagnostic>>,
    /// The user's text that the last reset took away, while the card is as the library has it.
    before_reset: Option<String>,
}

pub(crate) enum Message {
    UndoReset,
    /// The text with a suggestion followed, and where that was.
    Mend(String, u32, u32),
    GoTo(u32, u32),
}

impl Component for Script {
    type Message = Message;
    type Properties = ScriptProps;

    fn create(context: &Context<Self>) -> Self {
        Self { before_reset: before_reset(context.props()), ..Self::default() }
    }

    fn update(&mut self, _: &Context<Self>, message: Message) -> bool {
        match (&self.editor, message) {
            (Some(editor), Message::UndoReset) => self.before_reset.iter().for_each(|text| editor.replace_text(text)),
            (Some(editor), Message::Mend(text, line, column)) => {
                editor.replace_text(&text);
                editor.go_to(line, column);
            }
            (Some(editor), Message::GoTo(line, column)) => editor.go_to(line, column),
            (None, _) => {}
        }
        false
    }

    fn changed(&mut self, context: &Context<Self>, before: &ScriptProps) -> bool {
        let props = context.props();
        if let Some(editor) = self.editor.as_ref().filter(|_| props.rewrites != before.rewrites) {
            editor.replace_text(props.edited.as_ref().unwrap_or(&props.original));
        }
        if (props.edited.is_some(), props.rewrites) != (before.edited.is_some(), before.rewrites) {
            self.before_reset = before_reset(props);
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        let is_building = props.is_building;
        let is_edited = props.edited.is_some() && props.can_reset;
        // One button for both, so that it keeps the focus.
        let (name, title, onclick) = match is_edited {
            true => {
                ("Reset card", "Back to the library's text. Yours is kept.", props.on_action.reform(|_| Action::Reset))
            }
            false => {
                ("Undo reset", "Bring back your text of this card", context.link().callback(|_| Message::UndoReset))
            }
        };
        let reset = html! {
            <>
                if is_edited {
                    <span class="tag">{"edited"}</span>
                }
                if is_edited || self.before_reset.is_some() {
                    <button class="quiet" {title} {onclick}>{name}</button>
                }
            </>
        };
        let aside = html! {
            <>
                {reset}
                <button class="quiet add-step" title="Write a line from menus" aria-expanded={aria(is_building)}
                    onclick={props.on_action.reform(move |_| Action::Builder(!is_building))}>{"Add a step"}</button>
            </>
        };
        html! {
            <Panel title="Script" class="script" {aside}>
                <div class="editor" ref={&self.host} />
                if !props.problems.is_empty() {
                    <div class="problems" role="alert">
                        {for props.problems.iter().map(|problem| problem_view(context, problem))}
                    </div>
                } else if !props.warnings.is_empty() {
                    <div class="problems warnings" role="note" aria-label="Warnings">
                        {for props.warnings.iter().map(|warning| problem_view(context, warning))}
                    </div>
                }
            </Panel>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let props = context.props();
        let Some(host) = self.host.cast() else { return };
        let editor = self.editor.get_or_insert_with(|| {
            let text = props.edited.as_ref().unwrap_or(&props.original);
            Editor::mount(&host, text, props.engine.clone(), &props.on_action)
        });
        // Between checks the editor moves the marks with the text, so each set is given once.
        if !Rc::ptr_eq(&self.shown_problems, &props.problems) {
            self.shown_problems = props.problems.clone();
            editor.show_problems(plain(&*props.problems));
        }
        editor.show_progress(plain(&props.progress));
    }

    fn destroy(&mut self, _: &Context<Self>) {
        if let Some(editor) = self.editor.take() {
            editor.destroy();
        }
    }
}

fn before_reset(props: &ScriptProps) -> Option<String> {
    let id = props.original.lines().find_map(|line| line.strip_prefix("card ")?.split_whitespace().next());
    last_reset(id.filter(|_| props.can_reset && props.edited.is_none())?)
}

fn problem_view(context: &Context<Script>, problem: &Diagnostic) -> Html {
    let Diagnostic { line, column, .. } = *problem;
    let text = context.props().edited.as_ref().unwrap_or(&context.props().original);
    let button = |fix: &Fix| {
        let mended = problem.mended(fix, text)?;
        let (verb, word) = if fix.new.is_empty() { ("Remove ", &fix.old) } else { ("Change to ", &fix.new) };
        let onclick = context.link().callback(move |_| Message::Mend(mended.clone(), line, column));
        Some(html! { <button class="fix" {onclick}>{verb}<code>{word}</code></button> })
    };
    html! {
        <p>
            if line == 0 {
                <strong>{"In your choices"}</strong>
            } else {
                <button class="link" onclick={context.link().callback(move |_| Message::GoTo(line, column))}>
                    {format!("Line {line}, column {column}")}
                </button>
            }
            {format!(": {}", problem.message)}
            if let Some(suggestion) = &problem.suggestion {
                <span class="suggestion">{suggestion}{for problem.fixes.iter().filter_map(button)}</span>
            }
        </p>
    }
}
