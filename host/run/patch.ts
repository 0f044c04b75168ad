// Stands between a program and the WebAssembly API. The program gets the Module of its own bytes,
// with their imports, exports and custom sections; the substitute appears only at instantiation.

import type { Frame } from "../heap/block.js";
import { captureStack, isInOwnStretch, parseStack } from "../heap/frames.js";
import { readImportsOnce, type Substitute, type Trial } from "./substitute.js";

const CALLER_DEPTH = 16;
const OWN_FILE = /[\\/]dist[\\/]run[\\/]patch\.js$/;
const BUFFER_TAG = /^\[object (?:Shared)?ArrayBuffer\]$/;

export interface Source {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The calls that compiled it, innermost first. */
  readonly callers: readonly Frame[];
  /** Where it was fetched from, if it was. */
  readonly url?: string;
  /** Such as `{ builtins: ["js-string"] }`. */
  readonly compileOptions?: object;
}

/** Asked once for each module. There is no source for one that was compiled out of our sight. */
export type Substitution = (module: WebAssembly.Module, source?: Source) => Substitute | undefined;

/** The checked instance; or else the plain module is to be used, and any error of its own thrown. */
type Way =
  | { readonly instance: WebAssembly.Instance }
  | { readonly imports?: WebAssembly.Imports; readonly worked?: () => void };

type Arguments = [input: unknown, imports?: WebAssembly.Imports, ...rest: unknown[]];
type Native<T> = (...args: unknown[]) => Promise<T>;
type Instantiated = WebAssembly.WebAssemblyInstantiatedSource;

/**
 * @param prepare With this, an asynchronous instantiation waits for it, and compiles the substitute
 * asynchronously too: Chrome limits the size of what a page may compile otherwise.
 */
export function patchWebAssembly(
  substitution: Substitution,
  prepare?: (source: Source) => Promise<void>,
): void {
  const { Module, Instance } = WebAssembly;
  const compile = WebAssembly.compile as Native<WebAssembly.Module>;
  const compileStreaming = WebAssembly.compileStreaming as Native<WebAssembly.Module>;
  const instantiate = WebAssembly.instantiate as Native<unknown>;
  const sources = new WeakMap<WebAssembly.Module, Source>();
  const substitutes = new WeakMap<WebAssembly.Module, Substitute | undefined>();

  const remember = (module: WebAssembly.Module, source?: Source): WebAssembly.Module => {
    if (source) sources.set(module, source);
    return module;
  };

  /** The engine refuses any others, in its own words. */
  const areUsable = (module: unknown, imports: unknown): module is WebAssembly.Module =>
    module instanceof Module &&
    (imports === undefined ? Module.imports(module).length === 0 : Object(imports) === imports);

  const substituteFor = (module: WebAssembly.Module): Substitute | undefined => {
    if (!substitutes.has(module))
      substitutes.set(module, substitution(module, sources.get(module)));
    return substitutes.get(module);
  };

  const begin = (module: unknown, given?: WebAssembly.Imports): Way => {
    if (!areUsable(module, given)) return { imports: given };
    const substitute = substituteFor(module);
    if (!substitute) return { imports: given };
    const imports = readImportsOnce(Module.imports(module), given);
    return wayAfter(substitute.try(imports), substitute, imports);
  };

  const beginAsync = async (module: unknown, given?: WebAssembly.Imports): Promise<Way> => {
    if (!areUsable(module, given)) return { imports: given };
    // The engine would have read them before the caller goes on.
    const imports = readImportsOnce(Module.imports(module), given);
    const source = sources.get(module);
    if (source && !substitutes.has(module)) await prepare?.(source);
    const substitute = substituteFor(module);
    if (!substitute) return { imports };
    return wayAfter(await substitute.tryAsync(imports), substitute, imports);
  };

  const instantiateModule = async (
    module: WebAssembly.Module,
    imports?: WebAssembly.Imports,
  ): Promise<WebAssembly.Instance> => {
    const way = prepare ? await beginAsync(module, imports) : begin(module, imports);
    if ("instance" in way) return way.instance;
    const instance = (await instantiate(module, way.imports)) as WebAssembly.Instance;
    way.worked?.();
    return instance;
  };

  const withInstance = async (
    module: WebAssembly.Module,
    imports?: WebAssembly.Imports,
  ): Promise<Instantiated> => ({ module, instance: await instantiateModule(module, imports) });

  const compileBytes = async (input: unknown, rest: unknown[]): Promise<WebAssembly.Module> => {
    const source = sourceOf(input, rest[0]);
    return remember(await compile(input, ...rest), source);
  };

  const compileResponse = async (input: unknown, rest: unknown[]): Promise<WebAssembly.Module> => {
    const callers = callersNow();
    const compileOptions = copyOf(rest[0]);
    const response = await input;
    if (!(response instanceof Response) || response.bodyUsed || response.body?.locked)
      return compileStreaming(response, ...rest);
    const copy = response.clone();
    const module = await compileStreaming(response, ...rest);
    const bytes = new Uint8Array(await copy.arrayBuffer());
    return remember(module, { bytes, callers, url: response.url, compileOptions });
  };

  replaceFunction("compile", ([input, ...rest]) => compileBytes(input, rest));
  replaceFunction("compileStreaming", ([input, ...rest]) => compileResponse(input, rest));
  replaceFunction("instantiateStreaming", async ([input, imports, ...rest]) =>
    withInstance(await compileResponse(input, rest), imports),
  );
  replaceFunction("instantiate", ([input, imports, ...rest]) => {
    if (input instanceof Module) return instantiateModule(input, imports);
    return compileBytes(input, rest).then(
      (module) => withInstance(module, imports),
      // The engine words the error, with the name of the function that was really called.
      () => instantiate(input, imports, ...rest),
    );
  });

  replaceClass("Module", (args, newTarget) =>
    remember(
      Reflect.construct(Module, args, newTarget) as WebAssembly.Module,
      sourceOf(args[0], args[1]),
    ),
  );
  replaceClass("Instance", (args, newTarget) => {
    const way = begin(args[0], args[1]);
    if ("instance" in way)
      return Object.setPrototypeOf(way.instance, newTarget.prototype as object) as object;
    const instance = Reflect.construct(Instance, [args[0], way.imports], newTarget) as object;
    way.worked?.();
    return instance;
  });
}

