// UTF-8 in JavaScript loops, for where they beat the runtime's coders. They give up, returning -1,
// on anything that is not plain, and leave the runtime to replace it or to explain it.

/** The length in bytes. It gives up at a NUL or a lone surrogate. `target` has room for the worst. */
export function encodeByLoop(text: string, target: Uint8Array): number {
  let at = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      if (unit === 0) return -1;
      target[at++] = unit;
      continue;
    }
    if (unit < 0x800) {
      target[at++] = 0xc0 | (unit >> 6);
    } else if (!isSurrogate(unit)) {
      target[at++] = 0xe0 | (unit >> 12);
      target[at++] = continuation(unit >> 6);
    } else {
      const point = text.codePointAt(i++)!;
      if (point < 0x10000) return -1;
      target[at++] = 0xf0 | (point >> 18);
      target[at++] = continuation(point >> 12);
      target[at++] = continuation(point >> 6);
      target[at++] = continuation(point);
      continue;
    }
    target[at++] = continuation(unit);
  }
  return at;
}

/** The length in UTF-16 units. It gives up at an ill-formed sequence. `units` has one for each byte. */
export function decodeByLoop(
  bytes: Uint8Array,
  start: number,
  end: number,
  units: Uint16Array,
): number {
  let length = 0;
  let at = start;
  while (at < end) {
    const lead = bytes[at]!;
    if (lead < 0x80) {
      units[length++] = lead;
      at += 1;
    } else if (lead < 0xe0) {
      if (at + 2 > end) return -1;
      const point = ((lead & 0x1f) << 6) | payload(bytes[at + 1]!);
      if (lead < 0xc0 || point < 0x80) return -1;
      units[length++] = point;
      at += 2;
    } else if (lead < 0xf0) {
      if (at + 3 > end) return -1;
      const point =
        ((lead & 0x0f) << 12) | (payload(bytes[at + 1]!) << 6) | payload(bytes[at + 2]!);
      if (point < 0x800 || isSurrogate(point)) return -1;
      units[length++] = point;
      at += 3;
    } else {
      if (at + 4 > end) return -1;
      const high = ((lead & 0x0f) << 6) | payload(bytes[at + 1]!);
      const point = (high << 12) | (payload(bytes[at + 2]!) << 6) | payload(bytes[at + 3]!);
      if (point < 0x10000 || point > 0x10ffff) return -1;
      units[length++] = 0xd800 | ((point - 0x10000) >> 10);
      units[length++] = 0xdc00 | (point & 0x3ff);
      at += 4;
    }
  }
  return length;
}

/** The six bits of a continuation byte. Any other byte gives -1, which makes the code point negative. */
function payload(byte: number): number {
  return (byte & 0xc0) === 0x80 ? byte & 0x3f : -1;
}

function isSurrogate(unit: number): boolean {
  return (unit & 0xf800) === 0xd800;
}

/** The byte that carries the low six bits. */
function continuation(bits: number): number {
  return 0x80 | (bits & 0x3f);
}

export const FEW = 12;

/** A call with its arguments written out is quicker than one that spreads them. `FEW` units must exist. */
export function fewUnits(u: Uint8Array | Uint16Array, at: number, length: number): string {
  // prettier-ignore
  return String.fromCharCode(
    u[at]!, u[at + 1]!, u[at + 2]!, u[at + 3]!, u[at + 4]!, u[at + 5]!,
    u[at + 6]!, u[at + 7]!, u[at + 8]!, u[at + 9]!, u[at + 10]!, u[at + 11]!,
  ).slice(0, length);
}
