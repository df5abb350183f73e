// Just enough of Mojo's wire format to stand in for one service.

/** A field of a struct: a number of so many octets, a union, or a pointer to an encoded object. */
export type Field = [octets: 1 | 2 | 4, value: number] | { tag: number; value: number } | Uint8Array | null;

const padded = (length: number) => Math.ceil(length / 8) * 8;

/** Lays objects out after `head`, and points to each from its place there. */
function withObjects(head: Uint8Array, objects: [place: number, object: Uint8Array][]): Uint8Array {
  const whole = new Uint8Array(objects.reduce((length, [, object]) => length + object.length, head.length));
  whole.set(head);
  let end = head.length;
  for (const [place, object] of objects) {
    new DataView(whole.buffer).setUint32(place, end - place, true);
    whole.set(object, end);
    end += object.length;
  }
  return whole;
}

/** Each field takes the first gap that it fits. */
export function struct(...fields: Field[]): Uint8Array {
  const octets: (number | undefined)[] = [];
  const objects: [number, Uint8Array][] = [];
  for (const field of fields) {
    const isPointer = field === null || field instanceof Uint8Array;
    const words = isPointer ? [0, 0] : Array.isArray(field) ? [field[1]] : [16, field.tag, field.value, 0];
    const size = Array.isArray(field) ? field[0] : words.length * 4;
    let at = 8;
    while (octets.slice(at, at + size).some((octet) => octet !== undefined)) at += Math.min(size, 8);
    new Uint8Array(new Uint32Array(words).buffer, 0, size).forEach((octet, offset) => (octets[at + offset] = octet));
    if (field instanceof Uint8Array) objects.push([at, field]);
  }
  const head = Uint8Array.from({ length: padded(Math.max(octets.length, 8)) }, (_, at) => octets[at] ?? 0);
  new DataView(head.buffer).setUint32(0, head.length, true);
  return withObjects(head, objects);
}

/** An array of numbers of `width` octets. */
export function numbers(octets: Uint8Array, width = 1): Uint8Array {
  const whole = new Uint8Array(padded(8 + octets.length));
  new Uint32Array(whole.buffer).set([8 + octets.length, octets.length / width]);
  whole.set(octets, 8);
  return whole;
}

export function list(objects: Uint8Array[]): Uint8Array {
  const head = numbers(new Uint8Array(8 * objects.length), 8);
  return withObjects(
    head,
    objects.map((object, at) => [8 + 8 * at, object]),
  );
}

export const string = (text: string) => numbers(new TextEncoder().encode(text));

export function string16(text: string): Uint8Array {
  return struct(numbers(new Uint8Array(Uint16Array.from(text, (letter) => letter.charCodeAt(0)).buffer), 2));
}

/** A place in a message that has come. */
export class Place {
  constructor(
    private readonly view: DataView,
    private readonly at: number,
  ) {}

  octet(offset: number): number {
    return this.view.getUint8(this.at + offset);
  }

  word(offset: number): number {
    return this.view.getUint32(this.at + offset, true);
  }

  follow(offset: number): Place {
    return new Place(this.view, this.at + offset + this.word(offset));
  }

  /** Of an array. */
  octets(): Uint8Array {
    return new Uint8Array(this.view.buffer, this.at + 8, this.word(4));
  }

  words(): number[] {
    return Array.from({ length: this.word(4) }, (_, at) => this.word(8 + 4 * at));
  }
}

export interface Handle {
  watch(signals: { readable: boolean }, ready: () => void): unknown;
  readMessage(): { result: number; buffer: ArrayBuffer; handles: Handle[] };
  writeMessage(message: Uint8Array, handles: Handle[]): number;
  close(): void;
}

export interface Call {
  method: number;
  parameters: Place;
  handles: Handle[];
  reply: (...fields: Field[]) => void;
}

/** A watcher that nothing refers to is collected, and stops. */
const watchers: unknown[] = [];

export function serve(pipe: Handle, answer: (call: Call) => void): void {
  const onReadable = () => {
    for (let read = pipe.readMessage(); read.result === 0; read = pipe.readMessage()) {
      const header = new Place(new DataView(read.buffer), 0);
      const reply = (...fields: Field[]) => {
        const head = new Uint32Array([32, 1, 0, header.word(12), 2, 0, header.word(24), header.word(28)]);
        const body = struct(...fields);
        const message = new Uint8Array(32 + body.length);
        message.set(new Uint8Array(head.buffer));
        message.set(body, 32);
        pipe.writeMessage(message, []);
      };
      answer({ method: header.word(12), parameters: header.follow(0), handles: read.handles, reply });
    }
  };
  watchers.push(pipe.watch({ readable: true }, onReadable));
}
