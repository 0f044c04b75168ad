// What passes between a user's page and the inspector in its frame. Each has its own classes, so a
// snapshot crosses as a file.

/** The page's side. */
export interface LivePage {
  /** The names of the memories that are being checked. */
  memories(): string[];
  /** A snapshot of one of them, as it is now. */
  capture(memory: string): Promise<File>;
  close(): void;
}

/** The inspector's side. */
export interface EmbeddedInspector {
  /** Opens a snapshot in a new tab. `memory` is what it was taken of, if that is still live. */
  open(file: File, memory?: string): Promise<void>;
}

/** What the inspector's script adds to its frame's window. */
export interface InspectorWindow {
  startInspector?(page: LivePage): EmbeddedInspector;
}
