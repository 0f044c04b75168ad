import { inflate } from "../../snapshot/inflate.js";

/** The buffer goes back and forth, so that the worker needs no new memory for each piece. */
export interface Job {
  readonly piece: Blob;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface Outcome extends Pick<Job, "bytes"> {
  readonly isWhole: boolean;
}

addEventListener("message", ({ data: { piece, bytes } }: MessageEvent<Job>) => {
  void inflate(piece, bytes).then((isWhole) =>
    postMessage({ bytes, isWhole } satisfies Outcome, { transfer: [bytes.buffer] }),
  );
});
