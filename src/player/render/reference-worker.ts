// Computes reference orbits, which may take seconds.
import { serveFunction } from "../../base/background-function.ts";
import { computeReference } from "../../orbit/reference.ts";

serveFunction(computeReference);
