// Whole structs to and from bytes, through each library. A particle is 40 bytes with no padding,
// which the peers cannot express. Each call of a library defines its three types anew.

import * as linmem from "linmem";
import * as restructure from "restructure";
import * as binary from "typed-binary";

export const PARTICLE_SIZE = 40;
/** The latest values are kept, so each must really be made. Keeping all would time the collector. */
export const KEPT = 64;

function particleType(struct, { u8, u16, u32, f32 }, extra) {
  const vector = struct({ x: f32, y: f32, z: f32 });
  const color = struct({ r: u8, g: u8, b: u8, a: u8 });
  return struct({
    id: u32,
    position: vector,
    velocity: vector,
    color,
    mass: f32,
    age: u16,
    [extra]: u16,
  });
}

const ownType = (extra) => particleType((fields) => linmem.struct("Part", fields), linmem, extra);

/** `extra` names the last field, which makes one type differ from the next. */
export const LIBRARIES = {
  "heap.read/write"(memory, extra) {
    const [type, heap] = [ownType(extra), linmem.attach(memory)];
    return {
      decode(count, into) {
        for (let i = 0; i < count; i++) into[i % KEPT] = heap.read(type, i * PARTICLE_SIZE);
      },
      encode(from) {
        for (let i = 0; i < from.length; i++) heap.write(type, i * PARTICLE_SIZE, from[i]);
      },
    };
  },
  "fromBytes/toBytes"({ buffer }, extra) {
    const [type, bytes] = [ownType(extra), new Uint8Array(buffer)];
    return {
      decode(count, into) {
        for (let i = 0, at = 0; i < count; i++)
          into[i % KEPT] = linmem.fromBytes(type, bytes.subarray(at, (at += PARTICLE_SIZE)));
      },
      encode(from) {
        for (let i = 0; i < from.length; i++)
          bytes.set(linmem.toBytes(type, from[i]), i * PARTICLE_SIZE);
      },
    };
  },
  "typed-binary"({ buffer }, extra) {
    const type = particleType(binary.object, { ...binary, u8: binary.byte }, extra);
    return {
      decode(count, into) {
        const reader = new binary.BufferReader(buffer);
        for (let i = 0; i < count; i++) into[i % KEPT] = type.read(reader);
      },
      encode(from) {
        const writer = new binary.BufferWriter(buffer);
        for (const particle of from) type.write(writer, particle);
      },
    };
  },
  restructure({ buffer }, extra) {
    const { uint8: u8, uint16le: u16, uint32le: u32, floatle: f32, Struct } = restructure;
    const type = particleType((fields) => new Struct(fields), { u8, u16, u32, f32 }, extra);
    return {
      decode(count, into) {
        const stream = new restructure.DecodeStream(new Uint8Array(buffer));
        for (let i = 0; i < count; i++) into[i % KEPT] = type.decode(stream);
      },
      encode(from) {
        const stream = new restructure.EncodeStream(new Uint8Array(buffer));
        for (const particle of from) type.encode(stream, particle);
      },
    };
  },
};
