// Each puts every text into the module's heap as a C string, reads it back and frees it.

import { addressOf } from "linmem";

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** Reading a character makes the engine finish a string that it has built in pieces. */
const digest = (text) => text.length + text.charCodeAt(text.length - 1);

export function withHeap({ heap }, texts) {
  let sum = 0;
  for (const text of texts) {
    const string = heap.allocCString(text);
    sum += digest(heap.readCString(addressOf(string)));
    heap.free(string);
  }
  return sum;
}

export function withArena({ heap, arena }, texts) {
  let sum = 0;
  for (let index = 0; index < texts.length; index++) {
    sum += digest(heap.readCString(addressOf(arena.allocCString(texts[index]))));
    if (index % 100 === 0) arena.reset();
  }
  return sum;
}

export function withTextEncoder({ SQL, memory }, texts) {
  const bytes = new Uint8Array(memory.buffer);
  let sum = 0;
  for (const text of texts) {
    const encoded = encoder.encode(text);
    const address = SQL._malloc(encoded.length + 1);
    bytes.set(encoded, address);
    bytes[address + encoded.length] = 0;
    sum += digest(decoder.decode(bytes.subarray(address, bytes.indexOf(0, address))));
    SQL._free(address);
  }
  return sum;
}

export function withEmscripten({ SQL }, texts) {
  let sum = 0;
  for (const text of texts) {
    const address = SQL.stringToNewUTF8(text);
    sum += digest(SQL.UTF8ToString(address));
    SQL._free(address);
  }
  return sum;
}
