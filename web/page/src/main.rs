//! The SS7 Lab page. It draws what the engine sends, and knows no protocol.

mod app;
mod browser;
mod circuits;
mod decode;
mod dialog;
mod engine;
mod format;
mod hardware;
mod header;
mod ladder;
mod layout;
mod learn;
mod library;
mod map;
mod measurements;
mod mine;
mod monitor;
mod present;
mod route;
mod sandbox;
mod share;
mod start;
mod storage;
mod svg;
mod widgets;
mod workbench;
mod workspace;

fn main() {
    yew::Renderer::<app::App>::new().render();
}
