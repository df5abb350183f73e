//! WebUSB: carries out the transfers that a driver asks for.

use js_sys::{DataView, Number, Uint8Array};
use ss7lab_bridge::ice1usb::{self, IcE1usb};
use ss7lab_bridge::synccom::{Clock, SyncCom};
use ss7lab_bridge::usb::{Driver, Endpoint, Errand, Setting, Transfer};
use ss7lab_engine::live::TestCampaign;
use ss7lab_view::hardware::{Device, DeviceKind, LineSettings, USB_IDS};
use ss7lab_wire::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    DomException, UsbControlTransferParameters, UsbDevice, UsbDirection, UsbEndpoint, UsbEndpointType, UsbRecipient,
    UsbRequestType, UsbTransferStatus,
};

use super::{Connection, Facts, Generation, Handle, deliver, explain, now};
use crate::scope;

pub(crate) struct Usb {
    device: UsbDevice,
    driver: Box<dyn Driver>,
}

/// The devices that the user has allowed and that we have a driver for. None where the browser has no WebUSB.
pub(crate) async fn list() -> Vec<(Device, Handle)> {
    let usb = scope().navigator().usb();
    let devices = if usb.is_undefined() { None } else { JsFuture::from(usb.get_devices()).await.ok() };
    let known = |device: UsbDevice| {
        let &(kind, ..) = USB_IDS
            .iter()
            .find(|(_, vendor, product)| (*vendor, *product) == (device.vendor_id(), device.product_id()))?;
        let make = if kind == DeviceKind::SyncCom { "Commtech Sync Com" } else { "Osmocom icE1usb" };
        let name = device.serial_number().map_or(make.into(), |number| format!("{make} {number}"));
        Some((Device { kind, name }, Handle::Usb(device)))
    };
    devices.iter().flat_map(|devices| devices.iter()).filter_map(known).collect()
}

fn descriptors(device: &UsbDevice) -> Vec<Setting> {
    let endpoint = |it: UsbEndpoint| Endpoint {
        address: it.endpoint_number() | if it.direction() == UsbDirection::In { 0x80 } else { 0 },
        is_isochronous: it.type_() == UsbEndpointType::Isochronous,
        packet_size: it.packet_size(),
    };
    let mut settings = Vec::new();
    for interface in device.configuration().map(|it| it.interfaces().to_vec()).unwrap_or_default() {
        settings.extend(interface.alternates().iter().map(|it| Setting {
            interface: interface.interface_number(),
            alternate: it.alternate_setting(),
            class: [it.interface_class(), it.interface_subclass(), it.interface_protocol()],
            endpoints: it.endpoints().iter().map(endpoint).collect(),
        }));
    }
    settings
}

fn driver(
    kind: DeviceKind,
    descriptors: &[Setting],
    given: &LineSettings,
    lead: Duration,
) -> Result<(Box<dyn Driver>, Facts), String> {
    let fact = |name: &str, value: &str| (name.to_owned(), value.to_owned());
    if kind == DeviceKind::SyncCom {
        let (clock, words) = match given.clock.as_str() {
            "internal" => (Clock::Internal, "its own"),
            "two-external" => (Clock::TwoExternal, "two from the far end"),
            _ => (Clock::External, "one from the far end"),
        };
        return Ok((Box::new(SyncCom::new(descriptors, clock)?), vec![fact("Clock", words)]));
    }
    let numbers = given.timeslots.split([',', ' ']).filter(|word| !word.is_empty());
    let timeslots = numbers
        .map(|word| word.parse().map_err(|_| format!("`{word}` is not a timeslot")))
        .collect::<Result<_, _>>()?;
    let settings =
        ice1usb::Settings { port: given.port, timeslots, crc4: given.crc4, follows_line: given.follows_line, lead };
    let facts = vec![
        fact("Timeslots", &given.timeslots),
        fact("Framing", if given.crc4 { "CRC-4" } else { "no CRC-4" }),
        fact("Clock", if given.follows_line { "from the line" } else { "its own" }),
    ];
    Ok((Box::new(IcE1usb::new(descriptors, settings)?), facts))
}

impl Usb {
    /// Closes the device again if its driver refuses it or the settings.
    pub(crate) async fn open(
        device: UsbDevice,
        kind: DeviceKind,
        settings: &LineSettings,
        lead: Duration,
    ) -> Result<(Connection, Facts), String> {
        let refusal = |error: JsValue| {
            format!("{}. See that it is plugged in, and that your account may use it", explain(&error))
        };
        JsFuture::from(device.open()).await.map_err(refusal)?;
        if device.configuration().is_none() {
            JsFuture::from(device.select_configuration(1)).await.map_err(refusal)?;
        }
        match driver(kind, &descriptors(&device), settings, lead) {
            Ok((driver, facts)) => Ok((Connection::Usb(Self { device, driver }), facts)),
            Err(why) => {
                let _ = JsFuture::from(device.close()).await;
                Err(why)
            }
        }
    }

    pub(crate) async fn close(self) {
        let _ = JsFuture::from(self.device.close()).await;
    }

