import { MORE_BUILDS } from "./corpus/builds.js";
import { testBuild } from "./corpus/test-build.js";

MORE_BUILDS.forEach(testBuild);
