/** A place in the source. Lines and columns count from 1; what is not known is left out. */
export interface SourceFrame {
  function?: string;
  file?: string;
  line?: number;
  column?: number;
}

/** A frame of the parts that are known: DWARF writes 0 or nothing for the others. */
export function sourceFrame(parts: SourceFrame): SourceFrame {
  const column = parts.line && parts.column;
  return Object.fromEntries(Object.entries({ ...parts, column }).filter(([, value]) => value));
}
