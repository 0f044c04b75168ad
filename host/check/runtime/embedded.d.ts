/** The shadow module. The build writes this file's JavaScript. */
export declare const base64: string;
