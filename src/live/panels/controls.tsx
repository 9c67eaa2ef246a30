import type { ComponentChildren, JSX } from "preact";
import { Button } from "../../ui/widgets.tsx";
import type { LiveSession } from "../session.ts";
import { press } from "../targets.ts";
import { pollNow, usePolling } from "./polling.ts";

interface ControlProps {
  readonly session: LiveSession;
  /** One of the names in `CONTROL_TARGETS`. MIDI learn finds it in the element's `data-target`. */
  readonly target: string;
  readonly label: string;
}

interface ActionButtonProps extends ControlProps {
  readonly help?: string;
  readonly children?: ComponentChildren;
}

/** A button that presses or toggles a control target. */
export function ActionButton({ session, target, ...props }: ActionButtonProps): JSX.Element {
  usePolling();
  const control = session.target(target);
  const onClick = (): void => {
    press(session.target(target));
    pollNow();
  };
  const pressed = control.type === "switch" ? control.get() : undefined;
  return <Button {...props} controlTarget={target} pressed={pressed} onClick={onClick} />;
}

/** A slider for a control target that is a knob. A double click centres it. */
export function Fader({ session, target, label }: ControlProps): JSX.Element | null {
  usePolling();
  const knob = session.target(target);
  if (knob.type !== "knob") return null;
  const [min, max] = knob.range;
  return (
    <input
      type="range"
      data-target={target}
      aria-label={label}
      title={label}
      {...{ min, max }}
      step={0.01}
      value={knob.get()}
      onInput={({ currentTarget }) => knob.set(currentTarget.valueAsNumber)}
      onPointerUp={({ currentTarget }) => currentTarget.blur()}
      onDblClick={() => knob.set((min + max) / 2)}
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
