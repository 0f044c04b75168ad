// The parts of the `linmem` entry that load only when they are called.

import type { Layouts } from "./binary/layouts.js";
import type { Bytes } from "./memory/values/bytes.js";
import { sandboxBytes } from "./sandbox/bytes.js";
import { Color, Complex32, Point2D, Rect } from "./sandbox/shapes.js";
import type { VerifyReport } from "./verify/report.js";
import type { VerifyOptions } from "./verify/verify.js";

/**
 * Checks that a module lays its types out as it says, or as your definitions say. Without a
 * module, checks the built-in one against the host's four shapes. What `readHeader` returns can
 * stand in for a module.
 * @example
 * const report = await verify(await readFile("game.wasm"), { definitions: [Player] });
 * report.types.flatMap((type) => type.mismatches); // []
 */
export async function verify(
  module?: Bytes | Layouts,
  options?: VerifyOptions,
): Promise<VerifyReport> {
  const { verifyModule } = await import("./verify/verify.js");
  if (module !== undefined) return verifyModule(module, options);
  return verifyModule(await sandboxBytes(), {
    definitions: options?.definitions ?? [Point2D, Rect, Color, Complex32],
  });
}

/**
 * The structs, unions and enums of a module, from its DWARF or from `linmem/transform`.
 * @example
 * const { Player } = await readLayouts(await readFile("game.wasm"));
 * heap.read(Player, address);
 */
export async function readLayouts(module: Bytes): Promise<Layouts> {
  const [{ layoutsOf }, { WasmFile }] = await Promise.all([
    import("./binary/layouts.js"),
    import("./binary/sections.js"),
  ]);
  return layoutsOf(new WasmFile(module));
}
