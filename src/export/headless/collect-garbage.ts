import type { Sink } from "../plan/sink.ts";

/** A collection takes some milliseconds, and encoding this many bytes takes hundreds. */
const BYTES_PER_COLLECTION = 2 ** 22;

/**
 * Wraps a sink, to run the garbage collector every few megabytes. The command's browser is launched with `gc` exposed.
 *
 * A muxer that holds a cluster of packets keeps them until V8 has moved them to its old generation. V8 collects that
 * only once tens of megabytes have piled up, which a short clip never reaches and a long clip does again and again.
 */
export function collectingGarbage(sink: Sink): Sink {
  let uncollected = 0;
  return {
    ...sink,
    async write(bytes, position) {
      await sink.write(bytes, position);
      uncollected += bytes.length;
      if (uncollected < BYTES_PER_COLLECTION) return;
      uncollected = 0;
      (globalThis as { gc?: () => void }).gc?.();
    },
  };
}
