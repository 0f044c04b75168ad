// The outline of a .wasm file: its sections, not yet decoded.

import { ModuleError } from "../errors.js";
import type { Bytes } from "../memory/values/bytes.js";
import { hexBytes } from "../phrases.js";
import { Reader } from "./reader.js";
import { unsharedBytes } from "./unshared-bytes.js";

/** By their ids. */
export const SECTION_KINDS = [
  "custom",
  "type",
  "import",
  "function",
  "table",
  "memory",
  "global",
  "export",
  "start",
  "element",
  "code",
  "data",
  "dataCount",
  "tag",
] as const;
export type SectionKind = (typeof SECTION_KINDS)[number];

const MAGIC = [0x00, 0x61, 0x73, 0x6d];
export const HEADER_SIZE = 8;
/** Enough for a section's id, its size and the size of its name. */
const SECTION_START_SIZE = 32;
const CHECKED_SECTIONS = 100;

export interface Section {
  readonly kind: SectionKind;
  /** Of a custom section. */
  readonly name: string;
  /** Where its id byte is in the file. */
  readonly start: number;
  /** Where its contents are in the file, after any name. */
  readonly contentStart: number;
  readonly end: number;
}

export class WasmFile {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly sections: Section[] = [];

  constructor(bytes: Bytes) {
    this.bytes = unsharedBytes(bytes);
    checkHeader(this.bytes);
    const reader = new Reader(this.bytes, "the module", HEADER_SIZE);
    while (!reader.done) this.sections.push(readSection(reader));
  }

  section(kind: SectionKind): Section | undefined {
    return this.sections.find((section) => section.kind === kind);
  }

  /** The items of a section that is a list. A section that is absent has none. */
  items<T>(kind: SectionKind, item: (reader: Reader, index: number) => T): T[] {
    const section = this.section(kind);
    if (!section) return [];
    const reader = new Reader(this.bytes, `the ${kind} section`, section.contentStart, section.end);
    return reader.vector((index) => item(reader, index));
  }

  /** The contents of a custom section. */
  custom(name: string): Uint8Array | undefined {
    const section = this.sections.find((each) => each.kind === "custom" && each.name === name);
    return section && this.bytes.subarray(section.contentStart, section.end);
  }
}

export function hasWasmMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/**
 * Throws as `WasmFile` would for the first sections of a file, but reads only how each starts.
 * The rest of the buffer is never touched, so it takes no memory.
 */
export function checkSections(
  size: number,
  read: (start: number, end: number) => Uint8Array,
): void {
  const bytes = new Uint8Array(size);
  const reader = new Reader(bytes, "the module", HEADER_SIZE);
  for (let count = 0; count < CHECKED_SECTIONS && !reader.done; count++) {
    bytes.set(read(reader.position, reader.position + SECTION_START_SIZE), reader.position);
    readSection(reader);
  }
}

function readSection(reader: Reader): Section {
  const start = reader.position;
  const kind = SECTION_KINDS[reader.u8()];
  if (!kind) throw reader.fail("has a section of an unknown kind");
  const contents = reader.part(reader.uleb());
  const name = kind === "custom" ? contents.name() : "";
  return { kind, name, start, contentStart: contents.position, end: contents.end };
}

export function checkHeader(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new ModuleError("NOT_WASM", "the file is empty");
  if (bytes.subarray(0, MAGIC.length).some((byte, index) => byte !== MAGIC[index])) {
    const found = hexBytes(bytes.subarray(0, MAGIC.length));
    throw new ModuleError(
      "NOT_WASM",
      `not a WebAssembly module: it starts with ${found}, not ${hexBytes(MAGIC)}`,
    );
  }
  const version = new Reader(bytes, "the module", Math.min(MAGIC.length, bytes.length)).uint(4);
  if (version === 1) return;
  const what =
    version >>> 16 === 1
      ? "a component, not a core module"
      : `a module of version ${version}, not 1`;
  throw new ModuleError("UNSUPPORTED", `this is ${what}`, { version });
}
