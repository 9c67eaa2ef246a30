import { messageOf } from "../base/failure.ts";
import { element, iconButton, setText } from "./dom.ts";

const HINT_MILLISECONDS = 4000;
const WARNING_MILLISECONDS = 12_000;

/** The page's messages: a hint that fades, and an error that stays until it is cleared or dismissed. */
export class Notices {
  readonly #hint = element("div", { className: "hint", role: "status" });
  readonly #message = element("pre");
  readonly #error = element(
    "div",
    { className: "error", role: "alert", hidden: true },
    this.#message,
    iconButton("close", "Dismiss", () => this.clearError()),
  );
  #timer: number | undefined;
  #warningTimer: number | undefined;

  constructor() {
    document.body.append(this.#hint, this.#error);
  }

  hint(text: string): void {
    setText(this.#hint, text);
    this.#hint.classList.add("shown");
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.clearHint(), HINT_MILLISECONDS);
  }

  clearHint(): void {
    this.#hint.classList.remove("shown");
  }

  /** Shows a warning in the place of an error. A warning disappears by itself. */
  warn(text: string): void {
    this.error(text);
    this.#error.classList.add("warning");
    this.#warningTimer = window.setTimeout(() => this.clearError(), WARNING_MILLISECONDS);
  }

  error(text: string): void {
    clearTimeout(this.#warningTimer);
    this.#error.classList.remove("warning");
    setText(this.#message, text);
    this.#error.hidden = false;
  }

  /** Runs an action, and shows the error if the action fails. */
  attempt(action: () => Promise<void>): void {
    action().catch((error: unknown) => this.error(messageOf(error)));
  }

  clearError(): void {
    this.#error.hidden = true;
  }
}
