// `.debug_info` as a tree. One pass finds where each wanted entry is; an attribute is decoded only
// when it is asked for.

import { ModuleError } from "../../errors.js";
import { hex } from "../../phrases.js";
import type { Reader } from "../reader.js";
import type { WasmFile } from "../sections.js";
import { readAbbreviations, type Abbreviation } from "./abbreviations.js";
import { Attribute, Form } from "./constants.js";
import {
  DebugSections,
  readUnitBody,
  readValue,
  skipValue,
  type Encoding,
  type Value,
} from "./forms.js";

export const INFO_SECTION = ".debug_info";
/** Where DWARF 4 keeps type units. Its offsets are counted here as if it followed the other. */
const TYPES_SECTION = ".debug_types";
/** Of entries within entries. Namespaces, functions and blocks all count. */
const MAX_NESTING = 1024;
const UnitType = { type: 2, skeleton: 4, split: 5, splitType: 6 };

export interface Unit extends Encoding {
  readonly info: DebugInfo;
  readonly section: string;
  /** What turns a position in that section into an entry's offset. */
  readonly base: number;
  readonly start: number;
  readonly version: number;
  root: Entry;
}

export class Entry {
  /** Only those that were wanted. */
  readonly children: Entry[] = [];
  #name: Value | undefined;

  constructor(
    readonly unit: Unit,
    readonly offset: number,
    /** The nearest entry around it that was wanted, or else the unit's root. */
    readonly parent: Entry | undefined,
    private readonly abbreviation: Abbreviation,
    private readonly valuesStart: number,
  ) {}

  get tag(): number {
    return this.abbreviation.tag;
  }

  get name(): string | undefined {
    this.#name ??= this.value(Attribute.name) ?? "";
    return typeof this.#name === "string" && this.#name !== "" ? this.#name : undefined;
  }

  formOf(attribute: number): number | undefined {
    return this.abbreviation.forms.get(attribute);
  }

  has(attribute: number): boolean {
    return this.formOf(attribute) !== undefined;
  }

  value(attribute: number): Value | undefined {
    if (!this.has(attribute)) return undefined;
    const reader = this.unit.sections.at(this.unit.section, this.valuesStart);
    for (const { name, form, constant } of this.abbreviation.attributes) {
      if (name === attribute) return constant ?? readValue(reader, form, this.unit);
      skipValue(reader, form, this.unit);
    }
    return undefined;
  }

  /** Undefined also where the value is not a constant, such as the length of a run-time array. */
  number(attribute: number): number | undefined {
    const form = this.formOf(attribute);
    if (form === undefined || isReference(form)) return undefined;
    const value = this.value(attribute);
    // LLVM stores a negative number in eight unsigned bytes.
    return typeof value === "bigint"
      ? Number(BigInt.asIntN(64, value))
      : typeof value === "number"
        ? value
        : undefined;
  }

  /** The entry that an attribute refers to. */
  target(attribute: number): Entry | undefined {
    const form = this.formOf(attribute);
    if (form === undefined) return undefined;
    const value = this.value(attribute);
    const { info, start } = this.unit;
    const offset =
      form === Form.refSig8
        ? info.signatures.get(value as bigint)
        : Number(value) + (form === Form.refAddr ? 0 : start);
    const entry = isReference(form) ? info.entryAt(offset ?? NaN) : undefined;
    if (entry) return entry;
    throw this.fail("refers to an entry that is not there");
  }

  fail(problem: string): ModuleError {
    const message = `the debug information is corrupt: the entry at ${hex(this.offset)} ${problem}`;
    return new ModuleError("MALFORMED", message, { position: this.offset });
  }
}

export class DebugInfo {
  readonly units: Unit[] = [];
  /** The wanted entries by offset, in the order of the file. */
  readonly entries = new Map<number, Entry>();
  /** The offset of the type that each type unit holds. */
  readonly signatures = new Map<bigint, number>();
  readonly sections: DebugSections;
  readonly #tables = new Map<number, Map<number, Abbreviation>>();
  /** The units of which only the root has been read, and how to read the rest. */
  readonly #unread = new Map<Unit, () => void>();

