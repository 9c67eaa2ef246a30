const IDLE_MILLISECONDS = 2000;

/**
 * Gives the body the class "idle", which hides the cursor and the controls, except just after the user has been active.
 */
export function watchIdleness(): void {
  let timer: number | undefined;
  const setIdle = (): void => document.body.classList.add("idle");
  const setActive = (): void => {
    document.body.classList.remove("idle");
    clearTimeout(timer);
    timer = window.setTimeout(setIdle, IDLE_MILLISECONDS);
  };
  setIdle();
  for (const type of ["pointermove", "pointerdown", "focusin"]) addEventListener(type, setActive);
  document.addEventListener("fullscreenchange", setIdle);
}
