export * from "linmem/assembly/exports";
export { findHeader, parseMessage, parsePath, parseRequest, parseRow, parseSetting } from "./parse";
