import { announce } from "../support/announce-skips.js";
import { missingTools } from "../support/tools.js";

export const setup = () => announce(missingTools({ outside: true }));
