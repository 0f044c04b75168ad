import type { JSX } from "preact";

const EXPONENT_BITS: Readonly<Record<number, number>> = { 4: 8, 8: 11 };

/** The sign, exponent and mantissa of an f32 or an f64, given its bytes. */
export function FloatBits({ bytes }: { bytes: Uint8Array }): JSX.Element {
  const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0"))
    .reverse()
    .join("");
  const split = 1 + EXPONENT_BITS[bytes.length]!;
  const [sign, exponent, mantissa] = [bits[0]!, bits.slice(1, split), bits.slice(split)];
  const bias = 2 ** (exponent.length - 1) - 1;
  const stored = parseInt(exponent, 2);
  const fraction = parseInt(mantissa, 2) / 2 ** mantissa.length;

  let meanings = [`2^${stored - bias}`, String(Number((1 + fraction).toPrecision(8)))];
  if (stored === 0) meanings = [`2^${1 - bias}`, `${Number(fraction.toPrecision(8))}`];
  if (stored === 2 * bias + 1) meanings = ["all set", fraction ? "NaN" : "Infinity"];
  const rows = [
    ["sign", sign, sign === "1" ? "−" : "+", "flag"],
    ["exponent", exponent, meanings[0], "integer"],
    ["mantissa", mantissa, meanings[1], "float"],
  ];
  return (
    <table class="float-bits" aria-label={`Bits of the f${bytes.length * 8}`}>
      {rows.map(([name, digits, meaning, tone]) => (
        <tr>
          <th scope="row">{name}</th>
          <td class={`bits ${tone}`}>{digits}</td>
          <td>{meaning}</td>
        </tr>
      ))}
    </table>
  );
}
