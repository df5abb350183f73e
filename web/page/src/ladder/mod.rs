//! The ladder diagram. It holds only the rows near those on the screen.

mod columns;
mod export;
mod failure;
mod image;
mod names;
mod picture;
mod rows;
mod shapes;
mod sheet;
mod stroke;
mod text;

use ss7lab_view::{Point, Request, Response, RowKind, RowWindow};
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use crate::engine::Engine;
use columns::Columns;
use sheet::Sheet;

pub(crate) use export::Export;
pub(crate) use stroke::Stroke;

/// Enough to fill a tall screen, with [`SPARE_ROWS`] above and below.
const WINDOW_ROWS: usize = 120;
const SPARE_ROWS: usize = 30;
/// How much of what is still to come stays in view below the selected row.
const LOOK_AHEAD: f64 = 70.0;

#[derive(PartialEq, Properties)]
pub(crate) struct LadderProps {
    pub engine: Engine,
    pub points: Vec<Point>,
    pub rows: usize,
    /// Changes whenever the rows may have.
    pub revision: u32,
    pub selected: Option<usize>,
    /// The rows change by themselves, and that alone must not move the view.
    #[prop_or_default]
    pub is_live: bool,
    /// The one point whose timers are drawn, where those of all would crowd the rows.
    #[prop_or_default]
    pub timed: Option<AttrValue>,
    /// It is of a text that has since been changed.
    #[prop_or_default]
    pub is_stale: bool,
    /// Present if messages may be drawn on it.
    #[prop_or_default]
    pub on_stroke: Option<Callback<Stroke>>,
    pub on_select: Callback<usize>,
    pub on_preamble: Callback<usize>,
}

/// It asks the engine for rows as it scrolls, so a card, the sandbox and the monitor can all use it.
pub(crate) struct Ladder {
    scroller: NodeRef,
    paper: NodeRef,
    drag: Option<stroke::Drag>,
    width: f64,
    window: RowWindow,
    sheet: Sheet,
    /// Requests for rows that are not yet answered.
    asked: u32,
    scroll: Option<Scroll>,
    resizes: Option<ResizeObserver>,
}

/// What to do about scrolling once the new rows are drawn.
enum Scroll {
    /// Put this row back so far below the top of the view.
    Keep(usize, f64),
    Reveal(usize),
}

pub(crate) enum Message {
    Rows(Response),
    Scrolled,
    Resized,
    Key(KeyboardEvent),
    Press(usize),
    Pointer(MouseEvent),
}

impl Component for Ladder {
    type Message = Message;
    type Properties = LadderProps;

    fn create(context: &Context<Self>) -> Self {
        let mut ladder = Self {
            scroller: NodeRef::default(),
            paper: NodeRef::default(),
            drag: None,
            width: 0.0,
            window: RowWindow { first: 0, rows: vec![], bars: vec![] },
            sheet: Sheet::default(),
            asked: 0,
            scroll: None,
            resizes: None,
        };
        ladder.follow(context);
        ladder
    }

    fn changed(&mut self, context: &Context<Self>, old: &LadderProps) -> bool {
        let props = context.props();
        if props.is_stale {
            return true;
        } else if props.selected == old.selected && (props.is_live || props.timed != old.timed) {
            self.fetch(context, self.sheet.first);
        } else if (props.revision, props.selected) != (old.revision, old.selected) {
            self.follow(context);
        }
        false
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Rows(response) => {
                self.asked -= 1;
                let Response::Rows(window) = response else { return false };
                self.window = window;
                self.lay_out(context);
                return true;
            }
            Message::Resized => {
                let Some(scroller) = self.scroller.cast::<Element>() else { return false };
                self.width = scroller.client_width().into();
                self.lay_out(context);
                return true;
            }
            Message::Scrolled => self.fill_view(context),
            Message::Key(event) => self.key(context, &event),
            Message::Pointer(event) => return self.handle_pointer(context, &event),
            Message::Press(row) => self.press(context, row),
        }
        false
    }

    fn view(&self, context: &Context<Self>) -> Html {
        picture::view(self, context)
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        let Some(scroller) = self.scroller.cast::<Element>() else { return };
        if is_first {
            let link = context.link().clone();
            let on_resize = Closure::<dyn Fn()>::new(move || link.send_message(Message::Resized));
            self.resizes = ResizeObserver::new(on_resize.into_js_value().unchecked_ref()).ok();
            self.resizes.iter().for_each(|observer| observer.observe(&scroller));
        }
        if self.asked > 0 {
            return;
        }
        let (top, height) = self.viewport();
        let wanted = match self.scroll.take() {
            Some(Scroll::Keep(row, offset)) => self.sheet.top_of(row) - offset,
            Some(Scroll::Reveal(row)) => {
                let below = self.sheet.top_of(row + 1) + LOOK_AHEAD + picture::HEADS - height;
                top.max(below).min(self.sheet.top_of(row) - 20.0)
            }
            None => top,
        };
        if (wanted - top).abs() >= 1.0 {
            crate::browser::scroll_to(&scroller, wanted);
        }
        self.fill_view(context);
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.resizes.iter().for_each(ResizeObserver::disconnect);
    }
}

