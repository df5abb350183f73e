//! Choosing a device, and setting its line up.

use ss7lab_view::hardware::{Command, Device, DeviceKind, LEADS_MS, LineSettings};
use ss7lab_view::{Request, Response};
use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use super::associations::bridge_command;
use super::chooser::Api;
use crate::browser::download;
use crate::engine::Engine;
use crate::mine::download_card;
use crate::storage;
use crate::widgets::{Choice, Chooser, Panel, typed};
use crate::workspace::Workspace;

const SETTINGS: &str = "hardware.line";
const SAVED_REPORT: &str = "hardware.report";
const BRIDGE: &str = "A bridge on this computer";
const LEAD: &str = "The lead is how long before its time the lab hands each unit to the line, so that a busy computer \
    leaves no gap. It is taken out of every measurement. Raise it if runs end in an underrun; lower it if the lab \
    answers too late for a short timer.";
const CLOCKS: [(&str, &str); 3] = [
    ("external", "One from the far end"),
    ("two-external", "Two from the far end"),
    ("internal", "Its own, 64 kbit/s"),
];

#[derive(PartialEq, Properties)]
pub(crate) struct ConnectProps {
    pub devices: Vec<Device>,
    pub is_opening: bool,
    pub has_results: bool,
    /// The SIGTRAN line that the profile gives.
    pub address: Option<String>,
    pub engine: Engine,
    pub workspace: UseReducerHandle<Workspace>,
    pub on_command: Callback<Command>,
}

/// `on_input` is told of every keystroke. `hint` shows while it is empty.
pub(crate) fn text_field(name: &'static str, value: &str, hint: &'static str, on_input: Callback<String>) -> Html {
    let oninput = on_input.reform(typed);
    html! { <label>{name}<input value={value.to_owned()} placeholder={hint} spellcheck="false" {oninput} /></label> }
}

fn choice_field(name: &'static str, choices: &[&str], chosen: usize, on_choose: Callback<usize>) -> Html {
    let choices: Vec<Choice> = choices.iter().map(|&it| it.into()).collect();
    html! { <label>{name}<Chooser {name} {choices} {chosen} {on_choose} /></label> }
}

/// Remembers the settings between visits, but for the bridge's address, which holds a secret.
#[component]
pub(crate) fn Connect(props: &ConnectProps) -> Html {
    let settings = use_state(|| storage::recall::<LineSettings>(SETTINGS).unwrap_or_default());
    let (picked, is_warned) = (use_state(|| None::<String>), use_state(|| false));
    let saved_report = use_memo((), |()| storage::recall::<String>(SAVED_REPORT));
    let names: Vec<&str> = props.devices.iter().map(|device| device.name.as_str()).chain([BRIDGE]).collect();
    let at = names.iter().position(|name| Some(*name) == picked.as_deref()).unwrap_or(0);
    let kind = props.devices.get(at).map(|device| device.kind);

    let open = {
        let (settings, is_warned) = ((*settings).clone(), is_warned.setter());
        props.on_command.reform(move |_: MouseEvent| {
            // The address holds a secret, which is new each time that the bridge starts.
            storage::remember(SETTINGS, Some(LineSettings { address: String::new(), ..settings.clone() }));
            is_warned.set(false);
            Command::Open { device: kind.map(|_| at), settings: settings.clone() }
        })
    };
    let warn = {
        let (is_warned, engine, workspace, has_results) =
            (is_warned.setter(), props.engine.clone(), props.workspace.clone(), props.has_results);
        Callback::from(move |_| {
            let (is_warned, engine, workspace) = (is_warned.clone(), engine.clone(), workspace.clone());
            spawn_local(async move {
                save_work(has_results.then_some(&engine), &workspace).await;
                is_warned.set(true);
            });
        })
    };
    let cancel = {
        let is_warned = is_warned.setter();
        Callback::from(move |_| is_warned.set(false))
    };
    let option = |(place, name): (usize, &&str)| {
        let (picked, chosen) = (picked.setter(), name.to_string());
        html! {
            <label>
                <input type="radio" name="device" checked={place == at}
                    onchange={move |_| picked.set(Some(chosen.clone()))} />
                {*name}
            </label>
        }
    };
    let ask = |api: Api, words: &'static str| {
        let on_command = props.on_command.clone();
        let onclick = move |_| {
            let on_command = on_command.clone();
            spawn_local(async move {
                api.choose().await;
                on_command.emit(Command::List);
            });
        };
        html! { if api.is_present() { <button {onclick}>{words}</button> } }
    };
    html! {
        <Panel title="Connect">
            <div class="panel-body">
                {missing_apis()}
                <div class="devices" role="radiogroup" aria-label="Device">
                    {for names.iter().enumerate().map(option)}
                </div>
                <p class="buttons">{ask(Api::Usb, "Add a USB device…")}{ask(Api::Serial, "Add a serial port…")}</p>
                <div class="form">{fields(kind, &settings)}</div>
                <p class="muted">{LEAD}</p>
                <p class="muted">{advice(kind, props.address.as_deref())}</p>
                if *is_warned && kind == Some(DeviceKind::IcE1usb) {
                    <div class="prompt" role="alert">
                        <p>
                            <b>{"Starting the icE1usb may crash the whole browser. "}</b>
                            {"It needs isochronous USB, which ends Debian's Chromium at once and does not work \
                                on Windows. Your edited cards and results are saved. \
                                Finish any work in other tabs first."}
                        </p>
                        <p class="buttons">
                            <button class="primary" onclick={open}>{"Start the icE1usb"}</button>
                            <button onclick={cancel}>{"Cancel"}</button>
                        </p>
                    </div>
                } else if props.is_opening {
                    <p class="buttons">
                        {"Connecting…"}<button onclick={props.on_command.reform(|_| Command::Close)}>{"Cancel"}</button>
                    </p>
                } else {
                    <p class="buttons">
                        <button class="primary" onclick={if kind == Some(DeviceKind::IcE1usb) { warn } else { open }}>
                            {"Connect"}
                        </button>
                        if let Some(report) = (*saved_report).clone() {
                            <button class="quiet"
                                onclick={move |_| drop(download("report", "html", report.as_bytes()))}>
                                {"Download the report saved before the icE1usb last started"}
                            </button>
                        }
                    </p>
                }
            </div>
        </Panel>
    }
}

