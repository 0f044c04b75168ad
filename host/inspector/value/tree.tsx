// A value as a tree, whose leaves can be edited.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isRecord } from "../../layout/model.js";
import { displayName } from "../../layout/pointers.js";
import { printable } from "../../phrases.js";
import { succeeds } from "../state/status.js";
import type { Subject } from "../state/subject.js";
import { Editor } from "../widgets/editor.js";
import { formatValue, parseValue, toneOf } from "./notation.js";
import {
  bytesWith,
  childrenOf,
  holds,
  isCompound,
  readPart,
  type Children,
  type Part,
} from "./parts.js";
import { follow } from "./pointers.js";

const ELEMENTS_SHOWN = 8;
const MAX_EDITED_SIZE = 4096;

interface Props {
  readonly subject: Subject;
  readonly part: Part;
  readonly depth?: number;
  /** Whether it opens by itself, to show the selection. */
  readonly leadsToSelection?: boolean;
}

export function Tree({ subject, part, depth = 0, leadsToSelection }: Props): JSX.Element {
  const { memory } = subject.shown;
  const { type, bits } = part;
  const children = childrenOf(part, memory);
  const isSelected = holds(part, subject.selection.value.address);
  const toggled = useSignal<boolean | undefined>(undefined);
  const isSmall =
    type.kind !== "array" && type.size <= 32 && !isColor(part) && !part.name.startsWith("[");
  const isOpen = toggled.value ?? (depth === 0 || !!leadsToSelection || (depth === 1 && isSmall));

  return (
    <li>
      <div class={!children && isSelected ? "row selected" : "row"}>
        <button
          class="name"
          style={{ paddingLeft: `${depth * 10}px` }}
          title={printable(part.path)}
          aria-expanded={children && isOpen}
          tabIndex={children ? 0 : -1}
          onClick={() => {
            toggled.value = !isOpen;
            if (!children || !isOpen) subject.select(part.address, part.size);
          }}
        >
          {printable(part.name)}
        </button>
        <span class={`type ${toneOf(type)}`} title={printable(displayName(type))}>
          {depth > 0 && printable(displayName(type))}
          {bits && `:${bits.width}`}
        </span>
        {children ? (
          <Summary part={part} memory={memory} />
        ) : (
          <Leaf subject={subject} part={part} />
        )}
      </div>
      {children && isOpen && (
        <Branches subject={subject} part={part} depth={depth + 1} parts={children} />
      )}
    </li>
  );
}

/** An array shows the few elements around the selection. */
function Branches({
  subject,
  part,
  depth,
  parts,
}: Props & { depth: number; parts: Children }): JSX.Element {
  const { type } = part;
  const { address } = subject.selection.value;
  const shown = type.kind === "array" ? ELEMENTS_SHOWN : parts.count;
  const selected =
    type.kind === "array" && holds(part, address)
      ? (address - part.address) / type.element.size
      : 0;
  const first = Math.floor(selected / shown) * shown || 0;
  const end = Math.min(first + shown, parts.count);
  const children = Array.from({ length: end - first }, (_, index) => parts.at(first + index));
  // All members of a union hold the selection. To open each would double the rows at every level.
  const leading = children.find((child) => isCompound(child.type) && holds(child, address));
  const more = (count: number, index: number): JSX.Element | false =>
    count > 0 && (
      <li>
        <button
          class="more"
          onClick={() => subject.select(parts.at(index).address, parts.at(index).size)}
        >
          {count} {index < first ? "before" : "more"}…
        </button>
      </li>
    );
  return (
    <ul>
      {more(first, first - 1)}
      {children.map((child) => (
        <Tree
          key={child.name}
          subject={subject}
          part={child}
          depth={depth}
          leadsToSelection={child === leading}
        />
      ))}
      {more(parts.count - end, end)}
    </ul>
  );
}

function Leaf({ subject, part }: Props): JSX.Element {
  const { memory } = subject.shown;
  const { type, address, size } = part;
  if (size > MAX_EDITED_SIZE) return <span class="dim">{size} bytes</span>;
  const value = readPart(part, memory);
  return (
    <span class="value">
      <Editor
        label={printable(part.path)}
        value={formatValue(type, value)}
        onFocus={() => subject.select(address, size)}
        onCommit={(text) => subject.write(address, bytesWith(part, parseValue(type, text), memory))}
      />
      {type.kind === "pointer" && type.to !== "function" && !!value && (
        <button
          class="follow"
          aria-label={`Follow ${printable(part.path)}`}
          title="Follow the pointer"
          onClick={() => succeeds(() => follow(subject, part))}
        >
          →
        </button>
      )}
    </span>
  );
}

function Summary({ part, memory }: { part: Part; memory: Uint8Array }): JSX.Element {
  const { type } = part;
  if (isColor(part)) return <Swatch bytes={memory.subarray(part.address, part.address + 4)} />;
  if (type.kind !== "tagged") return <span class="dim summary">{type.size} B</span>;
  const tag = readPart(childrenOf(part, memory)!.at(0), memory);
  const variant = type.variants.find(({ discriminant }) => discriminant === tag);
  return <span class="summary">{printable(variant?.name ?? "unknown tag")}</span>;
}

export function isColor({ type }: Pick<Part, "type">): boolean {
  return (
    isRecord(type) && type.size === 4 && type.fields.map(({ name }) => name).join("") === "rgba"
  );
}

export function Swatch({ bytes }: { bytes: Uint8Array }): JSX.Element {
  const color = `#${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
  return (
    <span class="summary">
      <span class="swatch" role="img" aria-label={`Colour ${color}`} style={{ color }} /> {color}
    </span>
  );
}
