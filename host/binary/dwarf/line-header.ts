// The header of a unit's part of `.debug_line`, which holds its file names.

import type { Reader } from "../reader.js";
import { Attribute } from "./constants.js";
import type { Unit } from "./entries.js";
import { readUnitBody, readValue, type Encoding } from "./forms.js";

export interface LineHeader {
  /** Paths, by the number that entries and rows use. */
  readonly files: readonly string[];
  readonly instructionSize: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /** How many operands each standard opcode takes, from opcode 1. */
  readonly operandCounts: Uint8Array;
  /** The line program that follows the header. */
  readonly program: Reader;
}

const Content = { path: 1, directory: 2 };

export function readLineHeader(unit: Unit): LineHeader | undefined {
  const start = unit.root.number(Attribute.lineTable);
  if (start === undefined) return undefined;
  const { body, offsetSize } = readUnitBody(unit.sections.at(".debug_line", start));
  const version = body.uint(2);
  // The sizes of an address and a segment selector.
  if (version >= 5) body.skip(2);
  const header = body.part(body.uint(offsetSize));
  const instructionSize = header.u8();
  // Operations per instruction, and whether rows start as statements.
  header.skip(version >= 4 ? 2 : 1);
  const [lineBase, lineRange] = [(header.u8() << 24) >> 24, header.u8()];
  const operandCounts = header.take(Math.max(header.u8() - 1, 0));

  const base = String(unit.root.value(Attribute.directory) ?? "");
  const { directories, names } =
    version >= 5 ? readTables(header, { ...unit, offsetSize }) : readLists(header);
  const files = names.map(({ path, directory }) =>
    join(base, join(directories[directory] ?? "", path)),
  );
  return { files, instructionSize, lineBase, lineRange, operandCounts, program: body };
}

interface Names {
  readonly directories: string[];
  readonly names: { path: string; directory: number }[];
}

/** Before version 5, both lists count from 1 and end with an empty string. */
function readLists(reader: Reader): Names {
  const found: Names = { directories: [""], names: [{ path: "", directory: 0 }] };
  for (let path = reader.cString(); path; path = reader.cString()) found.directories.push(path);
  for (let path = reader.cString(); path; path = reader.cString()) {
    found.names.push({ path, directory: reader.uleb() });
    // Its time and size.
    reader.uleb();
    reader.uleb();
  }
  return found;
}

function readTables(reader: Reader, encoding: Encoding): Names {
  const readTable = (): Names["names"] => {
    const columns = Array.from({ length: reader.u8() }, () => ({
      content: reader.uleb(),
      form: reader.uleb(),
    }));
    return reader.vector(() => {
      const row = new Map(
        columns.map(({ content, form }) => [content, readValue(reader, form, encoding)]),
      );
      return {
        path: String(row.get(Content.path) ?? ""),
        directory: Number(row.get(Content.directory) ?? 0),
      };
    });
  };
  return { directories: readTable().map(({ path }) => path), names: readTable() };
}

function join(directory: string, path: string): string {
  const isAbsolute = /^([\\/]|[A-Za-z]:)/.test(path);
  return isAbsolute || directory === "" || directory === "." ? path : `${directory}/${path}`;
}
