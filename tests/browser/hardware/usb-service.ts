// Runs in the worker before the lab does, and stands in for the browser's USB service, with one
// icE1usb. The lab gets real USBDevice objects, and their transfers go to the model.

import { list, numbers, serve, string, string16, struct, type Call, type Field, type Handle, type Place } from "./mojo";

declare const MODEL_PORT: number;
declare const MojoInterfaceInterceptor: new (name: string) => {
  oninterfacerequest: (event: { handle: Handle }) => void;
  start(): void;
};

const [ISOCHRONOUS, INTERRUPT] = [1, 3];
const [COMPLETED, STALLED, DISCONNECTED] = [0, 4, 5];
const CLEAR_FEATURE = 0x01;
const none = () => numbers(new Uint8Array());
const octets = (...values: number[]) => values.map((value): Field => [1, value]);

function endpoint(address: number, type: number, size: number): Uint8Array {
  return struct([1, address & 15], [4, address & 0x80 ? 0 : 1], [4, type], [4, size], [4, 0], [4, 0], [1, 1], none());
}

function port(number: number): Uint8Array {
  const first = 3 * number + 1;
  const errors = endpoint(0x82 + first, INTERRUPT, 10);
  const streams = [
    endpoint(0x81 + first, ISOCHRONOUS, 292),
    endpoint(first, ISOCHRONOUS, 292),
    endpoint(0x80 + first, ISOCHRONOUS, 3),
  ];
  const alternate = (endpoints: Uint8Array[], at: number) =>
    struct(...octets(at, 0xff, 0xe1, 0), null, list(endpoints), none());
  return struct(...octets(number, number), list([[errors], [...streams, errors]].map(alternate)));
}

const configuration = struct([1, 1], null, ...octets(0, 50), list([port(0), port(1)]), none());
const device = struct(
  string("ice1usb"),
  ...octets(2, 0, 0, 0, 0, 0),
  [4, 1],
  [4, 1],
  [2, 0x1d50],
  [2, 0x6145],
  ...octets(0, 0, 3),
  ...["osmocom", "icE1usb", "0123456789abcdef"].map(string16),
  null,
  [1, 1],
  list([configuration]),
);

let model: WebSocket | undefined;
let nextId = 0;
const pending = new Map<number, (packets?: Uint8Array[]) => void>();

function plugIn({ reply }: Call): void {
  const socket = (model = new WebSocket(`ws://127.0.0.1:${MODEL_PORT}`));
  socket.binaryType = "arraybuffer";
  socket.onerror = () => {
    reply({ tag: 1, value: 0 });
  };
  socket.onopen = () => {
    socket.onerror = null;
    reply({ tag: 0, value: 0 });
  };
  socket.onclose = () => {
    if (model === socket) unplug();
  };
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
    const [view, packets] = [new DataView(data), [] as Uint8Array[]];
    for (let at = 5; at < data.byteLength; at += 2 + view.getUint16(at, true)) {
      packets.push(new Uint8Array(data, at + 2, view.getUint16(at, true)));
    }
    pending.get(view.getUint32(0, true))?.(packets);
    pending.delete(view.getUint32(0, true));
  };
}

function unplug(): void {
  model?.close();
  model = undefined;
  for (const done of pending.values()) done();
  pending.clear();
}

/** `done` gets an empty list for a stall, and no list if the device has gone. */
function transfer(address: number, packets: Uint8Array[], done: (packets?: Uint8Array[]) => void): void {
  if (!model) {
    done();
    return;
  }
  const message = new Uint8Array(packets.reduce((length, packet) => length + 2 + packet.length, 5));
  const view = new DataView(message.buffer);
  view.setUint32(0, nextId, true);
  message[4] = address;
  let at = 5;
  for (const packet of packets) {
    view.setUint16(at, packet.length, true);
    message.set(packet, at + 2);
    at += 2 + packet.length;
  }
  pending.set(nextId++, done);
  model.send(message);
}

const status = (packets?: Uint8Array[]): Field => [4, !packets ? DISCONNECTED : packets.length ? COMPLETED : STALLED];

function results(lengths: number[], packets?: Uint8Array[]): Uint8Array {
  return list(lengths.map((length, at) => struct([4, length], [4, packets?.[at]?.length ?? 0], status(packets))));
}

function isochronousIn({ parameters, reply }: Call): void {
  const lengths = parameters.follow(16).words();
  const wanted = lengths.map(() => new Uint8Array());
  transfer(0x80 | parameters.octet(8), wanted, (packets) => {
    const data = new Uint8Array(lengths.reduce((sum, length) => sum + length));
    lengths.reduce((start, length, at) => (data.set(packets?.[at] ?? [], start), start + length), 0);
    reply(struct(numbers(data)), results(lengths, packets));
  });
}

function isochronousOut({ parameters, reply }: Call): void {
  const [data, lengths] = [parameters.follow(16).follow(8).octets(), parameters.follow(24).words()];
  let end = 0;
  const sent = lengths.map((length) => data.subarray(end, (end += length)));
  transfer(parameters.octet(8), sent, (packets) => {
    reply(results(lengths, packets));
  });
}

function clearHalt({ parameters, reply }: Call): void {
  const address = (parameters.word(8) === 0 ? 0x80 : 0) | parameters.octet(12);
  transfer(0, [Uint8Array.of(CLEAR_FEATURE, address)], (packets) => {
    reply([1, packets ? 1 : 0]);
  });
}

/** Its number, or one that the model does not know if it is not a vendor request to port 0. */
function request(setup: Place): number {
  return setup.word(8) === 2 && setup.word(12) === 1 && setup.octet(20) === 0 ? setup.octet(16) : 0xff;
}

function controlIn({ parameters, reply }: Call): void {
  transfer(0x80, [Uint8Array.of(request(parameters.follow(8)))], (packets) => {
    reply(status(packets), struct(numbers(packets?.[0]?.subarray(0, parameters.word(16)) ?? new Uint8Array())));
  });
}

function controlOut({ parameters, reply }: Call): void {
  const data = parameters.follow(16).follow(8).octets();
  transfer(0, [Uint8Array.of(request(parameters.follow(8)), ...data)], (packets) => {
    reply(status(packets));
  });
}

function interruptIn({ parameters, reply }: Call): void {
  transfer(0x80 | parameters.octet(8), [new Uint8Array()], (packets) => {
    reply(status(packets), struct(numbers(packets?.[0] ?? new Uint8Array())));
  });
}

/** The methods of device.mojom.UsbDevice, by their numbers. The rest only have to succeed. */
function serveDevice(call: Call): void {
  const methods: Record<number, (call: Call) => void> = {
    0: plugIn,
    7: clearHalt,
    8: controlIn,
    9: controlOut,
    10: interruptIn,
    12: isochronousIn,
    13: isochronousOut,
  };
  const method = methods[call.method];
  if (call.method === 1) unplug();
  if (method) method(call);
  else if (call.method === 1) call.reply();
  else call.reply([4, call.method === 3 ? 0 : 1]);
}

const interceptor = new MojoInterfaceInterceptor("blink.mojom.WebUsbService");
interceptor.oninterfacerequest = ({ handle }) => {
  serve(handle, ({ method, handles: [pipe], reply }) => {
    if (method === 0) reply(list([device]));
    if (method === 1 && pipe) serve(pipe, serveDevice);
  });
};
interceptor.start();
Object.assign(globalThis, { interceptor });
