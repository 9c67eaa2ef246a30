import type { ClipRequest } from "../export/plan/clip.ts";
import { hasRateControl, isImageSequence } from "../export/plan/formats.ts";
import { formatSize } from "../math/geometry.ts";
import type { Scene } from "../scene/parameters.ts";

/** Quotes a word for a POSIX shell, if it needs quotes. */
const quoted = (word: string): string =>
  /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

/** The command that records the same clip from the saved file. */
export function commandLineFor(fileName: string, request: ClipRequest, held: Partial<Scene>): string {
  const { format, size, fps, from, to, samples, quality, transparent } = request;
  // A name that begins with a hyphen would be taken for an option.
  const file = fileName.replace(/^-/, "./-");
  const stem = file.replace(/\.\w+$/, "");
  const options = {
    size: formatSize(size),
    fps,
    from,
    to,
    samples,
    ...(hasRateControl(request) && { quality }),
    ...(transparent && { transparent }),
  };
  const words = [
    ...["escapement", "render", file, "-o", isImageSequence(format) ? `${stem}/%05d.${format}` : `${stem}.${format}`],
    ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]),
    ...Object.entries(held).flatMap(([name, value]) => ["--set", `${name}=${JSON.stringify(value)}`]),
  ];
  return words.map(quoted).join(" ");
}
