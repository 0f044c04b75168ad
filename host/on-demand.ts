// The parts of the `linmem` entry that load only when they are called.

import type { Bytes } from "./memory/bytes.js";
import { sandboxBytes } from "./sandbox/bytes.js";
import type { VerifyReport } from "./verify/report.js";
import type { VerifyOptions } from "./verify/verify.js";

/**
 * Checks that a module lays its types out as it says, or as your definitions say. Without a
 * module, checks the built-in one against the host's four shapes.
 * @example
 * const report = await verify(await readFile("game.wasm"), { definitions: [Player] });
 * report.types.flatMap((type) => type.mismatches); // []
 */
export async function verify(module?: Bytes, options?: VerifyOptions): Promise<VerifyReport> {
  const { verifyModule } = await import("./verify/verify.js");
  if (module !== undefined) return verifyModule(module, options);
  const { Point2D, Rect, Color, Complex32 } = await import("./sandbox/shapes.js");
  return verifyModule(await sandboxBytes(), {
    definitions: options?.definitions ?? [Point2D, Rect, Color, Complex32],
  });
}
