import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { printable } from "../../phrases.js";
import { totalsByType } from "../../snapshot/index.js";
import type { Subject } from "../state/subject.js";
import { FieldTable } from "../structs/field-table.js";
import { formatSize } from "../text.js";
import { List } from "../widgets/list.js";
import { Totals } from "./totals.js";

export function Types({ subject }: { subject: Subject }): JSX.Element {
  const filter = useSignal("");
  const chosen = useSignal(0);
  const all = subject.snapshot.value.types;
  const types = all.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
  const type = types[chosen.value];
  const blocks = subject.blocks.value;
  const totals = useMemo(() => totalsByType(blocks), [blocks]);
  const chosenTotal = useSignal(-1);
  const chooseTotal = (index: number): void => {
    const { address, size, layout } = blocks.around(totals[index]!.address)!;
    chosenTotal.value = index;
    chosen.value = types.findIndex(({ name }) => name === layout?.name);
    subject.select(address, size);
  };
  return (
    <>
      {totals.length > 0 && (
        <div class="live-types" style={{ "--rows": totals.length }}>
          <h2>
            Live {totals.some(({ inferred }) => inferred) && <span class="guessed">inferred</span>}
          </h2>
          <Totals
            label="Live types"
            totals={totals}
            chosen={chosenTotal.value}
            onChoose={chooseTotal}
          />
        </div>
      )}
      <input
        class="filter"
        type="search"
        aria-label="Filter types"
        placeholder="Filter"
        onInput={({ currentTarget }) => {
          filter.value = currentTarget.value;
          chosen.value = 0;
        }}
      />
      <List
        label="Types"
        empty={all.length > 0 ? "No type matches." : "No types are known."}
        count={types.length}
        chosen={chosen.value}
        onChoose={(index) => (chosen.value = index)}
      >
        {(index) => (
          <>
            <span class="name">{printable(types[index]!.name)}</span>
            <span class="dim">{formatSize(types[index]!.size)}</span>
          </>
        )}
      </List>
      {type && (
        <div class="panel detail">
          <p>
            {type.kind} <strong>{printable(type.name)}</strong>: size {type.size}, align{" "}
            {type.align}
          </p>
          <FieldTable type={type} />
        </div>
      )}
    </>
  );
}
