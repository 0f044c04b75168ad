// The fields of AssemblyScript's classes, read from the accessors that an unoptimised build has for
// each, such as `main/Node#set:next`. A setter tells the collector when it stores a reference.

import type { Field, Layout } from "../../layout/model.js";
import { pointer } from "../../layout/pointers.js";
import { placedRecord } from "../../layout/records.js";
import { opaque, scalarNamed, v128 } from "../../layout/scalars.js";
import { accessOf, type Access } from "../decode/accesses.js";
import { Op } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";
import { ACCESSOR_NAME, isPlainAccessor } from "../fields/assemblyscript-fields.js";

const REFERENCE = /* @__PURE__ */ pointer();
const WORD = 4;
const BARRIER = /\/__link$|\/in-arena\/hooks\/link/;
/** Array literals and views are filled in without their setters. */
const LIBRARY_BUFFER = /^~lib\/array(?:buffer)?\/.*#get:buffer$/;

/** What the accessors of one field show. */
interface Accessed {
  readonly offset: number;
  read?: Access;
  written?: Access;
  isReference: boolean;
}

export class ClassLayouts {
  /** By class and then by name. */
  readonly #fields = new Map<string, Map<string, Accessed>>();
  readonly #constructors = new Map<string, number>();

  constructor(private readonly program: Program) {
    for (const index of program.functionsNamed(ACCESSOR_NAME)) this.#addAccessor(index);
    for (const index of program.functionsNamed(/#constructor$/))
      this.#constructors.set(ownerOf(program.label(index)), index);
  }

  /** Undefined for a class of which no field is known. */
  of(path: string, name: string, size: number): Layout | undefined {
    const named = new Map<string, Field>();
    for (const each of this.#lineOf(path))
      for (const [key, accessed] of this.#fields.get(each) ?? []) {
        const type = typeOf(accessed);
        named.set(key, { name: key, type, offset: accessed.offset, size: type.size });
      }
    const fields: Field[] = [];
    let end = 0;
    const coverUpTo = (offset: number): void => {
      if (offset === end) return;
      const type = opaque("unknown", offset - end, 1, "no accessor names these bytes");
      fields.push({ name: `+${end}`, type, offset: end, size: type.size });
    };
    for (const field of [...named.values()].sort((a, b) => a.offset - b.offset)) {
      if (field.offset < end || field.offset + field.size > size) return undefined;
      coverUpTo(field.offset);
      fields.push(field);
      end = field.offset + field.size;
    }
    if (fields.length === 0) return undefined;
    coverUpTo(size);
    // The compiler does not pad a class to its alignment.
    const widest = Math.max(...fields.map(({ type }) => type.align));
    const align = Math.min(widest, size & -size);
    return placedRecord({ kind: "struct", name, size, align, alignInferred: true, fields });
  }

  /** A class and its bases. A constructor gives `this` the result of its base's constructor. */
  #lineOf(path: string): Set<string> {
    const line = new Set([path]);
    for (const each of line) {
      const index = this.#constructors.get(each);
      if (index === undefined) continue;
      const body = this.program.body(index);
      for (const at of body.find(Op.call)) {
        const callee = this.program.label(body.values[at]!);
        const setsThis = body.is(at + 1, Op.localSet, 0) || body.is(at + 1, Op.localTee, 0);
        if (setsThis && /#constructor(?:@varargs)?$/.test(callee)) line.add(ownerOf(callee));
      }
    }
    return line;
  }

  #addAccessor(index: number): void {
    const { program } = this;
    const body = program.body(index);
    const at = body.codes.findIndex((code) => accessOf(code) !== undefined);
    const access = accessOf(body.codes[at] ?? 0);
    if (!access || !isPlainAccessor({ body, at, access })) return;
    const [whole, path = "", name = ""] = ACCESSOR_NAME.exec(program.label(index))!;
    const fields = this.#fields.get(path) ?? new Map<string, Accessed>();
    const field = fields.get(name) ?? { offset: body.values[at]!, isReference: false };
    this.#fields.set(path, fields.set(name, field));
    field[access.writes ? "written" : "read"] = access;
    field.isReference ||=
      LIBRARY_BUFFER.test(whole) ||
      [...program.survey[index]!.calls].some((callee) => BARRIER.test(program.label(callee)));
  }
}

function ownerOf(method: string): string {
  return method.slice(0, method.lastIndexOf("#"));
}

/** Only a narrow load shows a sign. Wider numbers are taken to have one, as `i32` is the usual type. */
function typeOf({ read, written, isReference }: Accessed): Layout {
  if (isReference) return REFERENCE;
  const { name, size } = (read ?? written)!;
  if (name.startsWith("v128")) return v128;
  if (name === "i32.load" && !written)
    return opaque("word", WORD, WORD, "it may be a number or a reference");
  const isUnsigned = size < WORD && !name.endsWith("_s");
  return scalarNamed(`${isUnsigned ? "u" : name[0]}${size * 8}`)!;
}
