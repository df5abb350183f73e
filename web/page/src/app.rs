//! The frame round every page: header, warnings and library.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use ss7lab_view::{Library, Request, Response};
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::browser::{document, window};
use crate::engine::Engine;
use crate::hardware::Hardware;
use crate::header::Header;
use crate::layout::{self, Edge, Layout, LayoutHandle, Pane, Room, Screen, use_screen};
use crate::learn::{Learn, School, Services};
use crate::library::{LibraryPane, find_card};
use crate::mine::{MinePage, notices};
use crate::monitor::Monitor;
use crate::route::{Route, use_route};
use crate::sandbox::Sandbox;
use crate::share::Shared;
use crate::start::Start;
use crate::widgets::{dead_end, empty};
use crate::workbench::Workbench;
use crate::workspace::{Change, is_own, use_workspace};

/// What the library's fold is stored under.
const LIBRARY: &str = "library";
const SANDBOX_DIVIDERS: &[(Edge, &str)] =
    &[(Edge::Left, "Width of the actions"), (Edge::Right, "Width of the points"), (Edge::Bottom, "Height of Decode")];

/// The root. It owns the workers, the workspace and the layout, so these outlast a change of route.
#[component]
pub(crate) fn App() -> Html {
    let route = use_route();
    let engine = (*use_state(Engine::default)).clone();
    // The line has a worker of its own, which goes on while other pages are shown.
    let hardware = (*use_state(Engine::default)).clone();
    let workspace = use_workspace();
    let sandbox_engine = (*use_state(Engine::default)).clone();
    let library = use_library(&engine);
    use_leave_guard(!workspace.unsaved.is_empty());

    let layout = use_reducer(Layout::load);
    let is_presenting = use_state(|| false);
    let screen = use_screen(*is_presenting);

    // Where the library has no room beside the page it is a drawer, which a choice of card closes.
    let can_dock = screen == Screen::Wide && !matches!(route, Route::Sandbox | Route::Monitor | Route::Learn(_));
    let is_docked = can_dock && !layout.is_folded(LIBRARY);
    let drawer = use_state_eq(|| false);
    let close_drawer = drawer.setter();
    use_effect_with((route.clone(), can_dock), move |_| close_drawer.set(false));
    let on_drawer = {
        let (drawer, layout) = (drawer.clone(), layout.dispatcher());
        Callback::from(move |()| match can_dock {
            true => layout.dispatch(layout::Change::Fold(LIBRARY.into(), is_docked)),
            false => drawer.set(!*drawer),
        })
    };
    let arranger = layout.dispatcher();
    let on_reset_layout = Callback::from(move |()| arranger.dispatch(layout::Change::Reset));

    let loaded = library.as_ref().and_then(|library| library.as_ref().ok());
    let listed = match (&route, loaded) {
        (Route::Card { id, .. }, Some(_)) if is_own(id) => workspace.own_card(id),
        (Route::Card { id, .. }, Some(library)) => find_card(library, id).cloned(),
        _ => None,
    };
    use_effect_with((listed.clone(), matches!(route, Route::Learn(_))), |(listed, has_own_title)| {
        if *has_own_title {
            return;
        }
        let card = listed.as_ref().map(|card| match is_own(&card.id) {
            true => format!("{} · ", card.title),
            false => format!("{} {} · ", card.id, card.title),
        });
        document().set_title(&format!("{}SS7 Lab", card.unwrap_or_default()));
    });

    let page = match (&route, &library, &listed) {
        (_, Some(Err(refusal)), _) => dead_end("The lab could not start", refusal),
        (Route::Monitor, ..) => Html::default(),
        (Route::Learn(path), Some(Ok(library)), _) => {
            let services = Services { engine: engine.clone(), library: library.clone(), workspace: workspace.clone() };
            html! { <Learn path={path.clone()} {services} /> }
        }
        (Route::Start, ..) => html! { <Start /> },
        (Route::Sandbox, ..) => html! {
            <Room name="live" panes={vec![Pane::Actions, Pane::Why, Pane::Decode, Pane::Points]}
                dividers={SANDBOX_DIVIDERS}>
                <Sandbox engine={sandbox_engine} workspace={workspace.dispatcher()} />
            </Room>
        },
        (Route::Hardware, Some(Ok(library)), _) => html! {
            <Hardware engine={hardware} library={library.clone()} workspace={workspace.clone()} />
        },
        (Route::Card { play, .. }, _, Some(card)) => html! {
            <Workbench key={card.id.clone()} card={card.clone()} play={*play}
                engine={engine.clone()} workspace={workspace.dispatcher()}
                edited={workspace.edits.get(&card.id).cloned()} speed={workspace.speed}
                rewrites={workspace.rewrites} />
        },
        (Route::Mine, Some(Ok(library)), _) => {
            html! { <MinePage library={library.clone()} workspace={workspace.clone()} /> }
        }
        (Route::Shared { link, number }, Some(Ok(library)), _) => html! {
            <Shared key={link.clone()} link={link.clone()} number={*number} library={library.clone()}
                engine={engine.clone()} workspace={workspace.clone()} />
        },
        (Route::Card { .. } | Route::Hardware | Route::Learn(_) | Route::Mine | Route::Shared { .. }, None, _) => {
            empty("Starting the engine…")
        }
        (Route::Card { id, .. }, ..) if is_own(id) => dead_end(
            "No such card",
            "This address names one of My cards, and this browser has no such card. To pass a card on, use Share.",
        ),
        (Route::Card { id, .. }, ..) => dead_end("No such card", &format!("The library has no card “{id}”.")),
        (Route::Unknown, ..) => dead_end("No such page", "This address leads nowhere in the lab."),
    };
    let dispatcher = workspace.dispatcher();
    let on_theme = Callback::from(move |theme| dispatcher.dispatch(Change::Theme(theme)));
    let current = listed.map(|card| AttrValue::from(card.id));
    let class = classes!("app", screen.classes(), is_docked.then_some("docked"), drawer.then_some("drawer-open"));
    html! {
        <div {class} style={layout.style()}>
            <Header theme={workspace.theme} {on_theme} drawer={is_docked || *drawer} {on_drawer} {is_presenting}
                {on_reset_layout} />
            <LibraryPane library={loaded.cloned()} {current} workspace={workspace.clone()} />
            <main tabindex="-1">
                {notices(&workspace)}
                <ContextProvider<Screen> context={screen}>
                    <ContextProvider<LayoutHandle> context={layout.clone()}>
                        <School engine={engine.clone()}>{page}</School>
                        <Monitor is_shown={route == Route::Monitor} workspace={workspace.dispatcher()} />
                    </ContextProvider<LayoutHandle>>
                </ContextProvider<Screen>>
            </main>
        </div>
    }
}

#[hook]
fn use_library(engine: &Engine) -> Option<Result<Rc<Library>, String>> {
    let library = use_state(|| None);
    let setter = library.setter();
    use_effect_with(engine.clone(), move |engine| {
        let response = engine.ask(Request::Library);
        spawn_local(async move {
            setter.set(Some(match response.await {
                Response::Library(library) => Ok(Rc::new(library)),
                _ => Err("The engine did not load. Reload the page to try again.".to_owned()),
            }));
        });
    });
    (*library).clone()
}

/// Has the browser ask before it leaves a page that holds the only copy of some work.
#[hook]
fn use_leave_guard(is_needed: bool) {
    use_effect_with(is_needed, |is_needed| {
        let options = EventListenerOptions::enable_prevent_default();
        let listener = is_needed
            .then(|| EventListener::new_with_options(&window(), "beforeunload", options, Event::prevent_default));
        move || drop(listener)
    });
}
