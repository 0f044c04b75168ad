// linmem/header: layouts from C and C++ headers, as your compiler sees them. It needs Node.

import { resolve } from "node:path";
import type { Layouts } from "../binary/layouts.js";
import { withDeclarations } from "../layout/declarations.js";
import type { HeaderOptions } from "./options.js";
import { readDeclarations } from "./declarations.js";
import { readHeaderLayouts } from "./layouts.js";

export type { HeaderOptions };

/**
 * The structs, unions and enums of a header, and of those it includes that are not the system's.
 * Several headers are read as if one file included them in that order.
 * @example const { z_stream } = await readHeader("zlib.h", { define: ["Z_SOLO"] });
 */
export async function readHeader(
  path: string | readonly string[],
  options: HeaderOptions = {},
): Promise<Layouts> {
  const paths = [path].flat().map((each) => resolve(each));
  const { layouts } = await readHeaderLayouts(paths, options);
  return withDeclarations(layouts, () => readDeclarations(paths, options));
}
