// linmem/tracking: makes the tracking allocator the module's global allocator.

import { DiagnosticCode, Runtime, type Parser } from "assemblyscript";
import { assumeAtEnd } from "./assumptions.js";
import { LibraryTransform } from "./library-transform.js";
import { includeLibrary, libraryPath } from "./library.js";
import { refuseInArena, refuseStructs } from "./missing-transform.js";
import { laysOutStructs } from "./repr-c.js";
import { alias, nameRuntime } from "./runtime-names.js";
import { hasTestedRuntime, untestedRefusal } from "./versions.js";

const RELIANCE =
  "linmem/tracking writes inside the allocator's blocks, and this runtime differs from the tested one";

export default class Tracking extends LibraryTransform {
  afterParse(parser: Parser): void {
    const { program } = this;
    const { runtime } = program.options;
    if (runtime !== Runtime.Incremental && runtime !== Runtime.Minimal) {
      const message =
        "linmem/tracking needs the incremental or minimal runtime: the stub runtime never frees";
      return parser.error(DiagnosticCode.User_defined_0, null, message);
    }
    const refusal = hasTestedRuntime(program) ? undefined : untestedRefusal(program, RELIANCE);
    if (refusal) return parser.error(DiagnosticCode.User_defined_0, null, refusal);

    const library = includeLibrary(program, this.baseDir, "alloc/hooks");
    nameRuntime(program);
    alias(program, "__alloc", `${library}alloc/hooks/trackedAlloc`);
    alias(program, "__realloc", `${library}alloc/hooks/trackedRealloc`);
    alias(program, "__free", `${library}alloc/hooks/trackedFree`);
    if (runtime === Runtime.Incremental) alias(program, "__renew", `${library}alloc/renew/renew`);
    alias(program, "LINMEM_TRACKING", "1");
    assumeAtEnd(
      program,
      () => program.allocInstance.internalName.startsWith(library),
      "it did not put the tracker in place of __alloc",
    );
  }

  afterInitialize(): void {
    if (laysOutStructs(this.program)) return;
    refuseInArena(this.program);
    refuseStructs(this.program, ({ file }) => !libraryPath(file.source, this.baseDir));
  }

  /** The library's shapes are in every program that imports it, so they count only once used. */
  protected finish(): void {
    if (laysOutStructs(this.program)) return;
    refuseStructs(this.program, ({ instances }) => !!instances?.size);
  }
}
