import type { JSX } from 'preact';
import type { App } from '../app.ts';
import { Segments } from '../controls/fields.tsx';
import { LocksFold } from './locks-fold.tsx';
import { QualityFold } from './quality-fold.tsx';

/** The choice of tool, its settings, and the guards that all tools share. */
export function ToolPanel({ app }: { app: App }): JSX.Element {
  const { editor, tools } = app;
  const choices = tools
    .filter(({ opener }) => !opener)
    .map(({ tool, name, label }) => ({ value: tool, text: name, label }));
  const { Panel } = tools.find(({ tool }) => tool === editor.tool.value) ?? tools[0];
  const editsDeck = !editor.mainTool.value.ownHistory?.value;
  return (
    <section class="panel tool" aria-label="Tool">
      <header>
        <Segments label="Tool" of={editor.tool} choices={choices} />
      </header>
      <Panel />
      {editsDeck && <LocksFold editor={editor} />}
      {editsDeck && <QualityFold app={app} />}
    </section>
  );
}
