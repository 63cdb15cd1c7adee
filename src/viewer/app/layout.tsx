import type { JSX } from 'preact';
import type { App } from './app.ts';
import { HistoryPanel } from './panels/history-panel.tsx';
import { KeysDialog } from './panels/keys-dialog.tsx';
import { PartsPanel } from './panels/parts-panel.tsx';
import { QuestionDialog } from './panels/question-dialog.tsx';
import { StatusLine } from './panels/status-line.tsx';
import { ToolPanel } from './panels/tool-panel.tsx';
import { TopBar } from './panels/top-bar.tsx';
import { ViewPane } from './panels/view-pane.tsx';
import { FaultsAndReview } from './review/review-tabs.tsx';

export function Layout({ app }: { app: App }): JSX.Element {
  const { editor } = app;
  return (
    <>
      <TopBar app={app} />
      <aside class="side left">
        <PartsPanel editor={editor} />
        {editor.faults.live.value && <FaultsAndReview app={app} />}
      </aside>
      <ViewPane app={app} />
      <aside class="side right">
        <ToolPanel app={app} />
        <HistoryPanel editor={editor} />
      </aside>
      <StatusLine editor={editor} />
      <QuestionDialog app={app} />
      <KeysDialog app={app} />
    </>
  );
}
