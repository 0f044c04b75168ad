import type { JSX } from "preact";
import type { Subject } from "../state/subject.js";
import { hexDigits } from "../text.js";
import { holds } from "../value/parts.js";
import { meaningAt } from "./meaning.js";

export const ROW_SIZE = 16;

interface Props {
  readonly subject: Subject;
  readonly start: number;
  readonly cursor: number;
  /** The first digit of a byte that is being typed at the cursor. */
  readonly typed: string;
}

export function Row({ subject, start, cursor, typed }: Props): JSX.Element {
  const selection = subject.selection.value;
  const bytes = subject.shown.memory.subarray(start, start + ROW_SIZE);
  const cells = Array.from(bytes, (byte, index) => {
    const address = start + index;
    const meaning = meaningAt(subject, address);
    const { role, span } = meaning;
    const isSelected = holds(selection, address);
    const marks = {
      first: span.address === address && role !== "padding",
      last: span.address + span.size - 1 === address && role !== "padding",
      zero: byte === 0,
      changed: subject.isChanged(address),
      selected: isSelected,
      cursor: address === cursor,
    };
    const names = Object.entries(marks).flatMap(([name, isOn]) => (isOn ? name : []));
    return { ...meaning, address, byte, isSelected, classes: [role, ...names].join(" ") };
  });

  return (
    <div class="hex-row" role="row" aria-rowindex={start / ROW_SIZE + 1}>
      <span class="address" role="rowheader">
        {hexDigits(start, 8)}
      </span>
      <span class="bytes">
        {cells.map(({ address, byte, classes, title, isSelected }) => (
          <span
            id={`byte-${address}`}
            role="gridcell"
            class={classes}
            title={title}
            aria-selected={isSelected}
            data-address={address}
          >
            {address === cursor && typed ? `${typed}_` : hexDigits(byte, 2)}
          </span>
        ))}
      </span>
      <span class="characters" aria-hidden>
        {cells.map(({ address, byte, classes, role }) => (
          <span class={classes} data-address={address}>
            {role === "terminator"
              ? "¶"
              : byte >= 0x20 && byte < 0x7f
                ? String.fromCharCode(byte)
                : "·"}
          </span>
        ))}
      </span>
      <span class="names">
        {cells.map(({ block, field }) => (
          <>
            {block && <strong>{block} </strong>}
            {field && `${field} `}
          </>
        ))}
      </span>
    </div>
  );
}
