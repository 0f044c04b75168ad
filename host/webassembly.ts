// WebAssembly's types, for public declarations. TypeScript has them only in its DOM and worker
// libraries, which a Node project leaves out. There, these stand in for them.

type Declared<Name extends string, StandIn> = typeof globalThis extends {
  WebAssembly: Record<Name, { prototype: infer Instance }>;
}
  ? Instance
  : StandIn;

/** A `WebAssembly.Memory`. */
export type WasmMemory = Declared<
  "Memory",
  { readonly buffer: ArrayBuffer; grow(pages: number): number }
>;

/** A `WebAssembly.Table`. */
export type WasmTable = Declared<"Table", { readonly length: number; grow(slots: number): number }>;

/** A `WebAssembly.Instance`. */
export type WasmInstance = Declared<"Instance", { readonly exports: Record<string, unknown> }>;

/** What a module is instantiated with, by the names of the module and the import. */
export type WasmImports = Readonly<Record<string, object>>;
