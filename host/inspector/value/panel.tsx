import type { JSX } from "preact";
import { bool, cString, f32, f64, i16, i32, i64, i8, pointer } from "../../index.js";
import { chars, u16, u32, u64, u8, type Layout } from "../../index.js";
import { displayName } from "../../layout/pointers.js";
import { hex, printable } from "../../phrases.js";
import { HeldBy } from "../holders/held-by.js";
import { composed } from "../state/session.js";
import type { Subject } from "../state/subject.js";
import { REGION_NAMES, blockName, formatSize } from "../text.js";
import { Editor } from "../widgets/editor.js";
import { Stack } from "../widgets/stack.js";
import { FloatBits } from "./float-bits.js";
import { formatValue, parseValue, toneOf } from "./notation.js";
import { bytesWith, holds, partsAt, readPart, rootPart } from "./parts.js";
import { Tree } from "./tree.js";

const NUMBERS = [u8, i8, u16, i16, u32, i32, u64, i64, f32, f64];
const BASIC_TYPES = [...NUMBERS, bool, pointer(), cString, chars(16)];
const INFERRED_FROM = { site: "From where it was allocated", pointer: "From a pointer to it" };

export function ValuePanel({ subject }: { subject: Subject }): JSX.Element {
  const { address } = subject.selection.value;
  const [focus, block] = [subject.focus.value, subject.block.value];
  const isInFinding = block && block.address === subject.finding.value?.block?.address;
  return (
    <aside class="panel values" aria-label="Value">
      <Place subject={subject} />
      <TypeChooser subject={subject} />
      {focus && (
        <ul class="tree" aria-label="Fields">
          <Tree
            key={`${focus.address} ${focus.type.name}`}
            subject={subject}
            part={rootPart(focus)}
          />
        </ul>
      )}
      <HeldBy subject={subject} />
      {!isInFinding && <Stack title="Freed at" stack={block?.freedAt} />}
      {!isInFinding && <Stack title="Allocated at" stack={block?.site} />}
      <h2>
        Scalars at <code>{hex(address)}</code>
      </h2>
      <Scalars subject={subject} />
      <SelectedFloat subject={subject} />
    </aside>
  );
}

function Place({ subject }: { subject: Subject }): JSX.Element {
  const { address } = subject.selection.value;
  const block = subject.block.value;
  const region = subject.shown.regions.find((each) => holds(each, address));
  const owner = block ?? region;
  return (
    <div class="place">
      <strong>{block ? blockName(block) : region ? REGION_NAMES[region.kind] : "No block"}</strong>
      {block?.inferred && (
        <span class="inferred" title={INFERRED_FROM[block.inferred]}>
          inferred
        </span>
      )}
      {block?.freedAt && <span class="fault"> ▲ freed</span>}
      <span class="dim">
        {owner ? `${formatSize(owner.size)} at ${hex(owner.address)}` : "free, or the allocator's"}
        {block && ` · ${printable(block.allocator)}`}
      </span>
    </div>
  );
}

function TypeChooser({ subject }: { subject: Subject }): JSX.Element {
  const known = [...subject.snapshot.value.types, ...(composed.value ? [composed.value] : [])];
  const types: Layout[] = [...known, ...BASIC_TYPES];
  const viewed = subject.viewedAs.value;
  const isViewed = viewed && viewed === subject.focus.value;
  const size = subject.block.value?.size;
  const group = (label: string, accepts: (type: Layout) => boolean): JSX.Element | false =>
    types.some(accepts) && (
      <optgroup label={label}>
        {types.map((type, index) =>
          accepts(type) ? <option value={index}>{printable(displayName(type))}</option> : null,
        )}
      </optgroup>
    );
  return (
    <label class="chooser">
      <span class="dim">View as</span>
      <select
        aria-label="View as"
        value={isViewed && types.includes(viewed.type) ? types.indexOf(viewed.type) : ""}
        onChange={({ currentTarget: { value } }) => {
          const { address } = subject.selection.value;
          subject.viewedAs.value = value ? { address, type: types[Number(value)]! } : undefined;
        }}
      >
        <option value="">{subject.focus.value ? "its own type" : "choose a type…"}</option>
        {group("The size of this block", (type) => type.size === size && known.includes(type))}
        {group("Types", (type) => type.size !== size && type.size > 0 && known.includes(type))}
        {group("Scalars", (type) => !known.includes(type))}
      </select>
    </label>
  );
}

function Scalars({ subject }: { subject: Subject }): JSX.Element {
  const { address } = subject.selection.value;
  const { memory } = subject.shown;
  return (
    <div class="scalars">
      {NUMBERS.map((type) => {
        const part = rootPart({ address, type });
        return (
          <label class={type.size === 8 || type === f32 ? "wide" : ""}>
            <span class={`type ${toneOf(type)}`}>{type.name}</span>
            <Editor
              label={`As ${type.name}`}
              value={formatValue(type, readPart(part, memory))}
              onCommit={(text) =>
                subject.write(address, bytesWith(part, parseValue(type, text), memory))
              }
            />
          </label>
        );
      })}
    </div>
  );
}

/** The float that the selection is in. In untyped memory, a selection of 8 bytes is an f64. */
function SelectedFloat({ subject }: { subject: Subject }): JSX.Element | null {
  const { address, size } = subject.selection.value;
  const { memory } = subject.shown;
  const focus = subject.focus.value;
  const part = focus
    ? partsAt(rootPart(focus), address, memory).at(-1)
    : rootPart({ address, type: size === 8 ? f64 : f32 });
  const { type } = part;
  if (type.kind !== "scalar" || type.encoding !== "float") return null;
  const bytes = memory.slice(part.address, part.address + part.size);
  if (bytes.length < part.size) return null;
  return <FloatBits bytes={type.bigEndian ? bytes.reverse() : bytes} />;
}
