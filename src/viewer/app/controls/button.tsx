import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.tsx';

export interface ButtonProps {
  /** What it does: the tooltip, and the name of a button that has only an icon. */
  label: string;
  keys?: string[];
  run: (event: MouseEvent) => unknown;
  icon?: IconName;
  pressed?: boolean | 'mixed';
  /** -1 takes it out of the order of Tab. */
  tabIndex?: number;
  disabled?: boolean;
  kind?: 'primary' | 'quiet';
  children?: ComponentChildren;
}

const isMac = /Mac/.test(navigator.userAgent);

export const keyText = (key: string): string => (isMac ? key.replace('Ctrl', 'Cmd') : key);

const tooltipOf = (label: string, keys: string[] = []): string =>
  keys.length > 0 ? `${label} (${keyText(keys[0])})` : label;

/** A command spreads straight into it: `<Button {...command} />`. */
export function Button({
  label,
  keys,
  run,
  icon,
  pressed,
  tabIndex,
  disabled,
  kind,
  children,
}: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={kind}
      title={tooltipOf(label, keys)}
      aria-label={children === undefined ? label : undefined}
      aria-pressed={pressed}
      tabIndex={tabIndex}
      disabled={disabled}
      onClick={(event) => void run(event)}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
