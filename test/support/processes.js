import { execFileSync, spawnSync } from "node:child_process";

/**
 * The processes of the browser that a running command has started, or undefined if it has none.
 * The browser leads a process group of its own, and `living` lists that group's members.
 */
export function browserOf({ child }) {
  const leader = Number.parseInt(spawnSync("pgrep", ["-P", String(child.pid)], { encoding: "utf8" }).stdout, 10);
  if (!leader) return undefined;
  const living = () =>
    execFileSync("ps", ["-eww", "-o", "pgid=,pid=,stat=,args="], { encoding: "utf8" })
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([group, , state]) => Number(group) === leader && !state.startsWith("Z"));
  /** Signals every process of the browser, or only the processes that have `argument` on their command line. */
  const kill = (signal, argument) => {
    for (const [, pid, ...args] of living())
      if (!argument || args.includes(argument)) spawnSync("kill", ["-s", signal.slice(3), pid]);
  };
  return { living, kill };
}
