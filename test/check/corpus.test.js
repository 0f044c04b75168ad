import { BUILDS } from "./corpus/builds.js";
import { testBuild } from "./corpus/test-build.js";

BUILDS.forEach(testBuild);
