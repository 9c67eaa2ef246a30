// Once, before the test files would all try to fetch it at the same time.
export default async function findFfmpeg() {
  await import("./ffmpeg.js");
}
