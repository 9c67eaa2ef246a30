import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { press, targetOf } from "../actions.ts";
import type { LivePerformance } from "../performance.ts";

/** The rig changes without telling anyone. A panel that reads this is drawn again a few times a second. */
export const pulse = signal(0);

interface Props {
  readonly gig: LivePerformance;
  /** One of `TARGETS`, so it can be learnt. */
  readonly target: string;
  readonly label: string;
}

export function ActionButton({
  gig,
  target,
  label,
  children,
  help,
}: Props & { children?: ComponentChildren; help?: string }): JSX.Element {
  const [own] = [targetOf(gig, target), pulse.value];
  const onClick = (): void => {
    press(targetOf(gig, target));
    pulse.value++;
  };
  return (
    <button
      type="button"
      data-target={target}
      aria-label={label}
      title={help ?? label}
      aria-pressed={own.type === "switch" ? own.get() : undefined}
      onClick={onClick}
    >
      {children ?? label}
    </button>
  );
}

/** A double click puts it in the middle. */
export function Fader({ gig, target, label }: Props): JSX.Element | null {
  const [own] = [targetOf(gig, target), pulse.value];
  if (own.type !== "knob") return null;
  const [min, max] = own.range;
  return (
    <input
      type="range"
      data-target={target}
      aria-label={label}
      title={label}
      {...{ min, max }}
      step={0.01}
      value={own.get()}
      onInput={({ currentTarget }) => own.set(currentTarget.valueAsNumber)}
      onPointerUp={({ currentTarget }) => currentTarget.blur()}
      onDblClick={() => own.set((min + max) / 2)}
    />
  );
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}
