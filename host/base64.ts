export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  // Where there is one, it is a millisecond quicker than a loop that has not been compiled yet.
  const { Buffer } = globalThis as Partial<typeof globalThis>;
  if (Buffer) return new Uint8Array(Buffer.from(base64, "base64"));
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
