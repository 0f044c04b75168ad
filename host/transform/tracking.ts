// linmem/tracking: makes the tracking allocator the module's global allocator.

import { DiagnosticCode, Runtime, type Parser } from "assemblyscript";
import { LibraryTransform } from "./library-transform.js";
import { PACKAGE_PATH, libraryPath } from "./library.js";
import { refuseStructs } from "./missing-transform.js";
import { laysOutStructs } from "./repr-c.js";

const HOOKS = "alloc/hooks";
const TLSF = {
  alloc: "__alloc",
  realloc: "__realloc",
  free: "__free",
  initialize: "initialize",
  searchBlock: "searchBlock",
  addMemory: "addMemory",
  ROOT: "ROOT",
};

export default class Tracking extends LibraryTransform {
  afterParse(parser: Parser): void {
    const { options, sources } = this.program;
    if (options.runtime !== Runtime.Incremental && options.runtime !== Runtime.Minimal) {
      const message =
        "linmem/tracking needs the incremental or minimal runtime: the stub runtime never frees";
      return parser.error(DiagnosticCode.User_defined_0, null, message);
    }
    let hooks = sources.find((source) => libraryPath(source, this.baseDir) === HOOKS)?.internalPath;
    if (!hooks) {
      hooks = PACKAGE_PATH + HOOKS;
      parser.parseFile(`import "linmem/assembly/${HOOKS}";`, "~lib/linmem-tracking.ts", false);
    }

    // Aliases apply in order, and by internal name, so the stock functions stay reachable.
    const aliases = (options.globalAliases ??= new Map<string, string>());
    for (const [alias, name] of Object.entries(TLSF))
      aliases.set(`__tlsf_${alias}`, `~lib/rt/tlsf/${name}`);
    if (options.runtime === Runtime.Incremental)
      aliases.set("__itcms_threshold", "~lib/rt/itcms/threshold");
    aliases.set("__alloc", `${hooks}/trackedAlloc`);
    aliases.set("__realloc", `${hooks}/trackedRealloc`);
    aliases.set("__free", `${hooks}/trackedFree`);
    aliases.set("LINMEM_TRACKING", "1");
  }

  afterInitialize(): void {
    if (laysOutStructs(this.program)) return;
    refuseStructs(this.program, ({ file }) => !libraryPath(file.source, this.baseDir));
  }

  /** The library's shapes are in every program that imports it, so they count only once used. */
  afterCompile(): void {
    if (laysOutStructs(this.program)) return;
    refuseStructs(this.program, ({ instances }) => !!instances?.size);
  }
}
