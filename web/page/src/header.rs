//! The bar along the top, with the theme and the list of keys.

use yew::prelude::*;

use crate::browser::{document, focus};
use crate::present::PresentButton;
use crate::route::MINE;
use crate::widgets::{Choice, Chooser, aria};
use crate::workspace::Theme;

const THEMES: [(Theme, &str); 3] = [(Theme::System, "System"), (Theme::Light, "Light"), (Theme::Dark, "Dark")];

const KEYS: [(&str, &str); 11] = [
    ("→ or F10", "Step"),
    ("←", "Back"),
    ("Space or Ctrl+Enter", "Run or pause"),
    ("Shift+←", "Restart"),
    ("Shift+→", "Run at once to the end or a breakpoint"),
    ("↑ ↓ Home End", "In the ladder: select a row"),
    ("Enter", "In the ladder: open or fold the preamble"),
    ("F9", "In the script: set or clear a breakpoint (or click the line's number)"),
    ("Ctrl+Space", "In the script: show what may be typed here"),
    ("Ctrl+Z", "In the script: undo, even a reset"),
    ("Ctrl+/", "In the script: turn lines into comments and back"),
];

#[derive(PartialEq, Properties)]
pub struct HeaderProps {
    pub theme: Theme,
    pub on_theme: Callback<Theme>,
    pub drawer: bool,
    pub on_drawer: Callback<()>,
}

#[component]
pub fn Header(props: &HeaderProps) -> Html {
    let chosen = THEMES.iter().position(|(theme, _)| *theme == props.theme).unwrap_or(0);
    use_effect_with(chosen, |chosen| {
        if let Some(root) = document().document_element() {
            root.set_class_name(&THEMES[*chosen].1.to_lowercase());
        }
    });
    let choices: Vec<Choice> = THEMES.iter().map(|(_, name)| (*name).into()).collect();
    let on_choose = props.on_theme.reform(|index: usize| THEMES[index].0);
    html! {
        <header class="top">
            <button class="skip" onclick={|_| focus(document().query_selector("main"))}>{"Skip the library"}</button>
            <a class="brand" href="#/"><img src="icon.svg" alt="" />{"SS7 Lab"}</a>
            <button class="drawer-button" aria-expanded={aria(props.drawer)}
                onclick={props.on_drawer.reform(|_| ())}>{"Cards"}</button>
            <nav class="places" aria-label="Pages">
                <a href={crate::learn::ADDRESS}>{"Learn"}</a>
                <a href="#/sandbox">{"Sandbox"}</a>
                <a href="#/monitor">{"Monitor"}</a>
                <a href="#/hardware">{"Hardware"}</a>
                <a href={MINE}>{"My cards"}</a>
            </nav>
            <label>{"Theme"}<Chooser name="Theme" {choices} {chosen} {on_choose} /></label>
            <PresentButton />
            <button popovertarget="keys">{"Keys"}</button>
            <section id="keys" popover="auto" aria-label="Keys">
                <h2>{"Keys"}</h2>
                <dl>
                    for (key, action) in KEYS {
                        <dt><kbd>{key}</kbd></dt><dd>{action}</dd>
                    }
                </dl>
                <p>{"F10 and Ctrl+Enter work while you type, too. On a Mac, ⌘ stands for Ctrl, except with Space."}</p>
            </section>
        </header>
    }
}
