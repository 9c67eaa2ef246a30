#!/usr/bin/env node
// The command's entry. Plain JavaScript with no dependencies, because in a fresh clone it runs before anything is installed.
import { setUp } from "./set-up.js";

const { env } = process;
// `npm start` moves to the package's folder, but the user's paths are relative to where they typed it.
if (env.npm_lifecycle_event === "start" && env.npm_package_name === "escapement" && env.INIT_CWD)
  process.chdir(env.INIT_CWD);

await setUp();
await import(new URL("../../dist/cli/main.js", import.meta.url).href);
