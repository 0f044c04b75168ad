// `.debug_abbrev`: for each kind of entry, its tag and the attributes that follow.

import type { Reader } from "../reader.js";
import { Form } from "./constants.js";

export interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly {
    readonly name: number;
    readonly form: number;
    readonly constant?: bigint;
  }[];
  /** The form of each attribute, by name. */
  readonly forms: ReadonlyMap<number, number>;
}

/** Real entries have under 20. Some forms take no bytes, so this bounds the work per byte. */
const MAX_ATTRIBUTES = 128;

export function readAbbreviations(reader: Reader): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = reader.uleb(); code !== 0; code = reader.uleb()) {
    const [tag, hasChildren] = [reader.uleb(), reader.u8() !== 0];
    const attributes: Abbreviation["attributes"][number][] = [];
    for (;;) {
      const [name, form] = [reader.uleb(), reader.uleb()];
      if (name === 0 && form === 0) break;
      attributes.push({
        name,
        form,
        constant: form === Form.implicitConst ? reader.bigLeb(true) : undefined,
      });
      if (attributes.length > MAX_ATTRIBUTES)
        throw reader.fail(`has an entry with over ${MAX_ATTRIBUTES} attributes`);
    }
    table.set(code, {
      tag,
      hasChildren,
      attributes,
      forms: new Map(attributes.map(({ name, form }) => [name, form])),
    });
  }
  return table;
}
