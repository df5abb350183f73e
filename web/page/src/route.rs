//! Addresses. They follow the `#`, so that any static server and any folder will do.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::window;

/// The page that an address names.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Route {
    Start,
    /// What follows `learn/`.
    Learn(String),
    /// The workbench; with `play`, already running in slow motion.
    Card {
        id: String,
        play: bool,
    },
    Sandbox,
    Mine,
    /// What a share link holds, and which card of it.
    Shared {
        link: String,
        number: Option<usize>,
    },
    Hardware,
    Monitor,
    Unknown,
}

pub(crate) const MINE: &str = "#/mine";

impl Route {
    fn parse(hash: &str) -> Self {
        let hash = hash.trim_start_matches('#');
        let (path, query) = hash.split_once('?').unwrap_or((hash, ""));
        let path = path.trim_matches('/');
        if let Some(rest) = path.strip_prefix("shared/") {
            let (link, number) = rest.split_once('/').unwrap_or((rest, ""));
            return Self::Shared { link: link.into(), number: number.parse().ok() };
        }
        match path.strip_prefix("card/") {
            Some(id) => Self::Card { id: id.to_lowercase(), play: query == "play" },
            None if path.split('/').next() == Some("learn") => {
                Self::Learn(path.split_once('/').unwrap_or_default().1.to_lowercase())
            }
            None if path.is_empty() => Self::Start,
            None if path == "sandbox" => Self::Sandbox,
            None if path == "mine" => Self::Mine,
            None if path == "hardware" => Self::Hardware,
            None if path == "monitor" => Self::Monitor,
            None => Self::Unknown,
        }
    }

    fn current() -> Self {
        Self::parse(&window().location().hash().unwrap_or_default())
    }
}

/// Of a library card or of the user's own. With `?play` after it, the card runs as it opens.
pub(crate) fn card_address(id: &str) -> String {
    format!("#/card/{id}")
}

/// `link` is what the engine wrote for a set.
pub(crate) fn shared_address(link: &str) -> String {
    format!("#/shared/{link}")
}

/// Adds to the browser's history, as a click on a link does.
pub(crate) fn go(address: &str) {
    let _ = window().location().set_hash(address);
}

/// Follows the address, whether a link, [`go`] or the browser's own buttons changed it.
#[hook]
pub(crate) fn use_route() -> Route {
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
        assert_eq!(Route::parse("#/shared/1.aB/2"), Route::Shared { link: "1.aB".into(), number: Some(2) });
        assert_eq!(Route::parse("#/cards"), Route::Unknown);
    }
}
