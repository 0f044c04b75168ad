/** Safari's `TextDecoder` is reported to fail once it has decoded 2 GiB in all. */
const MAX_DECODED_BYTES = 2 ** 30;

/** A `TextDecoder` that is made on first use, and replaced long before it has decoded too much. */
export class Decoder {
  readonly #encoding: string;
  readonly #fatal: boolean;
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #decodedBytes = 0;

  constructor(encoding: string, { fatal = false } = {}) {
    this.#encoding = encoding;
    this.#fatal = fatal;
  }

  decode(input: ArrayBufferView): string {
    this.#decodedBytes += input.byteLength;
    if (!this.#decoder || this.#decodedBytes > MAX_DECODED_BYTES) {
      // Despite its name, ignoreBOM is what keeps a leading U+FEFF.
      this.#decoder = new TextDecoder(this.#encoding, { fatal: this.#fatal, ignoreBOM: true });
      this.#decodedBytes = input.byteLength;
    }
    return this.#decoder.decode(input);
  }
}
