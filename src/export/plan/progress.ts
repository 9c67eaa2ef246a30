import { formatTime } from "../../timeline/model/time.ts";

/**
 * A line such as `120/600 frames, 31.4 fps, 0:15 left`. The `doneBefore` frames of an earlier run do not count toward
 * the speed.
 */
export function describeProgress(done: number, total: number, elapsedSeconds: number, doneBefore = 0): string {
  if (done <= doneBefore || elapsedSeconds <= 0) return `${done}/${total} frames`;
  const speed = (done - doneBefore) / elapsedSeconds;
  const secondsLeft = Math.ceil((total - done) / speed);
  return `${done}/${total} frames, ${speed.toFixed(speed < 1 ? 2 : 1)} fps, ${formatTime(secondsLeft)} left`;
}
