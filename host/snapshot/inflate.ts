/** Expands a gzip stream. False if it is damaged, or does not fill `into` exactly. */
export async function inflate(piece: Blob, into: Uint8Array): Promise<boolean> {
  const reader = piece.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let filled = 0; ;) {
      const { value } = await reader.read();
      if (!value) return filled === into.length;
      // This throws if there is too much.
      into.set(value, filled);
      filled += value.length;
    }
  } catch {
    await reader.cancel().catch(() => {});
    return false;
  }
}
