import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Size } from "../../math/geometry.ts";

/** An element's size in CSS pixels. The size keeps its last value while the element is hidden. */
export function useSize(ref: RefObject<Element | null>): Size {
  const [size, setSize] = useState({ width: 1, height: 1 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width = 0, height = 0 } = entry?.contentRect ?? {};
      if (width > 0) setSize({ width, height });
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [ref]);
  return size;
}

/** One of the style sheet's colours, for drawing on a canvas. */
export function themeColor(name: "accent" | "text" | "quiet" | "line" | "surface"): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

type Props = Omit<JSX.IntrinsicElements["canvas"], "ref"> & {
  readonly draw: (context: CanvasRenderingContext2D, size: Size) => void;
};

/** A canvas that is redrawn at each render. `draw` works in CSS pixels, and the canvas has the screen's resolution. */
export function Canvas2d({ draw, ...props }: Props): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const size = useSize(ref);
  useLayoutEffect(() => {
    // This option keeps the canvas on the CPU, so that the panels never wait behind the fractal on the GPU.
    const context = ref.current?.getContext("2d", { willReadFrequently: true });
    if (!context) return;
    const width = Math.round(size.width * devicePixelRatio);
    const height = Math.round(size.height * devicePixelRatio);
    if (context.canvas.width !== width || context.canvas.height !== height)
      Object.assign(context.canvas, { width, height });
    context.reset();
    context.scale(width / size.width, height / size.height);
    context.font = "10px Inter, system-ui, sans-serif";
    draw(context, size);
  });
  return <canvas ref={ref} {...props} />;
}

/** A CSS length. Preact adds no unit to a number in a style. */
export const px = (length: number): string => `${length}px`;
