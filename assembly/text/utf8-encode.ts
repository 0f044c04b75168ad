// AssemblyScript strings to UTF-8. The standard library's encoder stops silently at a NUL and
// writes lone surrogates as invalid bytes; these functions name the first and replace the second.

/** The length of `text` in UTF-8, without a NUL. A lone surrogate counts as U+FFFD. */
export function utf8Length(text: string): usize {
  let size: usize = 0;
  for (let i = 0, length = text.length; i < length; i++) {
    const point = pointAt(changetype<usize>(text), i, length);
    size += encodedSize(point);
    if (point > 0xffff) i++;
  }
  return size;
}

/** The position of the first NUL or lone surrogate, or -1. With `lossy`, only of a NUL. */
export function findUnencodable(text: string, lossy: bool = false): i32 {
  for (let i = 0, length = text.length; i < length; i++) {
    const point = pointAt(changetype<usize>(text), i, length);
    if (point == 0 || (isSurrogate(point) && !lossy)) return i;
    if (point > 0xffff) i++;
  }
  return -1;
}

export function checkEncodable(text: string, lossy: bool = false): void {
  const position = findUnencodable(text, lossy);
  if (position < 0) return;
  const culprit = text.charCodeAt(position) == 0 ? "NUL" : "lone surrogate";
  throw new Error(`cannot make a C string: ${culprit} at position ${position}`);
}

/** Writes `utf8Length(text)` bytes, for which the caller has made room. Returns their end. */
export function encodeUtf8(text: string, address: usize): usize {
  let target = address;
  for (let i = 0, length = text.length; i < length; i++) {
    const point = pointAt(changetype<usize>(text), i, length);
    target = encodePoint(isSurrogate(point) ? 0xfffd : point, target);
    if (point > 0xffff) i++;
  }
  return target;
}

/** As `encodeUtf8`, with a NUL after it. Returns `address`. */
export function encodeCString(text: string, address: usize): usize {
  store<u8>(encodeUtf8(text, address), 0);
  return address;
}

export function encodedSize(point: u32): usize {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** Writes `encodedSize(point)` bytes, and returns their end. */
export function encodePoint(point: u32, address: usize): usize {
  const size = encodedSize(point);
  let rest = point;
  for (let i = size - 1; i > 0; i--) {
    store<u8>(address + i, 0x80 | (rest & 0x3f));
    rest >>= 6;
  }
  // A lead byte starts with as many one bits as the character has bytes.
  store<u8>(address, size == 1 ? rest : (0xf00 >> (<u32>size)) | rest);
  return address + size;
}

export function isSurrogate(point: u32): bool {
  return (point & ~0x7ff) == 0xd800;
}

/** A whole pair, or else one unit. SAFETY: `units` is a live string of `length` units. */
export function pointAt(units: usize, index: i32, length: i32): u32 {
  const at = units + ((<usize>index) << 1);
  const first = <u32>load<u16>(at);
  if ((first & 0xfc00) != 0xd800 || index + 1 == length) return first;
  const second = <u32>load<u16>(at, 2);
  if ((second & 0xfc00) != 0xdc00) return first;
  return 0x10000 + ((first & 0x3ff) << 10) + (second & 0x3ff);
}
