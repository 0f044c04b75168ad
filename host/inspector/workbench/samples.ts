// The types that the workbench offers, each with a value worth looking at.

import { Color, Complex32, Point2D, Rect } from "../../index.js";
import { bool, cString, chars, f32, f64, pointer, struct, u16, u32, u8 } from "../../index.js";
import type { Layout } from "../../index.js";

export const Player = struct("Player", {
  alive: bool,
  health: f32,
  name: chars(8),
  team: u8,
  position: Point2D,
  color: Color,
  motto: cString,
});

export const Node = struct("Node", { id: u32, next: pointer(() => Node) });

export const Loose = struct("Loose", { flag: bool, value: f64, kind: u8, count: u32, port: u16 });
export const Tight = struct("Tight", { value: f64, count: u32, port: u16, flag: bool, kind: u8 });

export const SAMPLES = new Map<Layout, object>([
  [Rect, { origin: { x: 1.5, y: -2.75 }, width: 10, height: 5 }],
  [Point2D, { x: 3, y: 4 }],
  [Color, { r: 255, g: 128, b: 32, a: 255 }],
  [Complex32, { real: 3, imag: 4 }],
  [
    Player,
    {
      alive: true,
      health: 87.5,
      name: "scout",
      team: 2,
      position: { x: 12.5, y: -3 },
      color: { r: 59, g: 130, b: 246, a: 255 },
    },
  ],
  [Node, { id: 1 }],
]);
