// Holds what linmem does against clang's answers.

import { inspect, isDeepStrictEqual } from "node:util";
import { attach, fromBytes, toBytes } from "linmem";
import { cRecord } from "./c-header.js";
import { isFlexible } from "./generator.js";
import { hostValue, leavesOf } from "./samples.js";

/** One line for each disagreement, with the C. `observe` gives some of the properties of an answer. */
export function disagreements({ samples }, answers, observe) {
  return samples.flatMap((sample, index) =>
    Object.entries(observe(sample, index))
      .filter(([what, seen]) => seen !== answers[index][what])
      .map(
        ([what, seen]) =>
          `${what} is ${seen}, and clang says ${answers[index][what]}: ${cRecord(sample.type)}`,
      ),
  );
}

/** Observes the size and alignment of layouts, and the bytes that they write. */
export function writing(layouts) {
  return (sample) => {
    const layout = layouts[sample.type.name];
    const bytes = Buffer.from(toBytes(layout, hostValue(sample))).toString("hex");
    return { size: layout.size, align: layout.align, bytes };
  };
}

/** One line for each number or string that is read wrongly from clang's bytes. */
export function misreadings({ samples }, answers, layouts) {
  return samples.flatMap((sample, index) => {
    const { size, bytes } = answers[index];
    let read;
    try {
      read = fromBytes(layouts[sample.type.name], Buffer.from(bytes, "hex").subarray(0, size));
    } catch (error) {
      return `${error.message}: ${cRecord(sample.type)}`;
    }
    const fields = sample.fields.filter(([, field]) => !isFlexible(field.type));
    return leavesOf({ fields }).flatMap((leaf) => {
      const seen = leaf.path.match(/\w+/g).reduce((value, step) => value[step], read);
      if (isDeepStrictEqual(seen, hostValue(leaf))) return [];
      return `${leaf.path} reads as ${inspect(seen)}, not ${inspect(hostValue(leaf))}: ${cRecord(sample.type)}`;
    });
  });
}

/**
 * One line for each type whose value, read from clang's bytes with `heap.read`, is not those bytes
 * when it is written elsewhere. A flexible array is not part of the value.
 */
export function rewritings({ samples }, answers, layouts) {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const heap = attach(memory);
  const [from, to] = [1024, 32768];
  return samples.flatMap(({ type, fields }, index) => {
    if (isFlexible(fields.at(-1)[1].type)) return [];
    const given = Buffer.from(answers[index].bytes, "hex");
    const bytes = Buffer.from(memory.buffer).fill(0);
    bytes.set(given, from);
    try {
      heap.write(layouts[type.name], to, heap.read(layouts[type.name], from));
    } catch (error) {
      return `${error.message}: ${cRecord(type)}`;
    }
    const written = bytes.toString("hex", to, to + given.length);
    if (written === answers[index].bytes) return [];
    return `${answers[index].bytes} is written back as ${written}: ${cRecord(type)}`;
  });
}