function wayAfter(trial: Trial, substitute: Substitute, imports?: WebAssembly.Imports): Way {
  if ("instance" in trial) return trial;
  return { imports, worked: () => substitute.onFailure(trial.error) };
}

/** A proxy keeps the native function's name, length and static members. */
function replaceFunction(
  name: "compile" | "compileStreaming" | "instantiate" | "instantiateStreaming",
  call: (args: Arguments) => Promise<unknown>,
): void {
  // Node has no streaming functions when it is run without fetch.
  if (!(name in WebAssembly)) return;
  const proxy = new Proxy(WebAssembly[name], { apply: (_, __, args) => call(args as Arguments) });
  Object.assign(WebAssembly, { [name]: proxy });
}

function replaceClass(
  name: "Module" | "Instance",
  construct: (args: Arguments, newTarget: NewableFunction) => object,
): void {
  const proxy = new Proxy(WebAssembly[name], {
    construct: (_, args, newTarget) => construct(args as Arguments, newTarget),
  });
  Object.assign(proxy.prototype, { constructor: proxy });
  Object.assign(WebAssembly, { [name]: proxy });
}

/** The bytes are copied, because the caller may reuse them as soon as the call returns. */
function sourceOf(input: unknown, options: unknown): Source | undefined {
  const view = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : isBuffer(input) && new Uint8Array(input);
  if (!view) return undefined;
  return { bytes: view.slice(), callers: callersNow(), compileOptions: copyOf(options) };
}

/** Of any realm. */
function isBuffer(input: unknown): input is ArrayBufferLike {
  return BUFFER_TAG.test(Object.prototype.toString.call(input));
}

/** The options are used again at instantiation, by when the caller may have changed its own. */
function copyOf(options: unknown): object | undefined {
  if (typeof options !== "object" || options === null) return undefined;
  const entries = Object.entries(options).map(([key, value]: [string, unknown]) => [
    key,
    Array.isArray(value) ? value.slice() : value,
  ]);
  return Object.fromEntries(entries) as object;
}

function callersNow(): Frame[] {
  const [, ...frames] = parseStack(captureStack(CALLER_DEPTH).stack);
  return frames.filter((frame) => !OWN_FILE.test(frame.file ?? "") && !isInOwnStretch(frame));
}
