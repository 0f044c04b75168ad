/** The build writes this module, from assembly/inspector/race/. */
export const base64: string;
