// A Rust library of random signatures, which works as the C one of random-library.js does.

import { RUST_PRELUDE, SCALARS, smallRecords } from "../calls/small-records.js";
import { rustRecord, rustTypeName, rustValue } from "../calls/small-records.js";
import { Random } from "../differential/random.js";
import { leavesOf, sampleOf } from "../differential/samples.js";

const DIGEST = `
static mut DIGEST: u64 = 0;
unsafe fn mix<T>(leaf: T) {
  for index in 0..std::mem::size_of::<T>() {
    let byte = *(&leaf as *const T as *const u8).add(index);
    DIGEST = (DIGEST ^ byte as u64).wrapping_mul(1099511628211);
  }
}
#[no_mangle] pub unsafe extern "C" fn take_digest() -> u64 { let all = DIGEST; DIGEST = 1; all }`;

export function randomRustLibrary(seed, count) {
  const random = new Random(seed);
  const records = smallRecords(random, 80);
  const sample = () => sampleOf(random.pick(random.chance(35) ? SCALARS : records), random, 32);
  const samples = () => ({
    args: Array.from({ length: random.between(0, 3) }, sample),
    result: random.chance(85) ? sample() : undefined,
  });
  const calls = Array.from({ length: count }, (_, index) => ({
    name: `f${index}`,
    ...samples(),
    callback: random.chance(60) ? samples() : undefined,
  }));
  const source = [RUST_PRELUDE, DIGEST, ...records.map(rustRecord), ...calls.map(define)];
  return { calls, source: source.join("\n") };
}

function prototype(name, { args, result, callback }) {
  const parameters = args.map(({ type }, index) => `a${index}: ${rustTypeName(type)}`);
  if (callback) parameters.push(`callback: ${prototype("", callback)}`);
  const returns = result ? ` -> ${rustTypeName(result.type)}` : "";
  return `unsafe extern "C" fn ${name}(${parameters})${returns}`;
}

const mixing = (name, sample) => leavesOf(sample, name).map(({ path }) => `mix(${path});`);
const returning = (sample) => (sample ? rustValue(sample) : "");

function define(call) {
  const { name, args, result, callback } = call;
  const body = args.flatMap((each, index) => mixing(`a${index}`, each));
  const given = args.map(rustValue);
  const lines = [];
  if (callback) {
    body.push(`let back = callback(${callback.args.map(rustValue)});`);
    if (callback.result) body.push(...mixing("back", callback.result));
    lines.push(`${prototype(`${name}_callback`, callback)} { ${returning(callback.result)} }`);
    given.push(`${name}_callback`);
  }
  return [
    ...lines,
    `#[no_mangle] pub ${prototype(name, call)} { ${body.join(" ")} ${returning(result)} }`,
    `#[no_mangle] pub unsafe extern "C" fn ${name}_from_within() { ${name}(${given}); }`,
  ].join("\n");
}
