import { ModuleError } from "../errors.js";
import { attach } from "../heap/attach.js";
import type { Heap } from "../heap/heap.js";
import { sandboxBytes } from "./bytes.js";
import type { SandboxExports } from "./exports.js";

export interface Sandbox {
  readonly heap: Heap;
  readonly exports: SandboxExports;
  /** The module's file, for `readLayouts` or a snapshot. All sandboxes share it. */
  readonly bytes: Uint8Array;
}

let compiled: Promise<{ bytes: Uint8Array; module: WebAssembly.Module }> | undefined;

/**
 * A new instance of the built-in module, with a memory of its own.
 * @example
 * const { heap, exports } = await createSandbox();
 * exports.rect_area(addressOf(heap.alloc(Rect, { width: 3, height: 4 }))); // 12
 */
export async function createSandbox(): Promise<Sandbox> {
  // A page may not compile or instantiate synchronously. Elsewhere that is much the quicker way: in
  // Node, the loader's other way loads `fetch`, which takes 40 ms.
  const isPage = typeof document !== "undefined";
  compiled ??= sandboxBytes().then(async (bytes) => ({
    bytes,
    module: isPage ? await WebAssembly.compile(bytes) : new WebAssembly.Module(bytes),
  }));
  // Upstream has deprecated the loader, so this is the one place that names it.
  const [{ bytes, module }, loader] = await Promise.all([
    compiled,
    import("@assemblyscript/loader"),
  ]);
  const instantiate = isPage ? loader.instantiate : loader.instantiateSync;
  const instance = await instantiate(module, { env: { abort } });
  const exports = instance.exports as unknown as SandboxExports;
  return { heap: attach(exports), exports, bytes };

  function abort(message: number, file: number, line: number): never {
    const text = (address: number): string => (address ? exports.__getString(address) : "aborted");
    throw new ModuleError("ABORTED", text(message), { file: text(file), line });
  }
}
