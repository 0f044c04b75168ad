import type { JSX } from "preact";
import { printable } from "../../phrases.js";
import type { Total } from "../../snapshot/index.js";
import { formatSize } from "../text.js";
import { List } from "../widgets/list.js";

interface Props {
  readonly label: string;
  readonly totals: readonly Total[];
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
}

export function Totals({ totals, ...props }: Props): JSX.Element {
  return (
    <List {...props} empty="No block is live." count={totals.length}>
      {(index) => {
        const { name, inferred, count, bytes } = totals[index]!;
        return (
          <>
            <span
              class={inferred ? "name guessed" : "name"}
              title={printable(inferred ? `${name}, inferred` : name)}
            >
              {printable(name)}
            </span>
            <span class="dim">×{count}</span>
            <span class="amount">{formatSize(bytes)}</span>
          </>
        );
      }}
    </List>
  );
}
