// The checked memories of a page, by the names that the user picks one with.

import type { Checker, ReportOptions } from "../check/model.js";
import { SnapshotError } from "../errors.js";
import { show } from "../phrases.js";
import { busiest } from "../run/busiest.js";
import type { Watchlist } from "../run/watchlist.js";
import { encodeSnapshot, takeSnapshot, type Snapshot } from "../snapshot/index.js";

export class Memories {
  readonly #names = new WeakMap<Checker, string>();
  /** By module: how many of its instances have been named. */
  readonly #instances = new Map<string, number>();

  constructor(
    private readonly list: Watchlist,
    private readonly reportOptions: () => ReportOptions,
  ) {}

  names(): string[] {
    return [...this.#byName().keys()];
  }

  /** Without a name, of the busiest. The snapshot has the memory's name. */
  snapshot(wanted?: string): Snapshot {
    const byName = this.#byName();
    if (byName.size === 0) refuse("there is no memory to show: no module has been checked yet");
    const named = wanted === undefined ? undefined : byName.get(wanted);
    if (wanted !== undefined && !named)
      refuse(`the memory ${show(wanted)} is none of ${this.names().map(show).join(", ")}`);
    const { checker, report } = busiest(
      named ? [named] : this.list.checkers,
      this.reportOptions(),
    )!;
    return takeSnapshot(checker, { report, name: this.#names.get(checker) });
  }

  #byName(): Map<string, Checker> {
    return new Map(this.list.checkers.map((checker) => [this.#nameOf(checker), checker]));
  }

  #nameOf(checker: Checker): string {
    if (!this.#names.has(checker)) {
      const { module } = checker.modules[0]!;
      const nth = (this.#instances.get(module) ?? 0) + 1;
      this.#instances.set(module, nth);
      this.#names.set(checker, nth === 1 ? module : `${module}, instance ${nth}`);
    }
    return this.#names.get(checker)!;
  }
}

export async function fileOf(snapshot: Snapshot): Promise<File> {
  return new File([await encodeSnapshot(snapshot)], `${snapshot.name}.linmem`);
}

function refuse(message: string): never {
  throw new SnapshotError("INVALID_OPTION", message);
}
