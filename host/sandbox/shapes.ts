// The host's definitions of the four shapes. They are written apart from the classes in
// assembly/shapes/index.ts, so that `verify` has two sides to compare.

import { struct } from "../layout/records.js";
import { f32, f64, u8 } from "../layout/scalars.js";

export const Point2D = /* @__PURE__ */ struct("Point2D", { x: f64, y: f64 });
export const Rect = /* @__PURE__ */ struct("Rect", { origin: Point2D, width: f64, height: f64 });
export const Color = /* @__PURE__ */ struct("Color", { r: u8, g: u8, b: u8, a: u8 });
export const Complex32 = /* @__PURE__ */ struct("Complex32", { real: f32, imag: f32 });
