import { testBuild } from "./classes/test-build.js";

testBuild("--debug --exportRuntime");
