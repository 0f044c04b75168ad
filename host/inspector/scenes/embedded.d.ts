/** The build writes this module, from assembly/inspector/faults.ts. */
export const base64: string;
export const sourceMap: string;
