// A worker cannot decode SVG. It sends the file to the page that started it, and asks for each raster that it needs.
import { deserialiseFailure, type SerialisedFailure, serialiseFailure } from "../base/failure.ts";
import { openSvg, type SvgDrawer, type SvgFacts, type SvgImage, type SvgView } from "./svg.ts";

/** Each request comes with a port for its reply. `svgId` tells one worker's files apart. */
type Request = { readonly svgId: number } & (
  | { readonly bytes: Uint8Array; readonly path: string }
  | { readonly view: SvgView }
);
type Reply<Result> = { readonly result: Result } | { readonly failure: SerialisedFailure };

/** Makes this page draw a worker's SVG files. Call it before adding other listeners, which then miss its messages. */
export function drawSvgsFor(worker: Worker): void {
  const drawers = new Map<number, SvgDrawer>();
  const answer = async (request: Request): Promise<SvgFacts | ImageBitmap | undefined> => {
    if ("view" in request) return drawers.get(request.svgId)?.draw(request.view);
    const drawer = await openSvg(request.bytes, request.path);
    drawers.set(request.svgId, drawer);
    return drawer.facts;
  };
  worker.addEventListener("message", (event: MessageEvent<Request>) => {
    if (event.data.svgId === undefined) return;
    event.stopImmediatePropagation();
    const [port] = event.ports;
    answer(event.data).then(
      (result) => port?.postMessage({ result }, result instanceof ImageBitmap ? [result] : []),
      (error: unknown) => port?.postMessage({ failure: serialiseFailure(error) }),
    );
  });
}

function askPage<Result>(request: Request): Promise<Result> {
  const { port1, port2 } = new MessageChannel();
  postMessage(request, { transfer: [port2] });
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
      port1.close();
      if ("failure" in data) reject(deserialiseFailure(data.failure));
      else resolve(data.result);
    };
  });
}

let svgsLoaded = 0;

/** Must be called from a worker whose page has called `drawSvgsFor`. */
export async function loadSvgInWorker(bytes: Uint8Array, path: string): Promise<SvgImage> {
  const svgId = svgsLoaded++;
  const rasters = new Map<string, ImageBitmap>();
  return {
    ...(await askPage<SvgFacts>({ svgId, bytes, path })),
    async prepare(views) {
      const wanted = new Map(views.map((view) => [JSON.stringify(view), view]));
      for (const [key, raster] of rasters) {
        if (wanted.has(key)) continue;
        raster.close();
        rasters.delete(key);
      }
      for (const [key, view] of wanted) if (!rasters.has(key)) rasters.set(key, await askPage({ svgId, view }));
    },
    rasterOf(view) {
      const raster = rasters.get(JSON.stringify(view));
      if (!raster) throw new Error(`${path} was not prepared for this frame.`);
      return raster;
    },
  };
}
