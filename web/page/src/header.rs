//! The bar along the top, with the theme and the list of keys.

use web_sys::Element;
use yew::prelude::*;

use crate::browser::{document, focus};
use crate::present::PresentButton;
use crate::route::MINE;
use crate::widgets::{Choice, Chooser, aria};
use crate::workspace::Theme;

const THEMES: [(Theme, &str); 3] = [(Theme::System, "System"), (Theme::Light, "Light"), (Theme::Dark, "Dark")];

const KEYS: [(&str, &str); 13] = [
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
    ("← → ↑ ↓ Enter", "On a divider between panels: move it, or put it back"),
    ("Esc", "In a maximised panel: restore it"),
];

#[derive(PartialEq, Properties)]
pub(crate) struct HeaderProps {
    pub theme: Theme,
    pub on_theme: Callback<Theme>,
    pub drawer: bool,
    pub on_drawer: Callback<()>,
    pub is_presenting: UseStateHandle<bool>,
    pub on_reset_layout: Callback<()>,
}

/// It also puts the theme in force, as the class of the document's root.
#[component]
pub(crate) fn Header(props: &HeaderProps) -> Html {
    let chosen = THEMES.iter().position(|(theme, _)| *theme == props.theme).unwrap_or(0);
    use_effect_with(chosen, |chosen| {
        if let Some(root) = document().document_element() {
            root.set_class_name(&THEMES[*chosen].1.to_lowercase());
        }
    });
    let choices: Vec<Choice> = THEMES.iter().map(|(_, name)| (*name).into()).collect();
    let on_choose = props.on_theme.reform(|index: usize| THEMES[index].0);
    // On a narrow screen, what does not fit the bar is in a menu.
    let menu = use_state_eq(|| false);
    let (setter, is_open) = (menu.setter(), *menu);
    let set_menu = Callback::from(move |is_open| setter.set(is_open));
    let close = set_menu.clone();
    let close_on_press = move |event: MouseEvent| {
        if event.target_dyn_into::<Element>().is_some_and(|it| matches!(it.closest("a, button"), Ok(Some(_)))) {
            close.emit(false);
        }
    };
    html! {
        <header class={classes!("top", is_open.then_some("menu-open"))}>
            <button class="skip" onclick={|_| focus(document().query_selector("main"))}>{"Skip the library"}</button>
            <a class="brand" href="#/"><img src="icon.svg" alt="" />{"SS7 Lab"}</a>
            <button class="drawer-button" aria-expanded={aria(props.drawer)}
                onclick={props.on_drawer.reform(|_| ())}>{"Cards"}</button>
            <button class="menu-button" aria-expanded={aria(is_open)}
                onclick={set_menu.reform(move |_| !is_open)}>{"Menu"}</button>
            <div class="top-menu" onclick={close_on_press}>
                <nav class="places" aria-label="Pages">
                    <a href={crate::learn::ADDRESS}>{"Learn"}</a>
                    <a href="#/sandbox">{"Sandbox"}</a>
                    <a href="#/monitor">{"Monitor"}</a>
                    <a href="#/hardware">{"Hardware"}</a>
                    <a href={MINE}>{"My cards"}</a>
                </nav>
                <div class="top-tools">
                    <label>{"Theme"}<Chooser name="Theme" {choices} {chosen} {on_choose} /></label>
                    <button title="Unfold every panel, and give each its usual size"
                        onclick={props.on_reset_layout.reform(|_| ())}>{"Reset layout"}</button>
                    <PresentButton is_on={props.is_presenting.clone()} />
                    <button popovertarget="keys">{"Keys"}</button>
                </div>
            </div>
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
