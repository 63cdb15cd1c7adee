import type { JSX } from 'preact';
import type { Command } from '../../editor/commands.ts';
import type { App } from '../app.ts';
import { keyText } from '../controls/button.tsx';
import { Dialog } from '../controls/containers.tsx';
import type { KeyLine } from '../tools/define-tool.tsx';

const POINTER: KeyLine[] = [
  { keys: ['Left drag'], label: 'Turn about the point under the cursor' },
  { keys: ['Right drag', 'Shift+drag'], label: 'Pan' },
  { keys: ['Wheel'], label: 'Zoom at the cursor' },
  { keys: ['Click'], label: 'Select a part and mark the spot; with Ctrl, add the part' },
];

const PART_LIST: KeyLine = {
  keys: ['↑', '↓', '←', '→'],
  label: 'In the list of parts: go from row to row, fold and unfold',
};

function sectionsOf(app: App): Record<string, KeyLine[]> {
  const { editor, views, faultNavigator, tools } = app;
  const of = (...owners: { commands: Record<string, Command> }[]): KeyLine[] =>
    owners.flatMap(({ commands }) => Object.values(commands));
  const ownSections = tools.flatMap(({ name, keySection }) =>
    keySection ? [[name, keySection] as const] : [],
  );
  const others = tools.filter(({ keySection }) => !keySection).map(({ tool }) => tool);
  return {
    ...Object.fromEntries(ownSections),
    'Other tools': [
      ...tools.flatMap(({ opener }) => opener ?? []),
      ...new Map(of(...others).map((line) => [line.label, line])).values(),
    ],
    Faults: of(editor.faults, faultNavigator),
    Section: of(app.section),
    Review: [
      ...of(app.review),
      { keys: ['Esc'], label: 'Leave the chosen repair' },
      { keys: ['↓', '↑'], label: 'In its list: next, previous line' },
    ],
    'Ids and parts': [...of(app.goTo, app.boxSelection), PART_LIST],
    Everywhere: of(editor, editor.locks, app),
    View: [...POINTER, ...of(views)],
  };
}

export function KeysDialog({ app }: { app: App }): JSX.Element | null {
  if (!app.showsKeys.value) return null;
  return (
    <Dialog title="Keys" close={() => (app.showsKeys.value = false)}>
      <div class="keys">
        {Object.entries(sectionsOf(app)).map(([title, lines]) => (
          <section>
            <h3>{title}</h3>
            <dl>
              {lines.map(({ keys, label }) => (
                <div>
                  <dt>
                    {keys.map((key) => (
                      <kbd>{keyText(key)}</kbd>
                    ))}
                  </dt>
                  <dd>{label}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
