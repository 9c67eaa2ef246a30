import { messageOf } from "../base/failure.ts";
import type { Player } from "../player/player.ts";
import { ALL_ANSWERS } from "../self-test/all-answers.ts";
import { allCases } from "../self-test/cases.ts";
import { rememberFaults } from "../self-test/first-visit.ts";
import { reportText, verdictOf } from "../self-test/report.ts";
import { runSelfTest } from "../self-test/run.ts";
import { copyButton } from "../ui/clipboard.ts";
import { button, dialog, element, setText, toggleDialog } from "../ui/dom.ts";

/** Adds the self-test's dialog. Returns the function that opens it and runs the test. */
export function mountSelfTest(player: Player): () => void {
  const status = element("p", { role: "status" });
  const text = element("textarea", { readOnly: true, rows: 14, wrap: "off", ariaLabel: "The report" });
  const reload = button("Reload to apply", () => location.reload(), { className: "primary" });
  const result = element("div", {}, text, element("footer", {}, copyButton(text), reload));
  const modal = dialog("self-test", "GPU self-test", status, result);
  let isRunning = false;

  async function run(): Promise<void> {
    const cases = allCases();
    const showProgress = (done: number): void => setText(status, `Drawing known scenes: ${done} of ${cases.length}…`);
    showProgress(0);
    const report = await runSelfTest(document.createElement("canvas"), cases, ALL_ANSWERS, showProgress);
    rememberFaults(report);
    setText(status, verdictOf(report));
    text.value = reportText(report);
    reload.hidden = report.avoided.length === 0;
    result.hidden = false;
  }

  return () => {
    if (!modal.open) toggleDialog(modal);
    if (isRunning) return;
    isRunning = true;
    player.pause();
    result.hidden = true;
    run()
      .catch((error: unknown) => setText(status, messageOf(error)))
      .finally(() => {
        isRunning = false;
      });
  };
}
