// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// A debug build's record of what escaped, and at which line. It is written in the middle of an
// allocation or a store, so it lies in static memory and holds names as addresses of constants.

import { Header } from "./header";

export const enum Cause {
  Returned,
  Stored,
  Global,
  Pinned,
  // The rest are why a call fell back.
  Full,
  Collected,
  Tracker,
  Interrupted,
  Aborted,
}

@unmanaged
class Note {
  site: u64;
  /** How often it happened. 0 in a note that is not in use. */
  count: u64;
  cause: Cause;
  /** The class of the object. In a note of a store to a global, the object itself. */
  subject: usize;
  /** The class of the object that it was stored in, or the name of the global. */
  holder: usize;

  @inline static readonly SIZE: usize = 32;
  @inline static readonly MOST: usize = 64;
}

export class Site {
  /** The user's statement that is running: the address of its file's name, and below it its line. */
  @lazy static current: u64 = 0;
}

@lazy const ESCAPES = memory.data(<i32>(Note.MOST * Note.SIZE), 8);
/** The latest store to each global in this call. */
@lazy const GLOBALS = memory.data(<i32>(Note.MOST * Note.SIZE), 8);
/** The escapes for which no note was left. */
@lazy let unnoted: u64 = 0;

/** `object` and `holder` are 0 where there is none. */
@inline
export function noteEscape(cause: Cause, object: usize, holder: usize): void {
  if (isDefined(LINMEM_ARENA_DEBUG)) record(cause, object, holder);
}

/** The transform calls this after a store to a managed global. */
export function noteGlobal(name: usize, object: usize): void {
  if (!object || !Header.of(object).isYoung) return;
  for (let i: usize = 0; i < Note.MOST; i++) {
    const note = noteAt(GLOBALS, i);
    if (note.count != 0 && note.holder != name) continue;
    note.count = 1;
    note.site = Site.current;
    note.subject = object;
    note.holder = name;
    return;
  }
}

@inline
export function forgetGlobals(): void {
  if (isDefined(LINMEM_ARENA_DEBUG)) memory.fill(GLOBALS, 0, Note.MOST * Note.SIZE);
}

export function forgetEscapes(): void {
  if (isDefined(LINMEM_ARENA_DEBUG)) {
    memory.fill(ESCAPES, 0, Note.MOST * Note.SIZE);
    unnoted = 0;
  }
}

export function describeEscapes(): string {
  const used = new Array<usize>();
  for (let i: usize = 0; i < Note.MOST && noteAt(ESCAPES, i).count != 0; i++) used.push(i);
  used.sort((a, b) => {
    const difference = <i64>(noteAt(ESCAPES, b).count - noteAt(ESCAPES, a).count);
    return difference == 0 ? <i32>(a - b) : difference < 0 ? -1 : 1;
  });
  const lines = used.map<string>((index) => describe(noteAt(ESCAPES, index)));
  if (unnoted) lines.push(`and ${unnoted} more, in other places`);
  return lines.join("\n");
}

/** The transform writes the body, once it knows every class. */
@lazy
export function className(id: u32): string {
  return `class ${id}`;
}

function noteAt(table: usize, index: usize): Note {
  return changetype<Note>(table + index * Note.SIZE);
}

function record(cause: Cause, object: usize, holder: usize): void {
  const subject = object ? <usize>Header.of(object).id : 0;
  if (cause != Cause.Global) {
    tally(Site.current, cause, subject, holder ? <usize>Header.of(holder).id : 0);
    return;
  }
  for (let i: usize = 0; i < Note.MOST; i++) {
    const store = noteAt(GLOBALS, i);
    if (store.subject != object) continue;
    tally(store.site, cause, subject, store.holder);
    return;
  }
  tally(Site.current, cause, subject, 0);
}

function tally(site: u64, cause: Cause, subject: usize, holder: usize): void {
  for (let i: usize = 0; i < Note.MOST; i++) {
    const note = noteAt(ESCAPES, i);
    const isSame =
      note.site == site && note.cause == cause && note.subject == subject && note.holder == holder;
    if (note.count != 0 && !isSame) continue;
    note.site = site;
    note.cause = cause;
    note.subject = subject;
    note.holder = holder;
    note.count++;
    return;
  }
  unnoted++;
}

function describe(note: Note): string {
  const file = changetype<string>(<usize>(note.site >> 32));
  const place = note.site ? `${file}:${<u32>note.site}: ` : "";
  return `${place}${describeCause(note)} (${note.count == 1 ? "once" : `${note.count} times`})`;
}

function describeCause(note: Note): string {
  const subject = className(<u32>note.subject);
  switch (note.cause) {
    case Cause.Returned:
      return `${subject} was returned`;
    case Cause.Stored:
      return `${subject} was stored in an older ${className(<u32>note.holder)}`;
    case Cause.Global:
      if (!note.holder) return `${subject} was left in a global`;
      return `${subject} was left in the global ${changetype<string>(note.holder)}`;
    case Cause.Pinned:
      return `${subject} was pinned`;
    case Cause.Full:
      return "fell back to the collector: the arena reached its limit, or the memory did";
    case Cause.Collected:
      return "fell back to the collector: __collect was called";
    case Cause.Tracker:
      return "fell back to the collector: the tracker has a budget in reach or a failure to inject";
    case Cause.Interrupted:
      return "fell back to the collector: the call trapped, or an import called an export";
    default:
      return "fell back to the collector: the call aborted";
  }
}
