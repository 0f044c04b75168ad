// Millions of rows, of which only those in sight exist. No browser lets an element be as tall as
// they would be, so the scroll bar stands for a fraction of the rows and not for pixels.

import type { Signal } from "@preact/signals";
import type { ComponentChildren, HTMLAttributes, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useSize } from "./size.js";

export const ROW_HEIGHT = 20;
const MAX_SCROLL = 8_000_000;

interface Props extends Omit<HTMLAttributes<HTMLDivElement>, "children"> {
  readonly count: number;
  /** The first row in sight. */
  readonly top: Signal<number>;
  /** A row to bring into sight, whenever this is a new object. */
  readonly sought?: { readonly row: number } | undefined;
  readonly children: (first: number, end: number) => ComponentChildren;
}

export function VirtualRows({ count, top, sought, children, ...attributes }: Props): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const wheeled = useRef(0);
  const { height } = useSize(ref);
  const fit = Math.floor(height / ROW_HEIGHT);
  const lastTop = Math.max(0, count - fit);
  const scroll = Math.min(lastTop * ROW_HEIGHT, MAX_SCROLL);
  const clamp = (row: number): number => Math.max(0, Math.min(row, lastTop));
  const first = clamp(top.value);
  const scrollTop = Math.round((first / (lastTop || 1)) * scroll);

  useLayoutEffect(() => {
    if (!sought || fit === 0 || (sought.row >= first && sought.row < first + fit)) return;
    const { row } = sought;
    if (row === first - 1) top.value = row;
    else top.value = clamp(row === first + fit ? first + 1 : row - Math.min(2, fit - 1));
  }, [sought, fit > 0]);
  useLayoutEffect(() => {
    const element = ref.current!;
    if (rowAt(element.scrollTop) !== first) element.scrollTop = scrollTop;
  }, [first, scroll]);

  const rowAt = (position: number): number => Math.round((position / (scroll || 1)) * lastTop);
  const onScroll = (): void => {
    const position = ref.current!.scrollTop;
    if (Math.abs(position - scrollTop) >= 1) top.value = rowAt(position);
  };
  const onWheel = (event: WheelEvent): void => {
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY) || event.ctrlKey) return;
    event.preventDefault();
    const isPixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL;
    wheeled.current += event.deltaY / (isPixels ? ROW_HEIGHT : 1);
    top.value = clamp(clamp(top.value) + Math.trunc(wheeled.current));
    wheeled.current %= 1;
  };

  return (
    <div {...attributes} data-virtual ref={ref} onScroll={onScroll} onWheel={onWheel}>
      <div class="in-sight" style={{ height: `${height}px` }}>
        {children(first, Math.min(count, first + fit + 1))}
      </div>
      <div style={{ height: `${scroll}px` }} />
    </div>
  );
}

/** How many rows Page Up and Page Down move, in the element that has the focus. */
export function pageOf({ currentTarget }: KeyboardEvent): number {
  return Math.floor((currentTarget as Element).clientHeight / ROW_HEIGHT);
}