    /// Lets the run go on, and starts every transfer that the driver then wants. An error ends the connection.
    pub(crate) fn pump(&mut self, campaign: &mut TestCampaign, generation: Generation) -> Result<(), String> {
        let time = now();
        campaign.poll(self.driver.line(), time)?;
        // Tasks first run in the order in which they were spawned, so the transfers start in order.
        loop {
            if let Some(errand) = self.driver.poll_errand() {
                let device = self.device.clone();
                spawn_local(async move {
                    tell_driver(generation, run_errand(&device, errand).await, |driver, result| {
                        driver.handle_errand(errand, result.flatten().as_deref())
                    });
                });
            } else if let Some(transfer) = self.driver.poll_transfer(time) {
                let device = self.device.clone();
                spawn_local(async move {
                    tell_driver(generation, carry_out(&device, &transfer).await, |driver, result| match result {
                        Some(None) => driver.handle_stall(now(), &transfer),
                        _ => driver.handle_completion(now(), &transfer, result.flatten().as_deref()),
                    });
                });
            } else {
                return Ok(());
            }
        }
    }
}

/// `tell` gets `None` if the browser failed the request, and is not called if the device has gone.
fn tell_driver<T>(
    generation: Generation,
    result: Result<T, JsValue>,
    tell: impl FnOnce(&mut dyn Driver, Option<T>) -> Result<(), String>,
) {
    deliver(generation, |connection| match (connection, result) {
        (_, Err(error)) if error.dyn_ref::<DomException>().is_some_and(|it| it.name() == "NotFoundError") => {
            Err("it was unplugged".into())
        }
        (Connection::Usb(usb), result) => tell(usb.driver.as_mut(), result.ok()),
        (Connection::Stream(_), _) => Ok(()),
    });
}

fn octets(view: Option<DataView>) -> Vec<u8> {
    let copy = |view: DataView| {
        Uint8Array::new_with_byte_offset_and_length(
            &view.buffer(),
            view.byte_offset() as u32,
            view.byte_length() as u32,
        )
        .to_vec()
    };
    view.map(copy).unwrap_or_default()
}

fn vendor_request(interface: u8, request: u8) -> UsbControlTransferParameters {
    UsbControlTransferParameters::new(interface.into(), UsbRecipient::Interface, request, UsbRequestType::Vendor, 0)
}

/// `None` if the device stalled it.
async fn run_errand(device: &UsbDevice, errand: Errand) -> Result<Option<Vec<u8>>, JsValue> {
    match errand {
        Errand::Read { interface, request, length } => {
            let setup = vendor_request(interface, request);
            let result = JsFuture::from(device.control_transfer_in(&setup, length)).await?;
            Ok((result.status() == UsbTransferStatus::Ok).then(|| octets(result.data())))
        }
        Errand::ClearHalt { address } => {
            let direction = if address & 0x80 == 0 { UsbDirection::Out } else { UsbDirection::In };
            JsFuture::from(device.clear_halt(direction, address & 0x0f)).await?;
            Ok(Some(Vec::new()))
        }
    }
}

/// `None` if the device stalled it, or babbled.
async fn carry_out(device: &UsbDevice, transfer: &Transfer) -> Result<Option<Vec<Vec<u8>>>, JsValue> {
    let status = match transfer {
        Transfer::Claim { interface } => {
            JsFuture::from(device.claim_interface(*interface)).await.map(|_| UsbTransferStatus::Ok)?
        }
        Transfer::SelectAlternate { interface, alternate } => {
            JsFuture::from(device.select_alternate_interface(*interface, *alternate))
                .await
                .map(|_| UsbTransferStatus::Ok)?
        }
        Transfer::Control { interface, request, data } => {
            let setup = vendor_request(*interface, *request);
            JsFuture::from(device.control_transfer_out_with_u8_slice(&setup, data)?).await?.status()
        }
        Transfer::Out { endpoint, data } => {
            JsFuture::from(device.transfer_out_with_u8_slice(*endpoint, data)?).await?.status()
        }
        Transfer::In { endpoint, length } => {
            let result = JsFuture::from(device.transfer_in(*endpoint, *length)).await?;
            return Ok((result.status() == UsbTransferStatus::Ok).then(|| vec![octets(result.data())]));
        }
        // Each packet has a view of its own. The joined buffer has gaps.
        Transfer::IsochronousIn { endpoint, packets, length } => {
            let lengths = vec![Number::from(*length); *packets];
            let result = JsFuture::from(device.isochronous_transfer_in(*endpoint, &lengths)).await?;
            return Ok(Some(result.packets().iter().map(|packet| octets(packet.data())).collect()));
        }
        Transfer::IsochronousOut { endpoint, packets } => {
            let lengths: Vec<_> = packets.iter().map(|packet| Number::from(packet.len() as u32)).collect();
            JsFuture::from(device.isochronous_transfer_out_with_u8_slice(*endpoint, &packets.concat(), &lengths)?)
                .await?;
            UsbTransferStatus::Ok
        }
    };
    Ok((status == UsbTransferStatus::Ok).then(Vec::new))
}
