import { readFileSync } from "node:fs";
import { attach, bind } from "linmem";
import { CALLBACK_FLAGS } from "../bindings/project.js";
import { SMALL_MEMORY, compileC } from "../support/clang.js";

export function compilePointers() {
  const source = readFileSync(new URL("pointers.c", import.meta.url), "utf8");
  return compileC(source, [SMALL_MEMORY, ...CALLBACK_FLAGS]);
}

/** `bound` binds an export by its name. */
export function attached({ exports }) {
  const heap = attach(exports);
  return { heap, exports, bound: (name, ...signature) => bind(heap, exports[name], ...signature) };
}
