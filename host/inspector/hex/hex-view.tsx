import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { lastAtMost } from "../../sorted.js";
import { succeeds } from "../state/status.js";
import type { Subject } from "../state/subject.js";
import { followSelection } from "../value/pointers.js";
import { VirtualRows, pageOf } from "../widgets/virtual-rows.js";
import { meaningAt } from "./meaning.js";
import { ROW_SIZE, Row } from "./row.js";
import { Toolbar } from "./toolbar.js";

const LEGEND = ["integer", "float", "flag", "pointer", "text", "padding", "terminator", "changed"];
const FIELD_OF_KEY: Record<string, string | undefined> = { g: "address", "/": "pattern" };

export function HexView({ subject }: { subject: Subject }): JSX.Element {
  const section = useRef<HTMLElement>(null);
  const { length } = subject.shown.memory;
  const selection = subject.selection.value;
  /** The end of a selection that is being stretched, and a byte that is half typed. */
  const progress = useSignal({
    selection,
    anchor: selection.address,
    cursor: selection.address,
    typed: "",
  });
  const { anchor, cursor, typed } =
    progress.value.selection === selection
      ? progress.value
      : { anchor: selection.address, cursor: selection.address, typed: "" };
  const sought = useMemo(() => ({ row: Math.floor(cursor / ROW_SIZE) }), [selection]);
  const focus = (selector: string): void =>
    section.current!.querySelector<HTMLElement>(selector)!.focus();

  const moveTo = (wanted: number, stretches = false): void => {
    const to = Math.max(0, Math.min(wanted, length - 1));
    const from = stretches ? anchor : to;
    subject.select(Math.min(from, to), Math.abs(to - from) + 1);
    progress.value = { selection: subject.selection.value, anchor: from, cursor: to, typed: "" };
  };
  const type = (digit: string): void => {
    progress.value = { selection, anchor, cursor, typed: typed ? "" : digit };
    if (typed && succeeds(() => subject.write(cursor, Uint8Array.of(parseInt(typed + digit, 16)))))
      moveTo(cursor + 1);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const target = targetOf(event, cursor, length);
    if (altKey) return;
    if (target !== undefined) moveTo(target, event.shiftKey);
    else if (ctrlKey || metaKey) return;
    else if (/^[\da-f]$/i.test(key)) type(key.toLowerCase());
    else if (key === "Escape" || (key === "Backspace" && typed)) moveTo(cursor);
    else if (key === "Backspace") subject.goBack();
    else if (key === "Enter") succeeds(() => followSelection(subject));
    else if (key === "[" || key === "]") selectNeighbour(subject, key === "]");
    else return;
    event.preventDefault();
  };
  const onPointer = (event: MouseEvent): void => {
    const address = Number((event.target as HTMLElement).dataset.address);
    if (Number.isNaN(address)) return;
    if (event.type === "dblclick") {
      const { span } = meaningAt(subject, address);
      subject.select(span.address, span.size);
    } else if (event.buttons === 1) moveTo(address, event.shiftKey || event.type === "pointerover");
  };
  useEffect(() => {
    const onShortcut = (event: KeyboardEvent): void => {
      const field = FIELD_OF_KEY[event.key];
      const isTyping = (event.target as Element).matches("input, select, textarea");
      if (!field || isTyping || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      section.current!.querySelector<HTMLInputElement>(`[name=${field}]`)!.select();
      focus(`[name=${field}]`);
    };
    addEventListener("keydown", onShortcut);
    return () => removeEventListener("keydown", onShortcut);
  }, []);

  const rowCount = Math.ceil(length / ROW_SIZE);
  return (
    <section class="hex" aria-label="Hex view" ref={section}>
      <Toolbar subject={subject} onArrive={() => focus("[role=grid]")} />
      <div class="hex-row heading" aria-hidden>
        <span class="address" />
        <span class="bytes">
          {Array.from({ length: ROW_SIZE }, (_, column) => (
            <span>{column.toString(16)}</span>
          ))}
        </span>
      </div>
      <VirtualRows
        role="grid"
        aria-label="Bytes"
        aria-rowcount={rowCount}
        aria-activedescendant={`byte-${cursor}`}
        tabIndex={0}
        count={rowCount}
        top={subject.topRow}
        sought={sought}
        onKeyDown={onKeyDown}
        onPointerDown={onPointer}
        onPointerOver={onPointer}
        onDblClick={onPointer}
      >
        {(first, end) =>
          Array.from({ length: end - first }, (_, row) => (
            <Row subject={subject} start={(first + row) * ROW_SIZE} cursor={cursor} typed={typed} />
          ))
        }
      </VirtualRows>
      <ul class="legend bytes" aria-label="Key to the bytes">
        {LEGEND.map((name) => (
          <li>
            <span class={`${name} first last`}>00</span> {name === "flag" ? "bool, enum" : name}
          </li>
        ))}
      </ul>
    </section>
  );
}

function targetOf(event: KeyboardEvent, cursor: number, length: number): number | undefined {
  const page = pageOf(event) * ROW_SIZE;
  const rowStart = cursor - (cursor % ROW_SIZE);
  const isWhole = event.ctrlKey || event.metaKey;
  return {
    ArrowLeft: cursor - 1,
    ArrowRight: cursor + 1,
    ArrowUp: cursor - ROW_SIZE,
    ArrowDown: cursor + ROW_SIZE,
    PageUp: cursor - page,
    PageDown: cursor + page,
    Home: isWhole ? 0 : rowStart,
    End: isWhole ? length - 1 : rowStart + ROW_SIZE - 1,
  }[event.key];
}

function selectNeighbour(subject: Subject, forwards: boolean): void {
  const blocks = subject.blocks.value;
  const { address } = subject.selection.value;
  const index = lastAtMost(blocks.columns.address, forwards ? address : address - 1);
  const block = [blocks.at(index), blocks.at(index + 1)].find(
    (each) => each && (forwards ? each.address > address : each.address < address),
  );
  if (block) subject.select(block.address, block.size);
}
