// What a gate serves as hold.js: a classic script, which runs before the rest of the form is parsed.
import { holdEarlySubmits } from "./early-submit.ts";

holdEarlySubmits();
