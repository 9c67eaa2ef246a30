// The mixer, the player and the audio input change in every frame, and are not signals. The panels poll them.
import { signal } from "@preact/signals";

const POLL_MILLISECONDS = 80;

const pollCount = signal(0);

/** Subscribes the calling component to the poll, so that it renders again about twelve times a second. */
export function usePolling(): number {
  return pollCount.value;
}

/** Renders the polling components now, so that a click shows its effect at once. */
export function pollNow(): void {
  pollCount.value++;
}

export function startPolling(until: AbortSignal): void {
  const timer = setInterval(pollNow, POLL_MILLISECONDS);
  until.addEventListener("abort", () => clearInterval(timer));
}
