import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Size } from "../../math/geometry.ts";

/** In CSS pixels. It stays as it was while the element is hidden. */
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

export type Pen = CanvasRenderingContext2D;

/** The style sheet's colours. */
export function ink(name: "accent" | "text" | "quiet" | "line" | "surface"): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

type Props = Omit<JSX.IntrinsicElements["canvas"], "ref"> & { readonly draw: (pen: Pen, size: Size) => void };

/** A canvas that is drawn anew at each render, in CSS pixels, at the screen's own resolution. */
export function Surface({ draw, ...props }: Props): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const size = useSize(ref);
  useLayoutEffect(() => {
    // On the CPU, so that the panels never wait behind the fractal.
    const pen = ref.current?.getContext("2d", { willReadFrequently: true });
    if (!pen) return;
    const width = Math.round(size.width * devicePixelRatio);
    const height = Math.round(size.height * devicePixelRatio);
    if (pen.canvas.width !== width || pen.canvas.height !== height) Object.assign(pen.canvas, { width, height });
    pen.reset();
    pen.scale(width / size.width, height / size.height);
    pen.font = "10px Inter, system-ui, sans-serif";
    draw(pen, size);
  });
  return <canvas ref={ref} {...props} />;
}

/** Preact adds no unit to a number in a style. */
export const px = (length: number): string => `${length}px`;
