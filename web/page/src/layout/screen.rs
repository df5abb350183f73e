//! Which arrangement of the panels suits the window.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::window;

/// From the roomiest to the smallest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Screen {
    /// Every panel at once, and the library beside them.
    #[default]
    Wide,
    /// Every panel at once.
    Desktop,
    /// The ladder, with one panel beside it.
    Low,
    /// The ladder, with two panels below it.
    Tablet,
    /// The ladder, with one panel below it.
    Phone,
}

impl Screen {
    /// The height counts only in presenting mode, so that a keyboard on the screen moves nothing.
    fn of(width: f64, height: f64, is_presenting: bool) -> Self {
        match width {
            ..680.0 => Self::Phone,
            ..840.0 => Self::Tablet,
            ..1000.0 => Self::Low,
            _ if is_presenting && (width < 1800.0 || height < 900.0) => Self::Low,
            _ if is_presenting || width < 1180.0 => Self::Desktop,
            _ => Self::Wide,
        }
    }

    /// Whether the panels take turns, for want of room for all.
    pub(crate) fn has_tabs(self) -> bool {
        !matches!(self, Self::Wide | Self::Desktop)
    }

    /// Those by which the style sheets arrange a room.
    pub(crate) fn classes(self) -> Classes {
        match self {
            Self::Wide | Self::Desktop => classes!("spread"),
            Self::Low => classes!("tabbed", "low"),
            Self::Tablet => classes!("tabbed", "tablet"),
            Self::Phone => classes!("tabbed", "phone"),
        }
    }
}

/// Follows the window's size, and draws again only when the arrangement changes.
#[hook]
pub(crate) fn use_screen(is_presenting: bool) -> Screen {
    let measure = move || {
        let [width, height] = [window().inner_width(), window().inner_height()].map(|it| it.ok()?.as_f64());
        width.zip(height).map(|(width, height)| Screen::of(width, height, is_presenting)).unwrap_or_default()
    };
    let screen = use_state_eq(measure);
    let setter = screen.setter();
    use_effect_with(is_presenting, move |_| {
        setter.set(measure());
        let listener = EventListener::new(&window(), "resize", move |_| setter.set(measure()));
        move || drop(listener)
    });
    *screen
}
