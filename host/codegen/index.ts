// linmem/codegen: layouts as source code. It runs wherever the `linmem` entry does.

import { ValueError } from "../errors.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import { isLayout, type Layout } from "../layout/model.js";
import { show } from "../phrases.js";
import { emitAssemblyScript } from "./assemblyscript.js";
import { emitC } from "./c.js";
import { isNameable } from "./catalogue.js";
import { emitTypeScript } from "./typescript.js";

/** TypeScript definitions, a C header, or `@reprC` classes in AssemblyScript. */
export type Language = "ts" | "c" | "as";

type Types = readonly Layout[] | Readonly<Record<string, unknown>>;

const EMITTERS = { ts: emitTypeScript, c: emitC, as: emitAssemblyScript };

/**
 * One source file that declares these types, and all that they contain or point to.
 * @param types A list of layouts, or an object that holds some, such as `readLayouts` returns.
 * @example await writeFile("game.h", emit("c", await readLayouts(module)));
 */
export function emit(language: Language, types: Types): string {
  if (!Object.hasOwn(EMITTERS, language)) {
    const message = `the language must be "ts", "c" or "as", not ${show(language)}`;
    throw new ValueError("INVALID_VALUE", message);
  }
  return EMITTERS[language](listRoots(types));
}

function listRoots(types: Types): Layout[] {
  const given: unknown[] = isLayout(types) ? [types] : Object.values(types ?? {});
  if (Array.isArray(types)) {
    given.forEach((type, index) => {
      checkLayout(type, `types[${index}]`);
      if (isNameable(type)) return;
      throw invalidLayout(`types[${index}] is ${type.name}, not a struct, union or enum`);
    });
  }
  const roots = given.filter(isLayout).filter(isNameable);
  if (roots.length === 0) throw invalidLayout("there is no struct, union or enum to emit");
  return [...new Set(roots)];
}
