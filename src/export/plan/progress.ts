import { formatTime } from "../../timeline/model/time.ts";

/** `120/600 frames, 31.4 fps, 0:15 left` */
export function describeProgress(done: number, total: number, elapsedSeconds: number, doneBefore = 0): string {
  if (done <= doneBefore || elapsedSeconds <= 0) return `${done}/${total} frames`;
  const speed = (done - doneBefore) / elapsedSeconds;
  return `${done}/${total} frames, ${speed.toFixed(speed < 1 ? 2 : 1)} fps, ${formatTime(Math.ceil((total - done) / speed))} left`;
}
