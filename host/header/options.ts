export interface HeaderOptions {
  /** clang or emcc, by name or path. The default is `LINMEM_CLANG`, then `clang`, then `emcc`. */
  readonly compiler?: string;
  /** Passed on as `-I`. */
  readonly include?: readonly string[];
  /** Passed on as `-D`: `"NAME"` or `"NAME=value"`. */
  readonly define?: readonly string[];
  /** Any other arguments, such as `"--target=wasm64"` or `"--sysroot=…"`. */
  readonly flags?: readonly string[];
}
