//! Defects of the Telephone User Part and of the exchange beneath it.

mod calls;
mod circuits;
mod filters;
mod timers;

use ss7lab_sim::defect::Defect;

pub const ALL: &[&[Defect]] = &[calls::DEFECTS, circuits::DEFECTS, timers::DEFECTS];
