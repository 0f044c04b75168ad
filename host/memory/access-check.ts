// How the memory checker hears of what views do. It leaves a function on the memory that it checks,
// so this entry need not import it.

/** To `pass` is to hand a function of the module a pointer to the bytes. */
export type Use = "read" | "write" | "pass";

/** Called before the bytes are used. It throws only to halt the program. */
export type AccessCheck = (use: Use, address: number, size: number, field?: string) => void;

/** On a checked `WebAssembly.Memory`, and on its buffer, which is all that Emscripten may show. */
export const ACCESS_CHECK = /* @__PURE__ */ Symbol.for("linmem.accessCheck");

export function accessCheckOf(source: { readonly buffer: object }): AccessCheck | undefined {
  const on = (holder: object): AccessCheck | undefined =>
    (holder as { [ACCESS_CHECK]?: AccessCheck })[ACCESS_CHECK];
  return on(source) ?? on(source.buffer);
}
