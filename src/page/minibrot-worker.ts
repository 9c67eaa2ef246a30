// Searches for minibrots, which may take seconds.
import { serveFunction } from "../base/background-function.ts";
import { findMinibrot } from "../orbit/minibrot.ts";

serveFunction(findMinibrot);
