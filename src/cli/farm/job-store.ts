// Passes a render job through Redis. A farm worker checks the job as it would a stranger's file, and plans the clip
// again.
import type { Redis } from "ioredis";
import * as z from "zod/mini";
import { SIGNALS } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { planClip } from "../../export/plan/clip.ts";
import { CODECS } from "../../export/plan/codecs.ts";
import { CLIP_FORMATS } from "../../export/plan/formats.ts";
import { TRANSPARENT_PARTS } from "../../passes/cutout.ts";
import { MAX_SAMPLES } from "../../passes/iterate/sample-pattern.ts";
import { needsAudioAnalysis } from "../../timeline/evaluate/drivers.ts";
import { assertAssetKind, assertAssetSize, assetsOf, isDrawnAsset } from "../../timeline/format/assets.ts";
import { FPS_RANGE } from "../../timeline/format/file-schema.ts";
import { checkValues } from "../../timeline/format/parse-value.ts";
import { readTimeline } from "../../timeline/format/read.ts";
import { booleanSchema, choiceSchema, numberSchema, wholeSchema } from "../../timeline/format/value-schemas.ts";
import { MAX_SECONDS } from "../../timeline/model/time.ts";
import { withHeld } from "../../timeline/model/timeline.ts";
import { MAX_SIDE } from "../../values/sizes.ts";
import { ENGINES } from "../browser/flags.ts";
import type { RenderInput, RenderJob } from "../render/render-job.ts";

/** The fields of the Redis hash: one with the JSON, and one for each font and image. */
const JSON_FIELD = "order";
const fileField = (path: string): string => `file ${path}`;

const side = wholeSchema(1, MAX_SIDE);
const seconds = numberSchema(0, MAX_SECONDS);

const storedJobSchema = z.object({
  text: z.string(),
  included: z.array(z.tuple([z.string(), z.string()])),
  held: z.record(z.string(), z.unknown()),
  engine: choiceSchema(ENGINES),
  signals: z.optional(z.record(z.enum(SIGNALS), z.array(z.number()))),
  request: z.object({
    format: choiceSchema(CLIP_FORMATS),
    codec: z.optional(choiceSchema(keysOf(CODECS))),
    transparent: z.optional(choiceSchema(TRANSPARENT_PARTS)),
    size: z.object({ width: side, height: side }),
    fps: numberSchema(...FPS_RANGE),
    from: seconds,
    to: seconds,
    samples: wholeSchema(1, MAX_SAMPLES),
    quality: numberSchema(1, 100),
    bitrate: z.optional(wholeSchema(1e4, 2e9)),
    reuse: booleanSchema,
    adaptive: booleanSchema,
  }),
});

/** The soundtrack is left out, since the picture needs only its analysis. */
export async function storeRenderJob(redis: Redis, key: string, job: RenderJob): Promise<void> {
  const { source, held, request, clip, media, engine } = job;
  const { analysis, audio } = clip.timeline;
  const included = [...source.included].filter(([, text]) => typeof text === "string");
  const files = [...media]
    .filter(([path]) => path !== audio?.file)
    .map(([path, bytes]) => [fileField(path), Buffer.from(bytes)]);
  const json = JSON.stringify({ text: source.text, included, held, engine, request, signals: analysis?.signals });
  await redis.hset(key, { [JSON_FIELD]: json, ...Object.fromEntries(files) });
}

/** Returns undefined if the job has expired. The job's paths are only names here: no file on this machine is read. */
export async function loadRenderJob(redis: Redis, key: string): Promise<RenderInput | undefined> {
  const { [JSON_FIELD]: json, ...files } = await redis.hgetallBuffer(key);
  if (!json) return undefined;
  const parsed = storedJobSchema.safeParse(JSON.parse(json.toString()));
  if (!parsed.success)
    throw new Failure(`The job is not valid: its ${parsed.error.issues[0]?.path.join(".")} is wrong.`);
  const { text, included, held, engine, request, signals } = parsed.data;
  assertAssetSize({ kind: "timeline", path: "The job" }, text.length);
  const timeline = withHeld(readTimeline(text, "job", new Map(included)), checkValues(held));
  if (needsAudioAnalysis(timeline) && !signals) throw new Failure("The job lacks the analysis of its sound.");
  const media = new Map<string, Uint8Array>();
  for (const asset of assetsOf(timeline).filter(({ kind }) => isDrawnAsset(kind))) {
    const bytes = files[fileField(asset.path)] ?? new Uint8Array();
    assertAssetSize(asset, bytes.length);
    assertAssetKind(asset, bytes);
    media.set(asset.path, bytes);
  }
  const analysis = signals && { signals, tempo: undefined };
  // The coordinator has shown the clip's warnings already.
  return { engine, media, clip: planClip({ ...timeline, analysis }, request, () => undefined) };
}
