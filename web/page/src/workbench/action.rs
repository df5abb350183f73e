//! What the user can do on the workbench.

use ss7lab_view::{Move, Options};
use yew::AttrValue;

use super::Speed;
use super::crafting::Deed;

pub enum Action {
    Move(Move),
    /// To the end or a breakpoint at once, whatever the speed.
    Finish,
    RunOrPause,
    Speed(Speed),
    Edit(AttrValue),
    /// Opens or closes the builder.
    Builder(bool),
    /// The text with the builder's line in it, and that line's number.
    Built(AttrValue, u32),
    Craft(Deed),
    Options(Options),
    Breakpoints(Vec<u32>),
    SelectRow(usize),
    SelectLine(u32),
    /// At the row of its heading.
    TogglePreamble(usize),
    ToggleLower,
    ToggleMeasurements,
    ChoosePoint(String),
    Capture,
    Report,
}
