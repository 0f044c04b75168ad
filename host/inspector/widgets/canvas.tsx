import type { CanvasHTMLAttributes, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { theme } from "../state/theme.js";
import { useSize, type Size } from "./size.js";

/** A cleared canvas, in CSS pixels. */
export interface Surface extends Size {
  readonly context: CanvasRenderingContext2D;
  /** The value of a variable in theme.css, such as `"text"`. */
  readonly color: (name: string) => string;
}

interface Props extends CanvasHTMLAttributes<HTMLCanvasElement> {
  /** Runs after each render of the parent, and when the size or the theme changes. */
  readonly draw: (surface: Surface) => void;
}

export function Canvas({ draw, ...attributes }: Props): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(ref);
  useLayoutEffect(() => {
    const canvas = ref.current!;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const context = canvas.getContext("2d")!;
    const style = getComputedStyle(canvas);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `${style.fontSize} ${style.fontFamily}`;
    context.textBaseline = "middle";
    const color = (name: string): string => style.getPropertyValue(`--${name}`);
    if (width > 0) draw({ context, width, height, color });
  }, [draw, width, height, theme.value]);
  return <canvas ref={ref} {...attributes} />;
}

/** How far across its element a pointer is, from 0 to 1. */
export function fractionAt({ clientX, currentTarget }: MouseEvent): number {
  const { left, width } = (currentTarget as Element).getBoundingClientRect();
  return Math.max(0, Math.min(1, (clientX - left) / width));
}
