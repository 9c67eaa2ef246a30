import { dialog, element } from "./dom.ts";

/** The last answer is the one that Enter gives. Escape gives none. */
export function ask<const Answer extends string>(
  title: string,
  question: string,
  answers: readonly Answer[],
): Promise<Answer | undefined> {
  const buttons = answers.map((value) => element("button", { value }, value));
  const box = dialog(
    "ask",
    title,
    element("p", {}, question),
    element("form", { method: "dialog" }, element("footer", {}, ...buttons)),
  );
  box.showModal();
  buttons.at(-1)?.classList.add("primary");
  buttons.at(-1)?.focus();
  return new Promise((resolve) =>
    box.addEventListener("close", () => {
      box.remove();
      resolve(answers.find((answer) => answer === box.returnValue));
    }),
  );
}
