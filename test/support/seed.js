import fc from "fast-check";

// Property tests try the same cases on every run. Set SEED to a number to try other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221), numRuns: 200 });
