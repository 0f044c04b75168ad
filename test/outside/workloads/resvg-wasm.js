import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { Resvg, initWasm } from "@resvg/resvg-wasm";
import { installed } from "../installed.js";

const petal = (_, index) =>
  `<path d="M0 0C30 -40 70 -20 90 0S30 40 0 0" transform="rotate(${index * 15})"
    fill="url(#fade)" stroke="navy" stroke-dasharray="4 2" opacity="0.7"/>`;
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-100 -100 200 200">
  <linearGradient id="fade"><stop stop-color="gold"/><stop offset="1" stop-color="red"/></linearGradient>
  <filter id="blur"><feGaussianBlur stdDeviation="3"/></filter>
  <clipPath id="disc"><circle r="85"/></clipPath>
  <g clip-path="url(#disc)">${Array.from({ length: 24 }, petal).join("")}</g>
  <circle r="20" fill="brown" filter="url(#blur)"/>
</svg>`;

await initWasm(readFileSync(installed("@resvg/resvg-wasm/index_bg.wasm")));
const resvg = new Resvg(SVG, { background: "white", fitTo: { mode: "width", value: 300 } });
// Exported, or its finalizer might free it.
export const image = resvg.render(); // must be released
const png = image.asPng();
console.log(`${image.width} by ${image.height},`, png.length, "bytes");
console.log(createHash("sha1").update(png).digest("hex"));

resvg.free();
if (process.argv[2] !== "forget") image.free();
