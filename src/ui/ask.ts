import { dialog, element } from "./dom.ts";

/** Asks a question in a modal dialog. Enter gives the last of the answers, and Escape gives undefined. */
export function ask<const Answer extends string>(
  title: string,
  question: string,
  answers: readonly Answer[],
): Promise<Answer | undefined> {
  const buttons = answers.map((value) => element("button", { value }, value));
  const modal = dialog(
    "ask",
    title,
    element("p", {}, question),
    element("form", { method: "dialog" }, element("footer", {}, ...buttons)),
  );
  modal.showModal();
  buttons.at(-1)?.classList.add("primary");
  buttons.at(-1)?.focus();
  return new Promise((resolve) =>
    modal.addEventListener("close", () => {
      modal.remove();
      resolve(answers.find((answer) => answer === modal.returnValue));
    }),
  );
}
