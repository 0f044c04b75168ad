import { fromBase64 } from "../base64.js";

/** The built-in module. It is loaded on demand, so a bundle that never asks does not carry it. */
export async function sandboxBytes(): Promise<Uint8Array<ArrayBuffer>> {
  return fromBase64((await import("./embedded.js")).base64);
}
