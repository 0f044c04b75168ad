// The code that an entry covers. An address is an offset into the contents of the code section.

import type { Reader } from "../reader.js";
import { Attribute, Form } from "./constants.js";
import type { Entry, Unit } from "./entries.js";

export interface Range {
  readonly start: number;
  readonly end: number;
}

const ListItem = {
  end: 0,
  indexedBase: 1,
  indexedEnds: 2,
  indexedStartAndLength: 3,
  offsets: 4,
  base: 5,
  ends: 6,
  startAndLength: 7,
} as const;

/** Linkers give the code that they drop the address -1 or -2, or 0, where no function can be. */
export function isDropped(address: number): boolean {
  return address === 0 || address >= 0xffff_fffe;
}

export function rangesOf(entry: Entry): Range[] {
  return storedRanges(entry).filter(({ start, end }) => !isDropped(start) && start < end);
}

/** Finds what covers an address, among ranges that do not overlap. */
export class RangeIndex<T extends Range> {
  constructor(private readonly ranges: T[]) {
    ranges.sort((a, b) => a.start - b.start);
  }

  at(address: number): T | undefined {
    let [low, high] = [0, this.ranges.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.ranges[middle]!.start <= address) low = middle + 1;
      else high = middle;
    }
    const range = this.ranges[low - 1];
    return range && address < range.end ? range : undefined;
  }
}

function storedRanges(entry: Entry): Range[] {
  const { unit } = entry;
  const list = entry.number(Attribute.ranges);
  if (list === undefined) {
    const start = addressIn(entry, Attribute.lowAddress);
    if (start === undefined) return [];
    const end = addressIn(entry, Attribute.highAddress);
    return [{ start, end: end ?? start + (entry.number(Attribute.highAddress) ?? 0) }];
  }
  const base = addressIn(unit.root, Attribute.lowAddress) ?? 0;
  if (unit.version < 5) return readPairs(unit.sections.at(".debug_ranges", list), unit, base);

  const lists = (position: number): Reader => unit.sections.at(".debug_rnglists", position);
  if (entry.formOf(Attribute.ranges) !== Form.rnglistx) return readList(lists(list), unit, base);
  const table = unit.root.number(Attribute.rangeListsBase) ?? 0;
  const offset = lists(table + list * unit.offsetSize).uint(unit.offsetSize);
  return readList(lists(table + offset), unit, base);
}

/** Undefined also where the attribute holds a length. */
function addressIn(entry: Entry, attribute: number): number | undefined {
  const form = entry.formOf(attribute) ?? 0;
  if (form === Form.addr) return entry.number(attribute);
  const isIndex = form === Form.addrx || (form >= Form.addrx1 && form <= Form.addrx4);
  return isIndex ? indexedAddress(entry.unit, entry.number(attribute)!) : undefined;
}

export function indexedAddress({ root, sections, addressSize }: Unit, index: number): number {
  const table = root.number(Attribute.addressBase) ?? 0;
  return sections.at(".debug_addr", table + index * addressSize).uint(addressSize);
}

function readPairs(reader: Reader, { addressSize }: Unit, base: number): Range[] {
  const newBase = 2 ** (8 * addressSize) - 1;
  const ranges: Range[] = [];
  for (;;) {
    const [start, end] = [reader.uint(addressSize), reader.uint(addressSize)];
    if (start === 0 && end === 0) return ranges;
    if (start === newBase) base = end;
    else ranges.push({ start: base + start, end: base + end });
  }
}

function readList(reader: Reader, unit: Unit, base: number): Range[] {
  const direct = (): number => reader.uint(unit.addressSize);
  const indexed = (): number => indexedAddress(unit, reader.uleb());
  const withLength = (start: number): Range => ({ start, end: start + reader.uleb() });
  const ranges: Range[] = [];
  for (;;) {
    switch (reader.u8()) {
      case ListItem.end:
        return ranges;
      case ListItem.base:
        base = direct();
        break;
      case ListItem.indexedBase:
        base = indexed();
        break;
      case ListItem.offsets:
        ranges.push({ start: base + reader.uleb(), end: base + reader.uleb() });
        break;
      case ListItem.ends:
        ranges.push({ start: direct(), end: direct() });
        break;
      case ListItem.indexedEnds:
        ranges.push({ start: indexed(), end: indexed() });
        break;
      case ListItem.startAndLength:
        ranges.push(withLength(direct()));
        break;
      case ListItem.indexedStartAndLength:
        ranges.push(withLength(indexed()));
        break;
      default:
        throw reader.fail("has a range of an unknown kind");
    }
  }
}
