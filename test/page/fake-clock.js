/** Runs in the page. */
async function takeOverClock() {
  const realNow = performance.now.bind(performance);
  const realRequest = requestAnimationFrame.bind(window);
  const nextRealFrame = () => new Promise(realRequest);
  const callbacks = [];
  window.requestAnimationFrame = (callback) => callbacks.push(callback);
  // A callback that was already waiting runs in the next real frame, and then asks the fake for another.
  await nextRealFrame();
  let now = realNow();
  performance.now = () => now;
  const gl = window.escapement.canvas.getContext("webgl2");
  window.runFrames = async (count, milliseconds) => {
    for (let frame = 0; frame < count; frame++) {
      // The player draws only when its last frame's fence is signalled, which WebGL reports in a later task.
      const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
      gl.flush();
      do await new Promise((resolve) => setTimeout(resolve));
      while (gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED);
      gl.deleteSync(fence);
      now += milliseconds;
      for (const callback of callbacks.splice(0)) callback(now);
    }
  };
  window.releaseClock = () => {
    const offset = now - realNow();
    performance.now = () => realNow() + offset;
    window.requestAnimationFrame = (callback) => realRequest((timestamp) => callback(timestamp + offset));
    for (const callback of callbacks) requestAnimationFrame(callback);
  };
}

/**
 * Runs `body` while the page's time stands still and it gets no animation frames. In the page,
 * `runFrames(count, milliseconds)` then gives it frames at that interval, so the machine's speed makes no difference.
 */
export async function withFakeClock(page, body) {
  await page.evaluate(takeOverClock);
  try {
    return await body();
  } finally {
    await page.evaluate(() => window.releaseClock());
  }
}
