// What the page's server says about each module: its name, and its source map.

import { WasmFile } from "../binary/sections.js";
import { sourceMapUrl } from "../binary/source-map.js";
import type { CheckOptions } from "../check/model.js";
import { messageOf } from "../errors.js";
import { unlocatedName, type Origin } from "../run/names.js";
import type { Source } from "../run/patch.js";
import type { Lookup } from "../run/watch.js";

/** The program waits for the map, so a server that does not answer must not stop it. */
const MAP_TIMEOUT_MS = 10_000;
const SERVED = /^https?:/;

export class ServerLookup implements Lookup {
  readonly allocatorOption = "the option allocator";
  readonly wantsProfile = false;
  readonly wantsHistory = true;
  options: CheckOptions = {};
  readonly #maps = new WeakMap<Source, string>();

  constructor(private readonly notice: (text: string) => void) {}

  originOf(file: WasmFile, source: Source): Origin {
    const url = urlOf(source);
    const path = url && new URL(url).pathname;
    const script = source.callers.find(({ line }) => line !== undefined)?.file;
    return { name: path?.split("/").at(-1) || unlocatedName(file, script), path };
  }

  allocatorOf(): CheckOptions["allocator"] {
    return this.options.allocator;
  }

  sourceMapOf(_file: WasmFile, _origin: Origin, source: Source): string | undefined {
    return this.#maps.get(source);
  }

  /** Never rejects: without its map, a module only lacks its lines. */
  async fetchSourceMap(source: Source): Promise<void> {
    const named = mapNamedBy(source);
    if (named === undefined || named.startsWith("data:")) return;
    try {
      const url = new URL(named, urlOf(source) ?? globalThis.document?.baseURI ?? location.href);
      if (url.origin !== location.origin) throw new Error("it is on another origin");
      // This mode refuses a redirection to another origin, too.
      const signal = AbortSignal.timeout(MAP_TIMEOUT_MS);
      const response = await fetch(url, { mode: "same-origin", signal });
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const text = await response.text();
      // A server of a single-page application answers any path with that page.
      if (text.trimStart().startsWith("<")) throw new Error("the server sent a page in its place");
      this.#maps.set(source, text);
    } catch (error) {
      this.notice(`the source map ${named} was not read: ${messageOf(error)}`);
    }
  }
}

function mapNamedBy({ bytes }: Source): string | undefined {
  try {
    return sourceMapUrl(new WasmFile(bytes));
  } catch {
    // The attempt to check the module will say what is wrong with it.
    return undefined;
  }
}

/** A module that came as bytes is taken for the last `.wasm` of its size that the page fetched. */
function urlOf({ url = "", bytes }: Source): string | undefined {
  if (SERVED.test(url)) return url;
  const fetched = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
  return fetched.findLast(
    ({ name, decodedBodySize }) =>
      decodedBodySize === bytes.length && /\.wasm(?:$|[?#])/.test(name),
  )?.name;
}
