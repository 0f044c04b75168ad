// The `linmem/check` entry. It runs in browsers too.

export { CheckError } from "../errors.js";
export { CheckedModule, check } from "./checked-module.js";
export { formatFinding, formatProfile, formatReport } from "./format.js";
export type { FormatOptions } from "./format-frames.js";
export { toPprof } from "./pprof.js";
export type {
  AllocatorRole,
  CheckOptions,
  CheckReport,
  CheckedBlock,
  CheckedInstance,
  Checker,
  CodeFrame,
  Coverage,
  Finding,
  FindingKind,
  Gap,
  HeapProfile,
  LiveHeap,
  ReportOptions,
  SiteProfile,
  Variable,
} from "./model.js";
