import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { printable } from "../../phrases.js";
import type { Subject } from "../state/subject.js";
import { FieldTable } from "../structs/field-table.js";
import { formatSize } from "../text.js";
import { List } from "../widgets/list.js";

export function Types({ subject }: { subject: Subject }): JSX.Element {
  const filter = useSignal("");
  const chosen = useSignal(0);
  const all = subject.snapshot.value.types;
  const types = all.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
  const type = types[chosen.value];
  return (
    <>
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
