// A module's source map has one generated line, on which a column is an offset into the file.
// A mapping's name, where it has one, is that of the function that its line is in.

import { TraceMap, decodedMappings, traceSegment } from "@jridgewell/trace-mapping";
import { fromBase64 } from "../base64.js";
import { ModuleError, attempt } from "../errors.js";
import { lastAtMost } from "../sorted.js";
import { demangle } from "./demangle/index.js";
import type { Range } from "./dwarf/ranges.js";
import { GENERATED_SOURCE } from "./layout-section.js";
import { Reader } from "./reader.js";
import type { WasmFile } from "./sections.js";
import { sourceFrame, type SourceFrame } from "./source-frame.js";

/** Where the module says that its source map is. */
export function sourceMapUrl(file: WasmFile): string | undefined {
  const section = file.custom("sourceMappingURL");
  let url: string | undefined;
  if (section)
    attempt(ModuleError, () => (url = new Reader(section, "the source map's URL").name()));
  return url;
}

export class SourceMap {
  private constructor(private readonly map: TraceMap) {}

  /** The map in `text`, or else the one inside the module. One that is corrupt counts as none. */
  static read(file: WasmFile, text?: string): SourceMap | undefined {
    try {
      const json = text ?? textOfDataUrl(sourceMapUrl(file) ?? "");
      if (json === undefined) return undefined;
      const map = new TraceMap(json);
      // The first look-up decodes the mappings, so damage to them shows here.
      traceSegment(map, 0, 0);
      return new SourceMap(map);
    } catch {
      return undefined;
    }
  }

  /** A mapping before `functionStart` is of another function, and says nothing about this one. */
  placeAt(offset: number, functionStart: number): SourceFrame | undefined {
    for (let at = offset; ;) {
      const segment = traceSegment(this.map, 0, at);
      if (!segment || segment[0] < functionStart) return undefined;
      const [start, source = -1, line = 0, column = 0, name] = segment;
      const file = this.map.sources[source];
      if (typeof file !== "string" && at === offset) return undefined;
      // A field's accessor is inlined, and the code before it is of the line that used the field.
      if (typeof file === "string" && !file.endsWith(`${GENERATED_SOURCE}.ts`))
        return sourceFrame({
          function: this.#name(name),
          file,
          line: line + 1,
          column: column + 1,
        });
      at = start - 1;
    }
  }

  /** The first name in a body is the function's own. Later ones may be of calls that were inlined. */
  functionIn({ start, end }: Range): string | undefined {
    if (!this.map.names?.length) return undefined;
    const [segments = []] = decodedMappings(this.map);
    const first = lastAtMost(segments, start, ([offset]) => offset);
    for (let index = first; index < segments.length; index++) {
      const [offset, , , , name] = segments[index]!;
      if (offset >= end) break;
      if (offset >= start && name !== undefined) return this.#name(name);
    }
    return undefined;
  }

  /** The text of a file that `placeAt` names, if the map holds it. */
  textOf(file: string): string | undefined {
    const text: unknown = this.map.sourcesContent?.[this.map.sources.indexOf(file)];
    return typeof text === "string" ? text : undefined;
  }

  #name(index = -1): string | undefined {
    const name: unknown = this.map.names?.[index];
    return typeof name === "string" && name !== "" ? demangle(name) : undefined;
  }
}

function textOfDataUrl(url: string): string | undefined {
  const header = /^data:[^,]*,/.exec(url)?.[0];
  if (!header) return undefined;
  const data = url.slice(header.length);
  if (!header.endsWith(";base64,")) return decodeURIComponent(data);
  return new TextDecoder().decode(fromBase64(data));
}
