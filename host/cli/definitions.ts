import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { messageOf } from "../errors.js";
import { InputError } from "../shell/command.js";
import { checkText } from "../shell/files.js";

/** The exports of a TypeScript or JavaScript file, which is run. */
export async function importDefinitions(path: string): Promise<Record<string, unknown>> {
  checkText(path);
  const { createJiti } = await import("jiti");
  // The alias lets definitions load where linmem is not installed beside them.
  const alias = { linmem: fileURLToPath(new URL("../index.js", import.meta.url)) };
  const jiti = createJiti(import.meta.url, { alias, fsCache: false, interopDefault: false });
  try {
    const exports = await jiti.import<Record<string, unknown>>(resolve(path));
    const { default: main } = exports;
    return { ...exports, ...(typeof main === "object" && main && !("kind" in main) ? main : {}) };
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error).replace(/\s*\n\s*/g, " ")}`);
  }
}