/// Whatever the browser's storage does not hold is handed to the user as a file.
async fn save_work(results: Option<&Engine>, workspace: &Workspace) {
    for (id, text) in workspace.edits.iter().filter(|(id, _)| workspace.unsaved.contains_key(*id)) {
        download_card(id, text);
    }
    if let Some(engine) = results
        && let Response::Report(report) = engine.ask(Request::Hardware(Command::Report { only: None })).await
        && storage::write(SAVED_REPORT, Some(&report)).is_err()
    {
        let _ = download("report", "html", report.as_bytes());
    }
}

fn missing_apis() -> Html {
    let missing = match [Api::Usb, Api::Serial].map(Api::is_present) {
        [true, true] => return Html::default(),
        [false, true] => "WebUSB",
        [true, false] => "Web Serial",
        [false, false] => "WebUSB or Web Serial",
    };
    html! {
        <p class="prompt">
            {format!("This browser has no {missing} here. Chrome, Chromium, Edge and Opera have both on a \
                desktop computer, for a page served by https or from localhost. \
                A bridge on this computer works in any browser.")}
        </p>
    }
}

fn advice(kind: Option<DeviceKind>, address: Option<&str>) -> Html {
    match kind {
        None if address.is_some() => html! {
            <>
                {"For the equipment in your profile, run this in a terminal, and paste the address that it prints: "}
                {for address.map(bridge_command)}
            </>
        },
        None => html! {
            <>
                {"No equipment? Run "}
                <code>{"ss7lab bridge"}</code>
                {" in a terminal, and paste the address that it prints. The lab's own stack is then behind it. "}
                {"For SIGTRAN equipment, give its address in the profile, and the command will show here."}
            </>
        },
        Some(DeviceKind::Serial) => html! {
            <>
                {"The other end of the cable must be "}
                <code>{"ss7lab bridge --serial"}</code>
                {", or an adapter that speaks its protocol."}
            </>
        },
        Some(DeviceKind::SyncCom) => "One synchronous serial link in HDLC mode. \
            The far end or a loop plug must always supply the receive clock."
            .into(),
        Some(DeviceKind::IcE1usb) => "Each timeslot is one link. \
            One end of an E1 line must use its own clock, and so must a port with a loop plug."
            .into(),
    }
}

fn fields(kind: Option<DeviceKind>, settings: &UseStateHandle<LineSettings>) -> Html {
    fn change<T: 'static>(settings: &UseStateHandle<LineSettings>, with: fn(&mut LineSettings, T)) -> Callback<T> {
        let settings = settings.clone();
        Callback::from(move |value| {
            let mut changed = (*settings).clone();
            with(&mut changed, value);
            settings.set(changed);
        })
    }
    let number = |name: &'static str, help: &'static str, least: u32, value: u32, with: fn(&mut LineSettings, u32)| {
        let read = |event: Event| event.target_unchecked_into::<HtmlInputElement>().value().parse().unwrap_or(0);
        html! {
            <label title={help}>
                {name}
                <input type="number" min={least.to_string()} value={value.to_string()}
                    onchange={change(settings, with).reform(read)} />
            </label>
        }
    };
    let own = match kind {
        None => text_field(
            "Address",
            &settings.address,
            "ws://127.0.0.1:7707/?token=…",
            change(settings, |it, text| it.address = text),
        ),
        Some(DeviceKind::Serial) => {
            number("Baud rate", "The same as at the other end", 1, settings.baud, |it, baud| it.baud = baud)
        }
        Some(DeviceKind::SyncCom) => {
            let chosen = CLOCKS.iter().position(|(name, _)| *name == settings.clock).unwrap_or(0);
            choice_field(
                "Clock",
                &CLOCKS.map(|(_, words)| words),
                chosen,
                change(settings, |it, at: usize| it.clock = CLOCKS[at].0.into()),
            )
        }
        Some(DeviceKind::IcE1usb) => html! {
            <>
                {choice_field("Port", &["0", "1"], settings.port, change(settings, |it, port| it.port = port))}
                {text_field(
                    "Timeslots",
                    &settings.timeslots,
                    "16, or 1, 16",
                    change(settings, |it, text| it.timeslots = text),
                )}
                {choice_field(
                    "Framing",
                    &["No CRC-4", "CRC-4"],
                    settings.crc4.into(),
                    change(settings, |it, at| it.crc4 = at == 1),
                )}
                {choice_field(
                    "Clock",
                    &["Its own", "From the line"],
                    settings.follows_line.into(),
                    change(settings, |it, at| it.follows_line = at == 1),
                )}
            </>
        },
    };
    let help = "How far ahead of the line the lab works";
    html! { <>{own}{number("Lead in ms", help, *LEADS_MS.start(), settings.lead_ms, |it, lead| it.lead_ms = lead)}</> }
}
