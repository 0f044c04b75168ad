import { InArena } from "linmem/assembly";

export function figures(): string {
  return `${InArena.calls} calls, ${InArena.escapedObjects} objects escaped\n${InArena.explain()}`;
}
