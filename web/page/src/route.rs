//! Addresses. They follow the `#`, so that any static server and any folder will do.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::window;

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Start,
    /// The workbench; with `play`, already running in slow motion.
    Card {
        id: String,
        play: bool,
    },
    Sandbox,
    Unknown,
}

impl Route {
    fn parse(hash: &str) -> Self {
        let hash = hash.trim_start_matches('#');
        let (path, query) = hash.split_once('?').unwrap_or((hash, ""));
        let path = path.trim_matches('/');
        match path.strip_prefix("card/") {
            Some(id) => Self::Card { id: id.to_lowercase(), play: query == "play" },
            None if path.is_empty() => Self::Start,
            None if path == "sandbox" => Self::Sandbox,
            None => Self::Unknown,
        }
    }

    fn current() -> Self {
        Self::parse(&window().location().hash().unwrap_or_default())
    }
}

pub fn card_address(id: &str) -> String {
    format!("#/card/{id}")
}

pub fn go(address: &str) {
    let _ = window().location().set_hash(address);
}

#[hook]
pub fn use_route() -> Route {
    let route = use_state_eq(Route::current);
    let setter = route.setter();
    use_effect_with((), move |()| {
        let listener = EventListener::new(&window(), "hashchange", move |_| setter.set(Route::current()));
        move || drop(listener)
    });
    (*route).clone()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_addresses() {
        let card = |play| Route::Card { id: "q781/8.2".into(), play };
        assert_eq!(Route::parse(""), Route::Start);
        assert_eq!(Route::parse("#/"), Route::Start);
        assert_eq!(Route::parse(&card_address("q781/8.2")), card(false));
        assert_eq!(Route::parse("#/card/Q781/8.2/?play"), card(true));
        assert_eq!(Route::parse("#/cards"), Route::Unknown);
    }
}
