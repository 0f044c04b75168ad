// The engine's own functions, as they were before `linmem/register` replaced them.

type Source = Uint8Array<ArrayBuffer>;

/** With the compile options that TypeScript's declarations lack. */
interface Engine extends Pick<typeof WebAssembly, "Instance" | "instantiate"> {
  readonly Module: new (bytes: Source, options?: object) => WebAssembly.Module;
  readonly compile: (bytes: Source, options?: object) => Promise<WebAssembly.Module>;
  readonly validate: (bytes: Source, options?: object) => boolean;
}

export const { Module, Instance, compile, instantiate, validate }: Engine = WebAssembly;

const HINTS_FLAG = "experimental-wasm-branch-hinting";
/** The first release of Node that reads branch hints unasked. */
const FIRST_WITH_HINTS = 25;

/**
 * Starts a compilation with branch hints turned on. Older releases of Node have them behind a flag,
 * which V8 reads as a compilation starts, so it is set for no longer than that.
 */
export function withBranchHints<T>(start: () => T): T {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const { node = "", bun, deno, electron } = process?.versions ?? ({} as NodeJS.Dict<string>);
  const isNeeded = parseInt(node) < FIRST_WITH_HINTS && !(bun ?? deno ?? electron);
  const v8 = isNeeded ? process?.getBuiltinModule?.("node:v8") : undefined;
  if (!v8 || process?.execArgv?.some((flag) => flag.endsWith(HINTS_FLAG))) return start();
  v8.setFlagsFromString(`--${HINTS_FLAG}`);
  try {
    return start();
  } finally {
    v8.setFlagsFromString(`--no-${HINTS_FLAG}`);
  }
}
