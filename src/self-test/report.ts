import { FAST_PATHS, type FastPath } from "../gpu/gl/fast-paths.ts";

export interface CaseResult {
  readonly name: string;
  /** What was wrong. Undefined if the case was right. */
  readonly fault?: string | undefined;
  /** The fast paths without which a wrong case is right. Undefined if it is wrong even without any. */
  readonly blamed?: readonly FastPath[] | undefined;
}

/** What the self-test found. It is plain JSON. */
export interface SelfTestReport {
  /** The key under which the faults are remembered. */
  readonly driver: string;
  readonly renderer: string;
  readonly browser: string;
  readonly maxAttachments: number;
  readonly maxSide: number;
  /** Whether the browser lets pixels be read. If not, there are no results. */
  readonly canRead: boolean;
  readonly results: readonly CaseResult[];
  /** The fast paths that this driver gets wrong. */
  readonly avoided: readonly FastPath[];
  readonly seconds: number;
}

export const isAllRight = ({ canRead, results }: SelfTestReport): boolean =>
  canRead && results.every(({ fault }) => fault === undefined);

const describePaths = (paths: readonly FastPath[]): string => paths.map((path) => FAST_PATHS[path]).join(", and ");

/** What a user needs to know of a report, in a sentence or two. */
export function verdictOf({ canRead, results, avoided }: SelfTestReport): string {
  if (!canRead) return "This browser hides what its GPU draws, so nothing could be tested. Allow it to read canvases.";
  const wrong = results.filter(({ fault }) => fault !== undefined);
  if (wrong.length === 0) return `All ${results.length} scenes are right.`;
  const unmended = wrong.filter(({ blamed }) => !blamed?.length).length;
  const sentences = [
    avoided.length > 0 && `This GPU gets a fast path wrong, so Escapement now does without ${describePaths(avoided)}.`,
    unmended > 0 &&
      `This GPU draws ${unmended} of ${results.length} test scenes wrongly, with no way round. Update its driver or try another browser.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function lineOf({ name, fault, blamed }: CaseResult): string {
  if (fault === undefined) return `right    ${name}`;
  if (blamed?.length === 0) return `WRONG    ${name}: ${fault}, but right when drawn again`;
  return `WRONG    ${name}: ${fault}${blamed ? `; right without ${describePaths(blamed)}` : ""}`;
}

/** The whole report as plain text, for a bug report. */
export function reportText(report: SelfTestReport): string {
  return [
    `WebGL2   ${report.renderer}`,
    `Browser  ${report.browser}`,
    `Limits   ${report.maxSide} pixels a side, ${report.maxAttachments} float textures a draw`,
    ...report.results.map(lineOf),
    `Time     ${report.seconds.toFixed(1)} s`,
    verdictOf(report),
  ].join("\n");
}
