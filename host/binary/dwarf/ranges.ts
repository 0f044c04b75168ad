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

/** An item that only a list of locations has. It moves the later codes up by one. */
const DEFAULT_LOCATION = 5;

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
  const base = baseAddressOf(unit);
  if (unit.version < 5) return [...readPairs(unit.sections.at(".debug_ranges", list), unit, base)];

  const lists = (position: number): Reader => unit.sections.at(".debug_rnglists", position);
  if (entry.formOf(Attribute.ranges) !== Form.rnglistx)
    return [...readList(lists(list), unit, base)];
  const table = unit.root.number(Attribute.rangeListsBase) ?? 0;
  const offset = lists(table + list * unit.offsetSize).uint(unit.offsetSize);
  return [...readList(lists(table + offset), unit, base)];
}

/** What the offsets in a unit's lists count from. */
export function baseAddressOf(unit: Unit): number {
  return addressIn(unit.root, Attribute.lowAddress) ?? 0;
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

/** A list of DWARF 4. In a list of locations, the caller reads what follows each range. */
export function* readPairs(reader: Reader, { addressSize }: Unit, base: number): Generator<Range> {
  const newBase = 2 ** (8 * addressSize) - 1;
  for (;;) {
    const [start, end] = [reader.uint(addressSize), reader.uint(addressSize)];
    if (start === 0 && end === 0) return;
    if (start === newBase) base = end;
    else yield { start: base + start, end: base + end };
  }
}

/** The same for DWARF 5. */
export function* readList(
  reader: Reader,
  unit: Unit,
  base: number,
  of: "ranges" | "locations" = "ranges",
): Generator<Range> {
  const direct = (): number => reader.uint(unit.addressSize);
  const indexed = (): number => indexedAddress(unit, reader.uleb());
  const withLength = (start: number): Range => ({ start, end: start + reader.uleb() });
  for (;;) {
    const code = reader.u8();
    const shift = of === "locations" && code >= DEFAULT_LOCATION ? 1 : 0;
    if (shift && code === DEFAULT_LOCATION) throw reader.fail("has a default location");
    switch (code - shift) {
      case ListItem.end:
        return;
      case ListItem.base:
        base = direct();
        break;
      case ListItem.indexedBase:
        base = indexed();
        break;
      case ListItem.offsets:
        yield { start: base + reader.uleb(), end: base + reader.uleb() };
        break;
      case ListItem.ends:
        yield { start: direct(), end: direct() };
        break;
      case ListItem.indexedEnds:
        yield { start: indexed(), end: indexed() };
        break;
      case ListItem.startAndLength:
        yield withLength(direct());
        break;
      case ListItem.indexedStartAndLength:
        yield withLength(indexed());
        break;
      default:
        throw reader.fail("has a range of an unknown kind");
    }
  }
}
