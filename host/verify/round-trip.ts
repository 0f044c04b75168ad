// Sends edge values through one field in both directions, watching the bits around it.

import { bitCount, startBit } from "../layout/rows.js";
import { hexBytes, show } from "../phrases.js";
import type { HostLeaf } from "./host-leaf.js";
import { mismatch, offsetOfBit, type Mismatch } from "./report.js";
import { samplesOf, type Sample } from "./samples.js";
import type { Specimen } from "./specimen.js";

/** Each the other's complement, so that a stray store changes at least one of them. */
const BACKGROUNDS = [0xa5, 0x5a];

export interface Trips {
  readonly count: number;
  /** The first thing that went wrong. */
  readonly failure?: Mismatch;
}

export function roundTrip(type: string, specimen: Specimen, leaf: number, host: HostLeaf): Trips {
  const { field } = host;
  const where = { type, field: field.name };
  const span = { first: startBit(field), count: bitCount(field) };

  function strayWrite(write: () => void): Mismatch | undefined {
    const changed = BACKGROUNDS.flatMap((background) =>
      specimen.changedBits(span, background, write),
    );
    const stray = changed.find((bit) => bit < span.first || bit >= span.first + span.count);
    return stray === undefined
      ? undefined
      : mismatch("neighbour", where, offsetOfBit(span.first), offsetOfBit(stray));
  }

  function differ(
    written: unknown,
    writer: string,
    read: unknown,
    reader: string,
  ): Mismatch | undefined {
    if (shown(written) === shown(read)) return undefined;
    return mismatch(
      "value",
      where,
      `${shown(written)} by ${writer}`,
      `${shown(read)} by ${reader}`,
    );
  }

  function toHost({ slot, value }: Sample): Mismatch | undefined {
    const stray = strayWrite(() => specimen.put(leaf, slot));
    if (value !== undefined) return stray ?? differ(value, "the module", host.get(), "the host");
    return (
      stray ??
      differ(
        slot.subarray(0, field.size),
        "the module",
        specimen.bytesAt(field.offset, field.size),
        "the host",
      )
    );
  }

  /** A NaN payload is left as `toHost` stored it, since no JavaScript number could write it. */
  function toModule({ slot, value }: Sample): Mismatch | undefined {
    const stray = value === undefined ? undefined : strayWrite(() => host.set(value));
    return stray ?? differ(slot, "the host", specimen.get(leaf), "the module");
  }

  let count = 0;
  for (const sample of samplesOf(field.type, field.bits?.width)) {
    count += 2;
    const failure = toHost(sample) ?? toModule(sample);
    if (failure) return { count, failure };
  }
  return { count };
}

function shown(value: unknown): string {
  return value instanceof Uint8Array ? hexBytes(value) : show(value);
}
