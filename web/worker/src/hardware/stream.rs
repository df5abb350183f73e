//! The serial protocol, over Web Serial or a WebSocket.

use js_sys::Uint8Array;
use ss7lab_bridge::serial::Client;
use ss7lab_engine::live::TestCampaign;
use ss7lab_view::hardware::{Device, DeviceKind};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    BinaryType, DomException, MessageEvent, ReadableStreamDefaultReader, ReadableStreamReadResult, SerialOptions,
    SerialOutputSignals, SerialPort, WebSocket, WritableStreamDefaultWriter,
};

use super::{Connection, Facts, Generation, Handle, deliver, explain, now};
use crate::scope;

/// Some seconds of a busy line, for the browser to hold while the worker is kept waiting.
const BUFFER: u32 = 1 << 18;

pub(crate) struct Stream {
    client: Box<Client>,
    carrier: Carrier,
}

enum Carrier {
    Port { port: SerialPort, reader: Option<ReadableStreamDefaultReader>, writer: WritableStreamDefaultWriter },
    Socket { socket: WebSocket, _listener: Closure<dyn FnMut(JsValue)> },
}

/// The ports that the user has allowed. None where the browser has no Web Serial.
pub(crate) async fn list() -> Vec<(Device, Handle)> {
    let serial = scope().navigator().serial();
    let ports = if serial.is_undefined() { None } else { JsFuture::from(serial.get_ports()).await.ok() };
    let named = |(at, port): (usize, SerialPort)| {
        let ids = port.get_info().get_usb_vendor_id().zip(port.get_info().get_usb_product_id());
        let name = format!(
            "Serial port {}{}",
            at + 1,
            ids.map_or(String::new(), |(vendor, product)| format!(" (USB {vendor:04x}:{product:04x})"))
        );
        (Device { kind: DeviceKind::Serial, name }, Handle::Serial(port))
    };
    ports.iter().flat_map(|ports| ports.iter()).enumerate().map(named).collect()
}

fn receive(generation: Generation, octets: Result<Vec<u8>, String>) {
    deliver(generation, |connection| match connection {
        Connection::Stream(stream) => stream.client.handle_octets(&octets?),
        Connection::Usb(_) => Ok(()),
    });
}

/// Noise on the cable ends one stream, and the port then offers another.
async fn read(reader: ReadableStreamDefaultReader, generation: Generation) {
    let error = loop {
        match JsFuture::from(reader.read()).await.map(JsCast::unchecked_into::<ReadableStreamReadResult>) {
            Ok(result) if result.get_done() == Some(true) => return,
            Ok(result) => receive(generation, Ok(Uint8Array::new(&result.get_value()).to_vec())),
            Err(error) => break error,
        }
    };
    deliver(generation, |connection| {
        let Connection::Stream(Stream { carrier: Carrier::Port { port, reader, .. }, .. }) = connection else {
            return Ok(());
        };
        reader.take().iter().for_each(ReadableStreamDefaultReader::release_lock);
        if port.readable().is_null() || error.dyn_ref::<DomException>().is_none_or(|it| it.name() == "NetworkError") {
            return Err("it was unplugged".into());
        }
        Ok(())
    });
}

/// Many adapters are silent until DTR is on, and Windows leaves it off. A port with no such lines refuses.
async fn raise_modem_lines(port: &SerialPort) {
    // One at a time, since a port may have only one of the two.
    for raise in [SerialOutputSignals::set_data_terminal_ready, SerialOutputSignals::set_request_to_send] {
        let signals = SerialOutputSignals::new();
        raise(&signals, true);
        let _ = JsFuture::from(port.set_signals_with_signals(&signals)).await;
    }
}

impl Stream {
    fn connection(carrier: Carrier) -> Connection {
        let client = Client::new((js_sys::Math::random() * f64::from(u32::MAX)) as u32).into();
        Connection::Stream(Self { client, carrier })
    }

    pub(crate) async fn open_port(port: SerialPort, baud: u32) -> Result<(Connection, Facts), String> {
        let options = SerialOptions::new(baud);
        options.set_buffer_size(BUFFER);
        let refusal = |error: JsValue| {
            format!("{}. See that it is plugged in, and that no other program has it", explain(&error))
        };
        JsFuture::from(port.open(&options)).await.map_err(refusal)?;
        raise_modem_lines(&port).await;
        let writer = port.writable().get_writer().map_err(refusal)?;
        Ok((
            Self::connection(Carrier::Port { port, reader: None, writer }),
            vec![("Reached by".into(), format!("a serial port at {baud} baud"))],
        ))
    }

    /// Returns before the socket has connected. A failure to connect comes later, as the loss of the line.
    pub(crate) fn open_socket(address: &str, generation: Generation) -> Result<(Connection, Facts), String> {
        let socket = address.starts_with("ws").then(|| WebSocket::new(address).ok()).flatten();
        let socket = socket.ok_or("give the whole address that `ss7lab bridge` prints, which begins with ws://")?;
        socket.set_binary_type(BinaryType::Arraybuffer);
        let mut has_spoken = false;
        let listener = Closure::<dyn FnMut(JsValue)>::new(move |event: JsValue| {
            let octets = event.dyn_ref::<MessageEvent>().map(|message| Uint8Array::new(&message.data()).to_vec());
            has_spoken |= octets.is_some();
            let why = if has_spoken {
                "the bridge has gone"
            } else {
                "no bridge runs at that address, or it refused us. Its terminal says why"
            };
            receive(generation, octets.ok_or_else(|| why.into()));
        });
        socket.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        socket.set_onclose(Some(listener.as_ref().unchecked_ref()));
        Ok((
            Self::connection(Carrier::Socket { socket, _listener: listener }),
            vec![("Reached by".into(), "a WebSocket".into())],
        ))
    }

    pub(crate) async fn close(self) {
        match self.carrier {
            Carrier::Port { port, reader, writer } => {
                if let Some(reader) = reader {
                    let _ = JsFuture::from(reader.cancel()).await;
                    reader.release_lock();
                }
                let _ = JsFuture::from(writer.abort()).await;
                writer.release_lock();
                let _ = JsFuture::from(port.close()).await;
            }
            Carrier::Socket { socket, .. } => {
                socket.set_onmessage(None);
                socket.set_onclose(None);
                let _ = socket.close();
            }
        }
    }

    /// Lets the run go on, and writes what is then due. An error ends the connection.
    pub(crate) fn pump(&mut self, campaign: &mut TestCampaign, generation: Generation) -> Result<(), String> {
        campaign.poll(&mut *self.client, now())?;
        if let Carrier::Port { port, reader: slot @ None, .. } = &mut self.carrier {
            let reader = ReadableStreamDefaultReader::new(&port.readable()).map_err(|_| "it was unplugged")?;
            spawn_local(read(slot.insert(reader).clone(), generation));
        }
        if matches!(&self.carrier, Carrier::Socket { socket, .. } if socket.ready_state() != WebSocket::OPEN) {
            return Ok(());
        }
        let octets = self.client.poll_octets(now());
        match &self.carrier {
            _ if octets.is_empty() => {}
            Carrier::Socket { socket, .. } => socket.send_with_u8_array(&octets).map_err(|error| explain(&error))?,
            Carrier::Port { writer, .. } => {
                let written = JsFuture::from(writer.write_with_chunk(&Uint8Array::from(&octets[..])));
                spawn_local(async move {
                    if written.await.is_err() {
                        receive(generation, Err("it was unplugged".into()));
                    }
                });
            }
        }
        Ok(())
    }
}
