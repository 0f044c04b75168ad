// Four structs and five functions to try layouts on. WebAssembly's C ABI passes a struct of
// several fields by address, so C may declare each parameter as either `Rect` or `const Rect *`.

import { requireTransform } from "../repr/transform-check";

@reprC
export class Point2D {
  x: f64;
  y: f64;
}

@reprC
export class Rect {
  origin: Point2D;
  width: f64;
  height: f64;
}

@reprC
export class Color {
  r: u8;
  g: u8;
  b: u8;
  a: u8;
}

@reprC
export class Complex32 {
  real: f32;
  imag: f32;
}

export function rect_area(rect: Rect): f64 {
  requireTransform();
  return rect.width * rect.height;
}

export function rect_perimeter(rect: Rect): f64 {
  requireTransform();
  return 2 * (rect.width + rect.height);
}

export function point_distance(from: Point2D, to: Point2D): f64 {
  requireTransform();
  return Math.hypot(to.x - from.x, to.y - from.y);
}

/** From 0 to 255, with the weights of ITU-R BT.601. Summed in integers, so that white is exact. */
export function color_luminance(color: Color): f64 {
  requireTransform();
  return <f64>(299 * <u32>color.r + 587 * <u32>color.g + 114 * <u32>color.b) / 1000;
}

export function complex_magnitude(number: Complex32): f32 {
  requireTransform();
  return Mathf.hypot(number.real, number.imag);
}
