// linmem/header: layouts from C and C++ headers, as your compiler sees them. It needs Node.

import type { Layouts } from "../binary/layouts.js";
import type { HeaderOptions } from "./compiler.js";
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
  return (await readHeaderLayouts([path].flat(), options)).layouts;
}
