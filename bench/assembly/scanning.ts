import { findInvalidUtf8, strlen } from "linmem/assembly";

export * from "linmem/assembly/exports";

export function length(address: usize): usize {
  return strlen(address);
}

export function lengthByByte(address: usize): usize {
  let end = address;
  while (load<u8>(end)) end++;
  return end - address;
}

export function firstInvalid(address: usize, size: usize): isize {
  return findInvalidUtf8(address, size);
}

/** ASCII takes one load and one comparison, as in any careful byte loop. */
export function firstInvalidByByte(address: usize, size: usize): isize {
  let index: usize = 0;
  while (index < size) {
    const lead = <u32>load<u8>(address + index);
    if (lead < 0x80) {
      index++;
      continue;
    }
    const length: usize = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || index + length > size) return index;
    const second = <u32>load<u8>(address + index, 1);
    if (second < (lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80)) return index;
    if (second > (lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf)) return index;
    if (length > 2 && (load<u8>(address + index, 2) & 0xc0) != 0x80) return index;
    if (length > 3 && (load<u8>(address + index, 3) & 0xc0) != 0x80) return index;
    index += length;
  }
  return -1;
}
