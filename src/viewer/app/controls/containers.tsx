import type { ComponentChildren, JSX, TargetedMouseEvent } from 'preact';
import { useLayoutEffect, useId, useRef } from 'preact/hooks';
import { Button } from './button.tsx';

interface Titled {
  title: string;
  children: ComponentChildren;
}

export function Panel({
  title,
  name,
  tools,
  children,
}: Titled & { name: string; tools?: ComponentChildren }): JSX.Element {
  return (
    <section class={`panel ${name}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Fold({ title, children }: Titled): JSX.Element {
  return (
    <details class="fold">
      <summary title={`Show or hide: ${title}`}>{title}</summary>
      <div class="form">{children}</div>
    </details>
  );
}

/** A button that stands by itself in a menu is an action, after which the menu has done its job. */
function closeAfterAction({ target, currentTarget }: TargetedMouseEvent<HTMLElement>): void {
  if (target instanceof HTMLButtonElement && target.parentElement === currentTarget)
    currentTarget.hidePopover();
}

/** A button that drops a box of controls. */
export function Menu({ title, label, children }: Titled & { label: string }): JSX.Element {
  const id = useId();
  const place = ({ currentTarget }: TargetedMouseEvent<HTMLElement>): void => {
    const { left, bottom } = currentTarget.getBoundingClientRect();
    const style = document.getElementById(id)?.style;
    style?.setProperty('left', `min(${left}px, 100vw - 300px)`);
    style?.setProperty('top', `${bottom + 6}px`);
  };
  return (
    <>
      <button type="button" class="menu-button" title={label} popovertarget={id} onClick={place}>
        {title}
      </button>
      <div id={id} class="menu form" popover="auto" onClick={closeAfterAction}>
        {children}
      </div>
    </>
  );
}

export function Dialog({ title, close, children }: Titled & { close: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  // At once, or a key that follows quickly would reach the model behind it.
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={close}>
      <h2>{title}</h2>
      {children}
      <Button label="Close" keys={['Esc']} icon="close" kind="quiet" run={close} />
    </dialog>
  );
}
