/** The built-in module. It is loaded on demand, so a bundle that never asks does not carry it. */
export async function sandboxBytes(): Promise<Uint8Array<ArrayBuffer>> {
  const text = atob((await import("./embedded.js")).base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
