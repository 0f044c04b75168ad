import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { addressOf, u8, type Placed, type Region } from "../../index.js";
import { hex } from "../../phrases.js";
import { composed } from "../state/session.js";
import { say, succeeds } from "../state/status.js";
import { blockName, formatCount, formatSize } from "../text.js";
import { Facts } from "../widgets/facts.js";
import type { Bench } from "./bench.js";
import { SAMPLES } from "./samples.js";

/** Each change copies the memory, so the workbench keeps it small enough to feel instant. */
const MAX_RAW_SIZE = 4 << 20;
const PLACES = { heap: "On the heap", arena: "In the arena" };

export function WorkbenchPanel({ bench }: { bench: Bench }): JSX.Element {
  const place = useSignal("heap");
  const types = [...SAMPLES.keys(), ...(composed.value ? [composed.value] : [])];
  const { memory, regions } = bench.snapshot.value;
  const chunks = regions.filter(({ kind }) => kind === "arena");
  const { liveBytes, peakBytes, allocCount, freeCount } = bench.sandbox.heap.stats();

  const allocate = (make: (region: Region) => Placed): void => {
    const made = bench.act(({ heap }) => make(place.value === "arena" ? bench.arena : heap));
    const address = addressOf(made);
    const block = bench.blocks.value.around(address)!;
    bench.jump(address, block.size);
    say(`Allocated ${blockName(block)} at ${hex(address)}.`);
  };

  return (
    <div class="panel workbench">
      <h2>Allocate</h2>
      <fieldset class="choices" aria-label="Where">
        {Object.entries(PLACES).map(([value, label]) => (
          <label>
            <input
              type="radio"
              name="place"
              checked={place.value === value}
              onChange={() => (place.value = value)}
            />
            {label}
          </label>
        ))}
      </fieldset>
      <Request
        what="struct"
        onSubmit={(index) => {
          const type = types[Number(index)]!;
          allocate((region) => region.alloc(type, SAMPLES.get(type) as never) as Placed);
        }}
      >
        <select name="value" aria-label="Struct to allocate">
          {types.map((type, index) => (
            <option value={index}>{type.name}</option>
          ))}
        </select>
      </Request>
      <Request what="string" onSubmit={(text) => allocate((region) => region.allocCString(text))}>
        <input name="value" aria-label="String to allocate" defaultValue="héllo" />
      </Request>
      <Request
        what="bytes"
        onSubmit={(text) => allocate((region) => region.allocSlice(u8, parseSize(text)))}
      >
        <input name="value" aria-label="Bytes to allocate" inputMode="numeric" defaultValue="64" />
      </Request>

      <h2>Release and grow</h2>
      <div class="actions">
        <button onClick={() => succeeds(() => freeSelected(bench))}>Free block</button>
        <button disabled={chunks.length === 0} onClick={() => succeeds(() => resetArena(bench))}>
          Reset arena
        </button>
        <button onClick={() => succeeds(() => growMemory(bench))}>Grow memory</button>
      </div>

      <h2>Tracking allocator</h2>
      <Facts
        facts={{
          Live: formatSize(liveBytes),
          Peak: formatSize(peakBytes),
          Calls: `${formatCount(allocCount, "alloc")}, ${formatCount(freeCount, "free")}`,
          Arena:
            chunks.length > 0 && `${bench.arena.used} of ${formatSize(bench.arena.capacity)} used`,
          Memory: `${formatSize(memory.length)}, ${formatCount(memory.length >>> 16, "page")}`,
        }}
      />
    </div>
  );
}

interface RequestProps {
  readonly what: string;
  readonly onSubmit: (value: string) => void;
  /** A control named `value`. */
  readonly children: ComponentChildren;
}

function Request({ what, onSubmit, children }: RequestProps): JSX.Element {
  return (
    <form
      class="request"
      onSubmit={(event) => {
        event.preventDefault();
        const value = new FormData(event.currentTarget).get("value") as string;
        succeeds(() => onSubmit(value));
      }}
    >
      {children}
      <button>Add {what}</button>
    </form>
  );
}

function parseSize(text: string): number {
  const size = Number(text);
  if (Number.isInteger(size) && size >= 1 && size <= MAX_RAW_SIZE) return size;
  throw new Error(`a raw block takes 1 to ${MAX_RAW_SIZE} bytes here, not "${text}"`);
}

function freeSelected(bench: Bench): void {
  const block = bench.block.value;
  if (bench.step.value !== undefined) throw new Error("the past cannot be edited: go to the end");
  if (!block) throw new Error("select a block to free");
  if (block.allocator === "arena") throw new Error("an arena frees nothing singly: reset it");
  bench.act(({ heap }) => heap.free(block.address));
  say(`Freed ${blockName(block)} at ${hex(block.address)}.`);
}

function resetArena(bench: Bench): void {
  bench.act(() => bench.arena.reset());
  say("The arena's cursor is back at its start. The old bytes stay until they are handed out.");
}

function growMemory(bench: Bench): void {
  bench.act(({ exports }) => exports.memory.grow(1));
  const { length } = bench.shown.memory;
  bench.viewport.value = { address: 0, size: length };
  say(`The memory has grown by one page, to ${formatSize(length)}.`);
}
