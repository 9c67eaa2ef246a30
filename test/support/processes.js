import { execFileSync, spawnSync } from "node:child_process";

/** The browser that a command has started, if any. It leads a process group of its own. */
export function browserOf({ child }) {
  const leader = Number.parseInt(spawnSync("pgrep", ["-P", String(child.pid)], { encoding: "utf8" }).stdout, 10);
  if (!leader) return undefined;
  const living = () =>
    execFileSync("ps", ["-eww", "-o", "pgid=,pid=,stat=,args="], { encoding: "utf8" })
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([group, , state]) => Number(group) === leader && !state.startsWith("Z"));
  /** Those of its processes that have this argument, or all. */
  const kill = (signal, argument) => {
    for (const [, pid, ...args] of living())
      if (!argument || args.includes(argument)) spawnSync("kill", ["-s", signal.slice(3), pid]);
  };
  return { living, kill };
}
