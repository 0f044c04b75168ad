import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { Color, Complex32, Point2D, array, bool, f32, f64, i32, i64 } from "../../index.js";
import { toBytes, tryFromBytes, tryTransmute, u32, u64, u8, type Layout } from "../../index.js";
import { hexDigits } from "../text.js";
import { FloatBits } from "../value/float-bits.js";
import { formatValue, parseValue, toneOf } from "../value/notation.js";
import { bytesWith, childrenOf, readPart, rootPart, type Part } from "../value/parts.js";
import { Swatch, isColor } from "../value/tree.js";
import { Editor } from "../widgets/editor.js";

const SCALARS = [f32, u32, i32, f64, u64, i64, u8, bool];
const TYPES = [...SCALARS, Color, Complex32, Point2D, array(f32, 4), array(u32, 4), array(u8, 4)];
const LARGEST = Math.max(...TYPES.map(({ size }) => size));

export function Transmute(): JSX.Element {
  const [from, to] = [useSignal<Layout>(f32), useSignal<Layout>(u32)];
  const memory = useSignal(Uint8Array.of(...toBytes(f32, 1), ...new Uint8Array(LARGEST)));
  const bytes = memory.value.subarray(0, from.value.size);
  const value = tryFromBytes(from.value, bytes);
  const cast = value.ok ? tryTransmute(from.value, to.value, value.value as never) : value;
  const hasFloat = [from.value, to.value].some((type) => type === f32 || type === f64);

  const side = (label: string, chosen: typeof from, isShown: boolean): JSX.Element => (
    <div class="side" role="group" aria-label={label}>
      <select
        aria-label={`${label} type`}
        value={TYPES.indexOf(chosen.value as never)}
        onChange={({ currentTarget }) => (chosen.value = TYPES[Number(currentTarget.value)]!)}
      >
        {TYPES.map((type, index) => (
          <option value={index}>{type.name}</option>
        ))}
      </select>
      {isShown &&
        leavesOf(chosen.value, bytes).map((part) => (
          <label>
            <span class="dim">{part.name}</span>
            <Editor
              label={`${label} ${part.name}`}
              value={formatValue(part.type, readPart(part, bytes))}
              onCommit={(text) => {
                const edited = memory.value.slice();
                edited.set(bytesWith(part, parseValue(part.type, text), bytes), part.address);
                memory.value = edited;
              }}
            />
          </label>
        ))}
      {isShown && isColor({ type: chosen.value }) && <Swatch bytes={bytes} />}
    </div>
  );

  return (
    <section class="card transmute" aria-label="Transmute">
      <div class="bar">
        <h2>Transmute</h2>
        <span class="dim">The same bytes as another type. Edit either side.</span>
      </div>
      {side("From", from, true)}
      <div class="side shared">
        <output class="bytes" aria-label="Shared bytes">
          {Array.from(bytes, (byte) => (
            <span class={`${toneOf(from.value)} first last`}>{hexDigits(byte, 2)}</span>
          ))}
        </output>
        {!cast.ok && <p class="fault">▲ {cast.error.message}</p>}
        {cast.ok && hasFloat && <FloatBits bytes={bytes} />}
      </div>
      {side("To", to, cast.ok)}
    </section>
  );
}

function leavesOf(type: Layout, bytes: Uint8Array): Part[] {
  const root = rootPart({ address: 0, type });
  const children = childrenOf(root, bytes);
  return children ? Array.from({ length: children.count }, (_, i) => children.at(i)) : [root];
}
