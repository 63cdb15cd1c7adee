import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Solid } from '../../../solid/index.ts';
import { renameBody } from '../../tools/solid/rename-body.ts';
import type { SolidTool } from '../../tools/solid/solid-tool.ts';
import { Button } from '../controls/button.tsx';
import { Row, Select, setting } from '../controls/fields.tsx';

/** Chooses the body that is edited, and renames it. */
export function NameRow({ tool, solid }: { tool: SolidTool; solid: Solid }): JSX.Element {
  const body = tool.body.value;
  const { name } = solid.bodies[body];
  const isRenaming = useSignal(false);
  const finish = (text: string): void => {
    // The field also loses the focus as it goes.
    if (!isRenaming.value) return;
    isRenaming.value = false;
    tool.edit(`Rename ${name} to ${text.trim()}`, (now) => renameBody(now, body, text));
  };
  return (
    <Row name="Body">
      {isRenaming.value ? (
        <NameField name={name} finish={finish} />
      ) : (
        <Select
          label="The body to edit; a click on a body also chooses it"
          of={setting(body, (next) => tool.chooseBody(next))}
          choices={solid.bodies.map((each, value) => ({ value, text: each.name }))}
        />
      )}
      <Button label="Rename this body" icon="rename" run={() => (isRenaming.value = true)} />
    </Row>
  );
}

function NameField({
  name,
  finish,
}: {
  name: string;
  finish: (text: string) => void;
}): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, []);
  return (
    <input
      ref={field}
      class="body-name"
      type="text"
      title="The body's name (Enter; Esc keeps the old one)"
      aria-label="The body's name"
      defaultValue={name}
      spellcheck={false}
      data-keeps-focus
      onBlur={({ currentTarget }) => finish(currentTarget.value)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') finish(currentTarget.value);
        if (key === 'Escape') finish(name);
      }}
    />
  );
}
