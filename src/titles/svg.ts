// Draws SVG files. The browser gets each as an <img>, in which it runs no script and fetches nothing (SVG 2, "secure
// animated mode"). That needs a document, so a worker has its page do the drawing: see svg-for-workers.ts.
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { Size } from "../math/geometry.ts";
import { newContext } from "./canvas.ts";

/** How to rasterise an SVG: the bitmap's size, and the 2D matrix that maps the image, as a unit square, into it. */
export interface SvgView {
  readonly size: Size;
  readonly matrix: readonly number[];
}

/** Only the ratio of the width and the height matters. */
export interface SvgFacts extends Size {
  /** The other files that the SVG names, which are left out of its picture. */
  readonly links: readonly string[];
}

export interface SvgImage extends SvgFacts {
  /** Must have resolved before a worker calls `rasterOf` with one of these views. It frees the rasters of other views. */
  prepare(views: readonly SvgView[]): Promise<void>;
  rasterOf(view: SvgView): ImageBitmap;
}

const NAMESPACES = { xmlns: "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };
/** Browsers round an image's size to whole pixels, so the SVG is given a height at which that does not show. */
const HEIGHT = 1200;

/** A parsed document is inert too. */
function parseSvg(bytes: Uint8Array, path: string): SVGSVGElement {
  // An SVG that was copied out of a web page declares no namespaces.
  const text = Object.entries(NAMESPACES).reduce(
    (svg, [name, uri]) =>
      new RegExp(`\\s${name}\\s*=`).test(svg) ? svg : svg.replace(/<svg(?=[\s>])/g, `<svg ${name}="${uri}"`),
    decodeText(bytes).trimStart(),
  );
  const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
  const error = parsed.querySelector("parsererror");
  if (!error && parsed.documentElement instanceof SVGSVGElement) return parsed.documentElement;
  const cause =
    (error?.querySelector("div") ?? error)?.textContent?.trim().split("\n")[0] ?? "its namespace is not SVG's";
  throw new Failure(`${path} cannot be decoded: ${cause}. Save the image again.`);
}

/** Gives the SVG a view box and a size in pixels, so that it scales as a whole. Returns that size. */
function fixSize(root: SVGSVGElement, path: string): Size {
  const [width = 0, height = 0] = [root.width, root.height].map(({ baseVal }) => {
    const relativeUnits: number[] = [
      baseVal.SVG_LENGTHTYPE_UNKNOWN,
      baseVal.SVG_LENGTHTYPE_PERCENTAGE,
      baseVal.SVG_LENGTHTYPE_EXS,
    ];
    if (baseVal.unitType === baseVal.SVG_LENGTHTYPE_EMS) return 16 * baseVal.valueInSpecifiedUnits;
    return relativeUnits.includes(baseVal.unitType) ? 0 : baseVal.value;
  });
  const box = root.viewBox.baseVal;
  const hasBox = box?.width > 0 && box.height > 0;
  const hasSize = width > 0 && height > 0;
  if (!hasBox && !hasSize) throw new Failure(`${path} has no size. Give its <svg> a viewBox, or a width and a height.`);
  if (!hasBox) root.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const size = { width: Math.ceil(HEIGHT * (hasSize ? width / height : box.width / box.height)), height: HEIGHT };
  root.setAttribute("width", String(size.width));
  root.setAttribute("height", String(size.height));
  return size;
}

/** An SVG's own animation would follow the wall clock, and a frame must depend only on its time. */
function removeAnimation(root: SVGSVGElement): void {
  for (const element of root.querySelectorAll("animate, animateMotion, animateTransform, set")) element.remove();
  const style = root.ownerDocument.createElementNS(NAMESPACES.xmlns, "style");
  style.textContent = "* { animation: none !important; }";
  root.append(style);
}

function linksOf(root: SVGSVGElement): string[] {
  const targets = Array.from(
    root.querySelectorAll<SVGImageElement>("image, use, feImage"),
    ({ href }) => href?.baseVal ?? "",
  );
  return [...new Set(targets.filter((target) => !/^\s*(#|data:|$)/i.test(target)))];
}

export interface SvgDrawer {
  readonly facts: SvgFacts;
  draw(view: SvgView): ImageBitmap;
}

/** Must be called from a page. */
export async function openSvg(bytes: Uint8Array, path: string): Promise<SvgDrawer> {
  const root = parseSvg(bytes, path);
  const facts = { ...fixSize(root, path), links: linksOf(root) };
  removeAnimation(root);
  const image = new Image();
  await new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () =>
      reject(new Failure(`${path} cannot be decoded: it is damaged, or too large. Save the image again.`));
    // From a blob's URL, an SVG with a <foreignObject> would make the canvas unreadable in some browsers.
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(root))}`;
  });
  return {
    facts,
    draw({ size, matrix }) {
      const context = newContext(size);
      context.setTransform(new DOMMatrix([...matrix]).scale(1 / facts.width, 1 / facts.height));
      context.drawImage(image, 0, 0, facts.width, facts.height);
      return context.canvas.transferToImageBitmap();
    },
  };
}

/** An SVG for this page's own titles. It keeps its latest raster, which serves for as long as the title only fades. */
export async function loadSvg(bytes: Uint8Array, path: string): Promise<SvgImage> {
  const { facts, draw } = await openSvg(bytes, path);
  let latest: { readonly key: string; readonly raster: ImageBitmap } | undefined;
  return {
    ...facts,
    prepare: async () => undefined,
    rasterOf(view) {
      const key = JSON.stringify(view);
      if (latest?.key === key) return latest.raster;
      latest?.raster.close();
      latest = { key, raster: draw(view) };
      return latest.raster;
    },
  };
}
