/** The build writes this module, from assembly/workloads/. */
export const base64: string;
