// Makes endless zooms, which may take seconds.
import { serveFunction } from "../base/background-function.ts";
import { makeLoop } from "../loop/make-loop.ts";

serveFunction(makeLoop);
