// Holds each release against the way that its block was allocated: malloc and free, new and delete,
// or new[] and delete[].

import { count, hex } from "../../../phrases.js";
import {
  FORMS,
  type Form,
  type Operators,
  type Side,
  type Use,
} from "../../allocators/operators.js";
import type { Plan } from "../../analysis/plan.js";
import type { Site } from "../sites.js";
import { isPlace, tidy, type Call, type Place } from "../tracer.js";
import type { Watched } from "../watched.js";
import type { HeapBlock } from "./block.js";

const WORD = 4;
/** An array whose items have a destructor starts with their count, padded to their alignment. */
const COOKIE_SIZES = [4, 8, 16, 32, 64, 128];
const NAMES: Readonly<Record<Exclude<Form, "plain">, Record<Side, string>>> = {
  single: { new: "new", delete: "delete" },
  array: { new: "new[]", delete: "delete[]" },
};

export class Pairing {
  readonly #operators: Operators;
  readonly #uses = {
    new: new WeakMap<Site, Use | undefined>(),
    delete: new WeakMap<Site, Use | undefined>(),
  };

  constructor(
    private readonly watched: Watched,
    private readonly plan: Plan,
  ) {
    this.#operators = plan.operators!;
  }

  /** Reports a release of the wrong form. Returns the address to release, which is the block's. */
  judge(verb: "free" | "realloc", address: number, site: Site): number {
    const release = this.#useAt("delete", site);
    if (!release) return address;
    const exact = this.watched.ledger.blocks.get(address);
    const block = exact ?? (verb === "free" ? this.#acrossCookie(address, release) : undefined);
    const allocation = block && !block.freedAt ? this.#useAt("new", block.site) : undefined;
    if (!block || !allocation || !this.#isMismatch(allocation, release)) return address;

    const { findings, tracer } = this.watched;
    const by = release.form === "plain" ? verb : NAMES[release.form].delete;
    const names = allocation.form === "plain" ? undefined : NAMES[allocation.form];
    const what = `a block of ${count(block.size, "byte")} from ${names?.new ?? block.allocator}`;
    findings.add({
      kind: "mismatched-free",
      message: `${by} of ${hex(address)}, ${what}, which needs ${names?.delete ?? "free"}`,
      address,
      size: block.size,
      calls: tidy(tracer.capture(site.calls.find(isPlace))),
      block,
    });
    return block.address;
  }

  /** The block that was meant, if one of the two sides counted on a cookie and the other did not. */
  #acrossCookie(address: number, { form }: Use): HeapBlock | undefined {
    const { watched } = this;
    for (const cookie of COOKIE_SIZES) {
      const block = watched.ledger.blocks.get(address + (form === "array" ? cookie : -cookie));
      if (!block) continue;
      if (form === "array") return block.base <= address ? block : undefined;
      const [items, bytes] = [watched.word(address - WORD), block.size - cookie];
      const hasCookie = items === 0 ? bytes === 0 : bytes >= items && bytes % items === 0;
      return hasCookie && this.#useAt("new", block.site)?.form === "array" ? block : undefined;
    }
    return undefined;
  }

  /** The simpler of two forms may be what is left of the other, if that was inlined. */
  #isMismatch(allocation: Use, release: Use): boolean {
    const order = FORMS.indexOf(allocation.form) - FORMS.indexOf(release.form);
    if (order === 0) return false;
    return order < 0
      ? allocation.isCertain || this.#operators.has("new", release.form)
      : release.isCertain || this.#operators.has("delete", allocation.form);
  }

  #useAt(side: Side, site: Site): Use | undefined {
    const uses = this.#uses[side];
    if (!uses.has(site)) {
      const isOwn = (call: Call): call is Place => isPlace(call) && call.code.plan === this.plan;
      const outside = site.calls.findIndex((call) => !isOwn(call));
      const own = site.calls.slice(0, outside < 0 ? undefined : outside).filter(isOwn);
      uses.set(site, this.#operators.useOf(side, own));
    }
    return uses.get(site);
  }
}
