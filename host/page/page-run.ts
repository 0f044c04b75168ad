// The checked run of a page or a worker. It has no end, so a report comes only when it is asked for.

import type { CheckReport, Coverage, Finding } from "../check/model.js";
import { refuse } from "../check/options.js";
import { download } from "../download.js";
import { show } from "../phrases.js";
import { originalStack } from "../run/error-stack.js";
import { findingKey } from "../run/merge.js";
import { patchWebAssembly } from "../run/patch.js";
import { Watch, type Listener } from "../run/watch.js";
import type { Snapshot } from "../snapshot/model.js";
import { ConsolePrinter } from "./console-printer.js";
import { Memories, fileOf } from "./memories.js";
import { checkPageOptions, type PageOptions } from "./options.js";
import { Overlay } from "./overlay.js";
import { ServerLookup } from "./server-lookup.js";

const CAPACITY = { least: 16, most: 16 };

export class PageRun implements Listener {
  private readonly printer = new ConsolePrinter();
  private readonly lookup = new ServerLookup((text) => this.notice(text));
  private readonly watch = new Watch(this.lookup, this, CAPACITY);
  private readonly memories = new Memories(this.watch.list, () => ({ leaks: this.leaks }));
  private readonly overlay = new Overlay({
    memories: () => this.memories.names(),
    capture: async (memory) => fileOf(this.memories.snapshot(memory)),
  });
  /** The keys of the findings that the printer has had. */
  private readonly heard = new Set<string>();
  private leaks: boolean | undefined;

  start(): void {
    patchWebAssembly(
      (module, source) => this.watch.substitute(module, source),
      (source) => this.lookup.fetchSourceMap(source),
    );
    // A server that renders the page may import this too, and has no such events.
    globalThis.addEventListener?.("error", ({ error }) => this.uncaught(error));
    globalThis.addEventListener?.("unhandledrejection", ({ reason }) => this.uncaught(reason));
  }

  coverage(coverage: Coverage): void {
    this.printer.coverage(coverage);
  }

  finding(finding: Finding): void {
    this.heard.add(findingKey(finding));
    this.printer.finding(finding);
  }

  notice(text: string): void {
    this.printer.notice(text);
  }

  configure(options: PageOptions): void {
    checkPageOptions(options);
    const [first] = this.memories.names();
    if (first !== undefined)
      refuse(`${first} is already being checked: call configure before any module is instantiated`);
    const { leaks, ...forModules } = options;
    this.lookup.options = { ...this.lookup.options, ...forModules };
    if ("leaks" in options) this.leaks = leaks;
  }

  report(): CheckReport {
    const { list } = this.watch;
    const report = list.report({ leaks: this.leaks });
    if (list.isEmpty)
      this.notice("nothing was checked: this thread instantiated no module with a memory");
    else this.printer.report(report, (finding) => this.heard.has(findingKey(finding)));
    return report;
  }

  snapshot(memory?: string): Snapshot {
    const snapshot = this.memories.snapshot(memory);
    const others = this.memories.names().filter((name) => name !== snapshot.name);
    if (memory === undefined && others.length > 0)
      this.notice(
        `the snapshot is of ${snapshot.name}; pass a name for another: ${others.map(show).join(", ")}`,
      );
    return snapshot;
  }

  async save(memory?: string): Promise<File> {
    const file = await fileOf(this.snapshot(memory));
    if (hasDocument()) download(file);
    return file;
  }

  async inspect(subject?: string | File): Promise<void> {
    if (!hasDocument())
      throw new Error(
        "the inspector needs a page: post the file of linmem.save() to one, and call linmem.inspect(file) there",
      );
    if (subject instanceof File) return this.overlay.show(subject);
    const snapshot = this.snapshot(subject);
    await this.overlay.show(await fileOf(snapshot), snapshot.name);
  }

  /** The browser is about to print the error, with places in the rewritten module. */
  private uncaught(error: unknown): void {
    if (!(error instanceof WebAssembly.RuntimeError)) return;
    const stack = originalStack(error, this.watch.list.checkers);
    if (stack) this.printer.trap(error.message, stack);
  }
}

function hasDocument(): boolean {
  return typeof document !== "undefined";
}