  /** With `lazy`, a unit has only its root until it is expanded, or an entry refers into it. */
  constructor(
    readonly file: WasmFile,
    readonly wantedTags: ReadonlySet<number>,
    private readonly lazy = false,
  ) {
    this.sections = new DebugSections(file);
    let base = 0;
    for (const section of [INFO_SECTION, TYPES_SECTION]) {
      const reader = this.sections.at(section);
      while (!reader.done) this.#readUnit(reader, section, base);
      base += reader.end;
    }
  }

  /** Whether some unit is only a stub, with its entries in a `.dwo` file. */
  get isSplit(): boolean {
    return this.units.some(
      ({ root }) => root.has(Attribute.splitFile) || root.has(Attribute.gnuSplitFile),
    );
  }

  expand(unit: Unit): void {
    const readRest = this.#unread.get(unit);
    this.#unread.delete(unit);
    readRest?.();
  }

  entryAt(offset: number): Entry | undefined {
    if (this.lazy && !this.entries.has(offset)) {
      const unit = this.units.findLast(({ start }) => start <= offset);
      if (unit) this.expand(unit);
    }
    return this.entries.get(offset);
  }

  #readUnit(reader: Reader, section: string, base: number): void {
    const start = base + reader.position;
    const { body, offsetSize } = readUnitBody(reader);
    const version = body.uint(2);
    if (version < 3 || version > 5) {
      throw new ModuleError(
        "UNSUPPORTED",
        `the debug information is DWARF ${version}; linmem reads 4 and 5`,
        { version },
      );
    }
    const impliedType = section === TYPES_SECTION ? UnitType.type : undefined;
    const unitType = version === 5 ? body.u8() : impliedType;
    const early = version === 5 ? body.u8() : undefined;
    const tableOffset = body.uint(offsetSize);
    const addressSize = early ?? body.u8();
    if (addressSize !== 4 && addressSize !== 8)
      throw body.fail(`has addresses of ${addressSize} bytes`);
    const header: Omit<Unit, "root"> = {
      info: this,
      sections: this.sections,
      section,
      base,
      start,
      version,
      addressSize,
      offsetSize,
      stringOffsetsBase: 0,
    };
    // The first entry becomes its root.
    const unit = header as Unit;

    if (unitType === UnitType.skeleton || unitType === UnitType.split) body.skip(8);
    if (unitType === UnitType.type || unitType === UnitType.splitType) {
      this.signatures.set(
        readValue(body, Form.refSig8, unit) as bigint,
        start + body.uint(offsetSize),
      );
    }
    if (!this.#tables.has(tableOffset)) {
      this.#tables.set(
        tableOffset,
        readAbbreviations(this.sections.at(".debug_abbrev", tableOffset)),
      );
    }
    this.#readEntries(body, unit, this.#tables.get(tableOffset)!);
  }

  #readEntries(reader: Reader, unit: Unit, table: ReadonlyMap<number, Abbreviation>): void {
    const open: Entry[] = [];
    while (!reader.done) {
      const offset = unit.base + reader.position;
      const code = reader.uleb();
      if (code === 0) {
        open.pop();
        continue;
      }
      const abbreviation = table.get(code);
      if (!abbreviation) throw reader.fail(`has an entry of the undefined kind ${code}`);
      const valuesStart = reader.position;
      for (const { form } of abbreviation.attributes) skipValue(reader, form, unit);

      let entry = open.at(-1) ?? unit.root;
      if (!entry) {
        entry = unit.root = new Entry(unit, offset, undefined, abbreviation, valuesStart);
        unit.stringOffsetsBase = entry.number(Attribute.stringOffsetsBase) ?? 0;
        this.units.push(unit);
        if (this.lazy) {
          this.#unread.set(unit, () => this.#readEntries(reader, unit, table));
          return;
        }
      } else if (this.wantedTags.has(abbreviation.tag)) {
        entry = new Entry(unit, offset, entry, abbreviation, valuesStart);
        entry.parent!.children.push(entry);
        this.entries.set(offset, entry);
      }
      if (abbreviation.hasChildren && open.push(entry) > MAX_NESTING) {
        throw reader.fail(`nests entries more than ${MAX_NESTING} deep`);
      }
    }
  }
}

export function splitDwarf(): ModuleError {
  return new ModuleError(
    "NO_LAYOUTS",
    "the module's types are in .dwo files, which linmem does not read: build it without -gsplit-dwarf",
  );
}

function isReference(form: number | undefined): boolean {
  return (
    form !== undefined && ((form >= Form.refAddr && form <= Form.refUdata) || form === Form.refSig8)
  );
}
