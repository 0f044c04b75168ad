import type { JSX } from "preact";
import type { StructLayout } from "../../index.js";
import { rowsOf } from "../../layout/rows.js";
import { toneOf } from "../value/notation.js";

/** A struct's bytes, in lines as wide as a word. */
export function Picture({ type }: { type: StructLayout }): JSX.Element {
  const width = type.size > 96 ? 32 : 8;
  const pieces = rowsOf(type.fields, type.size).flatMap((row) => {
    const { offset, size, name, role } =
      row.kind === "field"
        ? { ...row.field, role: toneOf(row.field.type) }
        : { offset: row.startBit / 8, size: row.bitCount / 8, name: "padding", role: "padding" };
    const lines: JSX.Element[] = [];
    for (let at = offset, end; at < offset + size; at = end) {
      end = Math.min(offset + size, at - (at % width) + width);
      if (at % width === 0) lines.push(<span class="offset">{at}</span>);
      lines.push(
        <span
          class={role}
          title={`${name}: ${size} B at ${offset}`}
          style={{ gridColumn: `span ${end - at}` }}
        >
          {role === "padding" && end - at < width / 4 ? "" : name}
        </span>,
      );
    }
    return lines;
  });
  return (
    <div
      class="picture"
      role="group"
      aria-label="Layout"
      style={{ gridTemplateColumns: `4ch repeat(${width}, minmax(0, 1fr))` }}
    >
      {pieces}
    </div>
  );
}
