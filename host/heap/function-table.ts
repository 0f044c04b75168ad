// Puts JavaScript functions where C can call them. A function pointer is an index into the module's
// table, which takes only WebAssembly functions, so each slot holds the export of a tiny module that
// imports one from JavaScript. Making that module is slow, so a slot is kept and pointed elsewhere.

import { LinkingError, OwnershipError } from "../errors.js";
import type { WasmTable } from "../webassembly.js";
import { exportedFunction, type Exports } from "./allocator.js";
import { asExport, type WasmType } from "./export-type.js";

export type RawFunction = (...numbers: (number | bigint)[]) => unknown;

export interface FunctionType {
  readonly parameters: readonly WasmType[];
  readonly results: readonly WasmType[];
}

export class Slot {
  index = 0;
  receive: RawFunction | undefined;
  /** Why a call now finds nothing here. */
  absence = "";

  constructor(private readonly spare: Slot[]) {}

  release(absence: string): void {
    this.receive = undefined;
    this.absence = absence;
    this.spare.push(this);
  }
}

/** Gives a WebAssembly function an index. */
type Appender = (exported: CallableFunction, type: FunctionType) => number | bigint;

const HOW_TO_LINK =
  "link with -Wl,--export-table,--growable-table (clang), -C link-arg=--export-table -C link-arg=--growable-table (rustc), or -sALLOW_TABLE_GROWTH -sEXPORTED_RUNTIME_METHODS=addFunction (emcc)";
const EMSCRIPTEN_CODES = { i32: "i", i64: "j", f32: "f", f64: "d" };

/** By what they serve, so that attaching or binding again takes no more of them. */
const spareSlots = /* @__PURE__ */ new WeakMap<object, Map<string, Slot[]>>();

/** Slots of one type that serve one purpose. */
export class SlotPool {
  readonly #spare: Slot[];

  constructor(
    private readonly table: TableSource,
    private readonly type: FunctionType,
    user: object,
    purpose: string,
  ) {
    const key = `${type.parameters.join()} ${type.results.join()} ${purpose}`;
    const byKey = spareSlots.get(user) ?? new Map<string, Slot[]>();
    this.#spare = byKey.get(key) ?? [];
    spareSlots.set(user, byKey.set(key, this.#spare));
  }

  take(receive: RawFunction): Slot {
    const slot = this.#spare.pop() ?? this.#create();
    slot.receive = receive;
    return slot;
  }

  #create(): Slot {
    const slot = new Slot(this.#spare);
    const forward: RawFunction = (...numbers) => {
      if (slot.receive) return slot.receive(...numbers);
      throw new OwnershipError("DANGLING", `the module called ${slot.absence}`, {
        index: slot.index,
      });
    };
    const append = appenderOf(this.table);
    const exported = asExport(forward, this.type.parameters, this.type.results);
    try {
      slot.index = Number(append(exported, this.type));
    } catch (error) {
      // Emscripten throws a string.
      if (!(error instanceof RangeError) && typeof error !== "string") throw error;
      throw noTable("its function table cannot grow");
    }
    return slot;
  }
}

/** The table that `attach` was given, or else where to look for one. */
export interface TableSource {
  readonly given: WasmTable | undefined;
  readonly exports: Exports;
}

/** False only where both tables are known. Instances that share a memory each have their own. */
export function mayShareTable(first: TableSource, second: TableSource): boolean {
  if (first.given === second.given && first.exports === second.exports) return true;
  const [a, b] = [first, second].map(({ given, exports }) => given ?? findTable(exports));
  return !a || !b || a === b;
}

function appenderOf({ given, exports }: TableSource): Appender {
  const addFunction = exportedFunction(exports, "addFunction") as
    ((exported: CallableFunction, codes: string) => number | bigint) | undefined;
  if (addFunction && !given) {
    return (exported, { parameters, results: [result] }) => {
      const codes = parameters.map((type) => EMSCRIPTEN_CODES[type]).join("");
      return addFunction(exported, (result ? EMSCRIPTEN_CODES[result] : "v") + codes);
    };
  }
  const table = given ?? findTable(exports);
  if (!table) throw noTable("it exports no function table");
  return (exported) => {
    // A wasm64 module's table may count in bigints.
    const index = table.grow((typeof table.length === "bigint" ? 1n : 1) as number);
    table.set(index, exported);
    return index;
  };
}

/** By its contents, since names may be minified, and wasm-bindgen exports a table of objects too. */
function findTable(exports: Exports): WebAssembly.Table | undefined {
  const tables = Object.entries(Object.getOwnPropertyDescriptors(exports)).flatMap(
    ([name, { value }]) => (value instanceof WebAssembly.Table ? [{ name, table: value }] : []),
  );
  const holdsFunctions = ({ table }: { table: WebAssembly.Table }): boolean =>
    table.length > 1 && typeof table.get(1) === "function";
  const found =
    tables.find(({ name }) => name === "__indirect_function_table") ??
    (tables.length === 1 ? tables[0] : tables.find(holdsFunctions));
  return found?.table;
}

function noTable(cause: string): LinkingError {
  return new LinkingError(
    "NO_TABLE",
    `the module cannot take a JavaScript function, since ${cause}: ${HOW_TO_LINK}`,
  );
}
