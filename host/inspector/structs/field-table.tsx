import type { JSX } from "preact";
import type { Field, Layout } from "../../index.js";
import { isRecord } from "../../layout/model.js";
import { displayName } from "../../layout/pointers.js";
import { rowsOf } from "../../layout/rows.js";
import { count, printable } from "../../phrases.js";
import { toneOf } from "../value/notation.js";

/** A type's fields with their offsets and the holes between them, or an enum's values. */
export function FieldTable({ type }: { type: Layout }): JSX.Element {
  return (
    <table class="fields" aria-label={`Layout of ${printable(type.name)}`}>
      {isRecord(type) && <Rows fields={type.fields} size={type.size} />}
      {type.kind === "enum" &&
        Object.entries(type.values).map(([name, value]) => (
          <tr>
            <td>{String(value)}</td>
            <td>{printable(name)}</td>
          </tr>
        ))}
      {type.kind === "tagged" &&
        type.variants.map(({ name, fields }) => (
          <>
            <tr>
              <th colSpan={3}>{printable(name)}</th>
            </tr>
            <Rows fields={[type.tag, ...fields]} size={type.size} />
          </>
        ))}
    </table>
  );
}

function Rows({ fields, size }: { fields: readonly Field[]; size: number }): JSX.Element {
  const rows = rowsOf(fields, size).map((row) => {
    if (row.kind === "field") {
      const { offset, name, type, bits } = row.field;
      return (
        <tr>
          <td>{offset}</td>
          <td>{printable(name || "(anonymous)")}</td>
          <td class={`type ${toneOf(type)}`}>
            {printable(displayName(type))}
            {bits && `:${bits.width}`}
          </td>
        </tr>
      );
    }
    const { startBit, bitCount } = row;
    return (
      <tr>
        <td>{Math.floor(startBit / 8)}</td>
        <td class="padding" colSpan={2}>
          {bitCount % 8 ? count(bitCount, "bit") : count(bitCount / 8, "byte")} of padding
        </td>
      </tr>
    );
  });
  return <>{rows}</>;
}
