import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId, useMemo } from "preact/hooks";
import { VirtualRows, pageOf } from "./virtual-rows.js";

interface Props {
  readonly label: string;
  readonly count: number;
  /** -1 for none. */
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
  /** What to say when there are no rows. */
  readonly empty: string;
  readonly children: (index: number) => ComponentChildren;
}

/** A list box of any length. */
export function List({ label, count, chosen, onChoose, empty, children }: Props): JSX.Element {
  const top = useSignal(0);
  const id = useId();
  const sought = useMemo(() => (chosen < 0 ? undefined : { row: chosen }), [chosen]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = pageOf(event);
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page };
    const move = { ...moves, Home: -count, End: count }[event.key];
    if (!move) return;
    event.preventDefault();
    onChoose(Math.max(0, Math.min(chosen + move, count - 1)));
  };
  if (count === 0) return <p class="empty">{empty}</p>;
  return (
    <VirtualRows
      class="list"
      role="listbox"
      aria-label={label}
      aria-activedescendant={chosen < 0 ? undefined : `${id}-${chosen}`}
      tabIndex={0}
      {...{ count, top, sought, onKeyDown }}
    >
      {(first, end) =>
        Array.from({ length: end - first }, (_, row) => first + row).map((index) => (
          <div
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === chosen}
            aria-posinset={index + 1}
            aria-setsize={count}
            onClick={() => onChoose(index)}
          >
            {children(index)}
          </div>
        ))
      }
    </VirtualRows>
  );
}
