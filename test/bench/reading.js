import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { escapement, printTable, scratch, seconds, sideBySide, timeCommand, times } from "./tools.js";

/** Has the command write its own peak memory as it ends. */
const PEAK = "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

function written(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

const timeline = (name, fields) => written(`${name}.json`, `{ "version": 1, "duration": 1000, ${fields} }`);

function withKeys(count) {
  const keys = Array.from({ length: count }, (_, k) => ({ t: (1000 * k) / count, value: [Math.sin(k), Math.cos(k)] }));
  return timeline(`keys-${count}`, `"tracks": { "c": ${JSON.stringify(keys)} }`);
}

export async function reading() {
  const peaks = {};
  const evaluating = (count) => {
    const [node, ...rest] = escapement("eval", withKeys(count), "--at", "500.001");
    const notePeak = (text) => Object.assign(peaks, { [count]: /peak (\d+)/.exec(text)?.[1] / 1024 });
    return [count, () => timeCommand([node, "--import", PEAK, ...rest], ({ stderr }) => stderr.on("data", notePeak))];
  };
  const taken = await sideBySide(Object.fromEntries([2, 10_000, 100_000].map(evaluating)));
  const beyond = (figures, count) => figures[count] - figures[2];
  printTable(
    "eval of a track of c",
    ["keys", "time", "peak memory"],
    [
      ...Object.keys(taken).map((count) => [count, seconds(taken[count]), `${peaks[count].toFixed(0)} MB`]),
      ["growth past start-up", ...[taken, peaks].map((each) => times(beyond(each, 100_000) / beyond(each, 10_000)))],
    ],
  );

  const past = {
    "65 MiB": ["check", timeline("large", " ".repeat(65 * 2 ** 20))],
    "700,000 keys": ["check", timeline("many", `"tracks": { "c": [${'{"t":1,"value":[0,0]},'.repeat(7e5)}] }`)],
    "ten million digits": ["check", timeline("digits", `"scene": { "c": ["0.${"7".repeat(1e7)}", 0] }`)],
    "a million levels": ["check", timeline("deep", `"scene": ${"[".repeat(1e6)}`)],
    "a zoom of 1e999999999": ["check", timeline("zoom", '"scene": { "zoom": "1e999999999" }')],
    "a .kfr of ten million digits": ["import", written("digits.kfr", `Re: 0.${"7".repeat(1e7)}`)],
    "a .map of a million colours": ["import", written("long.map", "0 0 0\n".repeat(1e6))],
  };
  const refusing = ([name, args]) => [name, () => timeCommand(escapement(...args), undefined, 1)];
  const refused = await sideBySide(Object.fromEntries(Object.entries(past).map(refusing)));
  printTable(
    "Refusing what is past a limit, start-up included",
    ["file", "time"],
    Object.entries(refused).map(([name, time]) => [name, seconds(time)]),
  );
}
