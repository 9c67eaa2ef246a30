// The Preact widgets of the studio and the live desk.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Failure } from "../base/failure.ts";
import { ICONS, type IconName } from "./dom.ts";

interface ButtonProps {
  readonly label: string;
  readonly help?: string;
  /** An icon to show in place of the label. Children are shown beside it. */
  readonly icon?: IconName;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly primary?: boolean;
  /** The name by which MIDI learn maps a control to this button. */
  readonly controlTarget?: string;
  readonly children?: ComponentChildren;
  onClick(): void;
}

export function Button(props: ButtonProps): JSX.Element {
  const { label, help, icon, pressed, disabled, primary, controlTarget, children, onClick } = props;
  return (
    <button
      type="button"
      class={primary ? "primary" : undefined}
      aria-label={label}
      title={help ?? label}
      aria-pressed={pressed}
      disabled={disabled}
      data-target={controlTarget}
      onClick={() => onClick()}
    >
      {icon && (
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d={ICONS[icon]} />
        </svg>
      )}
      {children ?? (icon ? undefined : label)}
    </button>
  );
}

interface TopBarProps {
  /** The name of the file that is open. */
  readonly name: string;
  readonly isDirty: boolean;
  readonly children: ComponentChildren;
}

/** The bar along the top of the studio and of the live desk. */
export function TopBar({ name, isDirty, children }: TopBarProps): JSX.Element {
  return (
    <header class="top-bar">
      <h1>{name}</h1>
      <span class="state" role="status">
        {isDirty ? "edited" : ""}
      </span>
      {children}
    </header>
  );
}

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  /** Makes the field a text area of this many rows, which submits at every keystroke. */
  readonly lines?: number;
  /** Accepts the text, or refuses it by returning the reason or throwing a `Failure`. */
  enter(text: string): string | undefined;
}

/**
 * A text field that submits at Enter or on losing the focus. Refused text stays, with the reason under it, until the
 * user corrects it or presses Escape.
 */
export function Field({ label, value, placeholder, lines, enter }: FieldProps): JSX.Element {
  const [typed, setTyped] = useState<{ text: string; error?: string | undefined }>();
  const submit = (text: string): string | undefined => {
    try {
      return enter(text);
    } catch (error) {
      if (error instanceof Failure) return error.message;
      throw error;
    }
  };
  type Input = HTMLInputElement | HTMLTextAreaElement;
  const props = {
    "aria-label": label,
    "aria-invalid": typed?.error !== undefined,
    value: typed?.text ?? value,
    placeholder,
    spellcheck: false,
    onInput({ currentTarget: { value: text } }: { currentTarget: Input }) {
      // A text area submits at once, so that a title's words appear in the picture as they are typed.
      setTyped({ text, error: lines ? submit(text) : undefined });
    },
    onBlur({ currentTarget: { value: text } }: { currentTarget: Input }) {
      const error = text === value ? undefined : submit(text);
      setTyped(error ? { text, error } : undefined);
    },
    onKeyDown(event: KeyboardEvent & { currentTarget: Input }) {
      if (event.key === "Escape") event.currentTarget.value = value;
      if (event.key === "Escape" || (event.key === "Enter" && !lines)) event.currentTarget.blur();
    },
  };
  return (
    <span class="field">
      {lines ? <textarea rows={lines} {...props} /> : <input {...props} />}
      {typed?.error && <small role="alert">{typed.error}</small>}
    </span>
  );
}

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  readonly options: readonly string[];
  choose(option: string): void;
}

/** A menu. If `value` is not among the options, it is added to them. */
export function Choice({ label, value, options, choose }: ChoiceProps): JSX.Element {
  return (
    <select aria-label={label} value={value} onChange={({ currentTarget }) => choose(currentTarget.value)}>
      {[...new Set([...options, value])].map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}

export function Labelled({
  label,
  help,
  children,
}: {
  label: string;
  help?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="labelled" title={help}>
      <span>{label}</span>
      <div>{children}</div>
    </div>
  );
}
