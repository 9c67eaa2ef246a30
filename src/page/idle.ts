const IDLE_MILLISECONDS = 2000;

/** The body has the class "idle", which hides the cursor and the controls, except just after the user has stirred. */
export function watchIdleness(): void {
  let timer: number | undefined;
  const rest = (): void => document.body.classList.add("idle");
  const stir = (): void => {
    document.body.classList.remove("idle");
    clearTimeout(timer);
    timer = window.setTimeout(rest, IDLE_MILLISECONDS);
  };
  rest();
  for (const type of ["pointermove", "pointerdown", "focusin"]) addEventListener(type, stir);
  document.addEventListener("fullscreenchange", rest);
}
