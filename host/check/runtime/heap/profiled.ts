// The hooks of a heap profile. They note what the allocator did: nothing is padded or held back.

import type { Allocator, Member } from "../../allocators/allocator.js";
import type { Plan } from "../../analysis/plan.js";
import { UNKNOWN_SIZE } from "../../rewrite/code.js";
import { FREEING, requestOf, type Request } from "../../roles.js";
import type { SiteFinder } from "../sites.js";
import type { Watched } from "../watched.js";
import { HeapBlock } from "./block.js";
import type { Origin } from "./chunks.js";
import type { CoreFunction, Handler } from "./core.js";

type Arguments = readonly [number, number, number, number];

/** Only the outermost function that has a hook is counted. */
export function profiling(
  watched: Watched,
  plan: Plan,
  sites: SiteFinder,
  { member, original }: CoreFunction,
): Handler {
  const { kind, role } = member;
  const { trailer } = plan;
  // A tap's third argument is the top of the stack, which it leaves as it is.
  const run = kind === "inlined" ? (_a: number, _b: number, top: number): number => top : original;
  return (a, b, c, d, context, entry) => {
    if (watched.inAllocator || kind === "guessed") return run(a, b, c, d);
    const origin = { site: sites.find(context, entry), allocator: role };
    watched.inAllocator = kind !== "mixed";
    try {
      const result = run(a, b, c, d);
      const args = [a >>> 0, b >>> 0, c >>> 0, d >>> 0] as const;
      if (kind === "served" || kind === "named")
        record(watched, requestOf(role, ...args), result >>> 0, origin, trailer);
      else
        record(
          watched,
          ...coreOutcome(watched, plan.allocator!, member, args, result >>> 0),
          origin,
          trailer,
        );
      return result;
    } finally {
      watched.inAllocator = false;
    }
  };
}

/** What the core, or a piece of it that was inlined, was asked and gave. */
function coreOutcome(
  watched: Watched,
  { format, bumps }: Allocator,
  { kind, role, subject = -1, bias = 0 }: Member,
  args: Arguments,
  result: number,
): [Request, number] {
  const [slot, sizeSlot, top] = args;
  if (role === "__reset") return [{ kind: "reset" }, 0];
  if (FREEING.includes(role)) {
    const pointer = args[subject] ?? (bumps ? slot : top);
    return [{ kind: "free", address: pointer + bias }, 0];
  }
  const pointer = kind === "inlined" ? slot : result;
  const chunk = pointer && pointer + bias;
  const kept = kind === "inlined" && sizeSlot !== UNKNOWN_SIZE >>> 0 ? sizeSlot : undefined;
  const usable = bumps ? top - chunk : format!.strideAt(watched, chunk) - format!.overhead;
  return [{ kind: "allocate", size: args[subject] ?? kept ?? usable, align: 1 }, chunk];
}

function record(
  watched: Watched,
  request: Request,
  result: number,
  { site, allocator }: Origin,
  trailer: number,
): void {
  const { ledger } = watched;
  const old = "address" in request ? ledger.blocks.get(request.address) : undefined;
  if (request.kind === "free") return old && ledger.remove(old);
  if (request.kind === "reset") return watched.forgetHeap();
  if (request.kind === "measure") return;

  const into = request.kind === "allocate" ? request.into : undefined;
  let address = result;
  if (into !== undefined) address = result === 0 ? watched.word(into) : 0;
  if (address === 0) return void ledger.stats.failedCount++;
  const size = request.size - trailer;
  if (old) ledger.remove(old);
  ledger.add(new HeapBlock(address, size, address, size, allocator, site, undefined));
  if (old) ledger.countAsResize();
}
