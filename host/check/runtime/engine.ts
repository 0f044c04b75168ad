// The engine's own functions, as they were before `linmem/register` replaced them.

type Source = Uint8Array<ArrayBuffer>;

/** With the compile options that TypeScript's declarations lack. */
interface Engine extends Pick<typeof WebAssembly, "Instance" | "instantiate"> {
  readonly Module: new (bytes: Source, options?: object) => WebAssembly.Module;
  readonly compile: (bytes: Source, options?: object) => Promise<WebAssembly.Module>;
  readonly validate: (bytes: Source, options?: object) => boolean;
}

export const { Module, Instance, compile, instantiate, validate }: Engine = WebAssembly;
