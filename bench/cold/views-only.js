// A program that uses only structs and views. It is bundled, to be weighed.

import { attach, f64, struct } from "linmem";

const Point2D = struct("Point2D", { x: f64, y: f64 });
const Rect = struct("Rect", { origin: Point2D, width: f64, height: f64 });
const rect = attach(new WebAssembly.Memory({ initial: 1 })).view(Rect, 64);
rect.origin.y = 2;
console.log(rect.origin.y);