impl Ladder {
    fn columns(&self, context: &Context<Self>) -> Columns {
        Columns::new(&context.props().points, self.width)
    }

    /// The top and the height of the part of the sheet that is in view.
    fn viewport(&self) -> (f64, f64) {
        let scroller = self.scroller.cast::<Element>();
        scroller.map_or((0.0, 0.0), |own| (crate::browser::scrolled(&own), own.client_height().into()))
    }

    fn lay_out(&mut self, context: &Context<Self>) {
        let (props, (top, _)) = (context.props(), self.viewport());
        let anchor = self.sheet.row_at(top);
        self.scroll.get_or_insert(Scroll::Keep(anchor, self.sheet.top_of(anchor) - top));
        self.sheet = Sheet::new(&self.window, props.rows, &self.columns(context), &props.points);
    }

    /// Fetches the rows afresh, and brings the selected one into view.
    fn follow(&mut self, context: &Context<Self>) {
        let row = context.props().selected.unwrap_or(0);
        self.scroll = Some(Scroll::Reveal(row));
        let is_at_hand = (self.sheet.first..self.sheet.first + WINDOW_ROWS).contains(&row);
        self.fetch(context, if is_at_hand { self.sheet.first } else { row.saturating_sub(WINDOW_ROWS / 2) });
    }

    /// Fetches other rows if the view has come near the edge of those at hand.
    fn fill_view(&mut self, context: &Context<Self>) {
        let ((top, height), rows) = (self.viewport(), context.props().rows);
        let first = self.sheet.row_at(top).min(rows.saturating_sub(1));
        let last = self.sheet.row_at(top + height);
        let is_covered = self.sheet.first <= first.saturating_sub(SPARE_ROWS / 3)
            && (last + SPARE_ROWS / 3).min(rows) <= self.sheet.end();
        let wanted = first.saturating_sub(SPARE_ROWS);
        if self.asked == 0 && !is_covered && wanted != self.sheet.first {
            self.fetch(context, wanted);
        }
    }

    fn fetch(&mut self, context: &Context<Self>, first: usize) {
        self.asked += 1;
        let response = context.props().engine.ask(Request::Rows { first, count: WINDOW_ROWS });
        context.link().send_future(async { Message::Rows(response.await) });
    }

    fn press(&self, context: &Context<Self>, row: usize) {
        if context.props().is_stale {
            return;
        }
        let index = row.checked_sub(self.window.first);
        match index.and_then(|index| self.window.rows.get(index)).map(|row| &row.kind) {
            Some(RowKind::Preamble { .. }) => context.props().on_preamble.emit(row),
            _ => context.props().on_select.emit(row),
        }
    }

    fn key(&self, context: &Context<Self>, event: &KeyboardEvent) {
        let props = context.props();
        if event.alt_key() || props.is_stale {
            return;
        }
        match props.selected.filter(|_| event.key() == "Enter" && !event.ctrl_key() && !event.meta_key()) {
            Some(row) => self.press(context, row),
            None => {
                row_for_key(event, props.selected, props.rows).into_iter().for_each(|row| props.on_select.emit(row))
            }
        }
    }
}

/// The row that a key moves to, if it is one that moves.
pub(crate) fn row_for_key(event: &KeyboardEvent, selected: Option<usize>, rows: usize) -> Option<usize> {
    let row = match (event.key().as_str(), selected) {
        ("ArrowDown", Some(row)) => row + 1,
        ("ArrowUp", Some(row)) => row.saturating_sub(1),
        ("ArrowDown" | "ArrowUp" | "Home", _) => 0,
        ("End", _) => usize::MAX,
        _ => return None,
    };
    event.prevent_default();
    Some(row.min(rows.saturating_sub(1)))
}
