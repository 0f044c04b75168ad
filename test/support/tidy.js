import { afterAll } from "vitest";
import { removeScratchDirectories } from "./scratch.js";

afterAll(removeScratchDirectories);
