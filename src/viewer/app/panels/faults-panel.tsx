import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import type { FaultSummary } from '../../worker/feed/fault-feed.ts';
import type { App } from '../app.ts';
import { Button, keyText } from '../controls/button.tsx';
import { Panel } from '../controls/containers.tsx';
import { CheckNote } from './check-note.tsx';
import { FaultList } from './fault-list.tsx';
import { FaultSettingsFold } from './fault-settings-fold.tsx';
import { IsolationNote } from './isolation-note.tsx';
import { RuleRow } from './rule-row.tsx';

export function FaultsPanel({ app }: { app: App }): JSX.Element {
  const { editor, faultNavigator } = app;
  const { faults } = editor;
  const { commands, repair } = faults;
  const list = faults.list.value;
  const summary = faults.summary.value;
  const tools = (
    <>
      <Button
        {...faultNavigator.commands.previous}
        icon="previous"
        kind="quiet"
        disabled={!list?.length}
      />
      <Button {...faultNavigator.commands.next} icon="next" kind="quiet" disabled={!list?.length} />
      <Button {...commands.check} icon="again" kind="quiet" disabled={!editor.deck.value} />
      <Button
        label="Download a page that compares the deck as opened with its present shape"
        kind="quiet"
        disabled={!list}
        run={() => downloadReport(app)}
      >
        Report
      </Button>
      <Button
        label={`Download the faults${app.faultListing.filter.value ? ' that pass the filter' : ''} as a table for a spreadsheet`}
        kind="quiet"
        disabled={!list}
        run={() => downloadList(app)}
      >
        CSV
      </Button>
    </>
  );
  return (
    <Panel title="Faults" name="faults" tools={tools}>
      <RuleRow editor={editor} />
      <div class="summary">
        {list && summary ? (
          <Counts places={list.length} summary={summary} />
        ) : (
          <CheckNote editor={editor} />
        )}
        {!!list?.length && (
          <Button
            label="Repair every fault, as one step"
            kind="primary"
            disabled={repair.busy.value}
            run={() => faultNavigator.repairAll()}
          >
            Repair all
          </Button>
        )}
      </div>
      {summary && <Unchecked app={app} summary={summary} />}
      {list?.length === 0 && <NextStep app={app} />}
      <FaultList app={app} />
      {faults.weldGapsAreStale.value && (
        <p class="isolated">
          Weld gaps may have changed.
          <Button {...commands.check} kind="quiet">
            Check
          </Button>
        </p>
      )}
      <IsolationNote navigator={faultNavigator} />
      <FaultSettingsFold settings={faults.settings} />
    </Panel>
  );
}

function Counts({ places, summary }: { places: number; summary: FaultSummary }): JSX.Element {
  const { crossings, penetrations, unchecked } = summary;
  if (places === 0 && unchecked.length === 0) return <p class="counts clear">No faults</p>;
  if (places === 0) {
    return (
      <p class="counts">
        <b>No faults</b>
        <span class="note">in what was checked</span>
      </p>
    );
  }
  return (
    <p class="counts" title={`Pairs of elements, in ${counted(places, 'place')}`}>
      <span class="marked crossing">{counted(crossings, 'crossing')}</span>
      <span class="marked penetration">{counted(penetrations, 'penetration')}</span>
    </p>
  );
}

function Unchecked({ app, summary }: { app: App; summary: FaultSummary }): JSX.Element | null {
  const { deck, faults } = app.editor;
  // These say why the deck's contacts, or some of them, are not on offer.
  const contacts = faults.settings.rule.value === 'parts' ? deck.value?.info.contacts : [];
  const notFollowed = contacts?.flatMap(({ followed, unchecked }) => (followed ? [] : unchecked));
  const notes = [...summary.unchecked, ...(notFollowed ?? [])];
  if (notes.length === 0) return null;
  return (
    <p class="unchecked">
      <Button
        label="Show what the check leaves out"
        icon="warning"
        kind="quiet"
        run={() => app.dialogs.ask('Not checked', notes)}
      >
        Not checked: {counted(notes.length, 'note')}
      </Button>
    </p>
  );
}

function NextStep({ app: { editor, saving, commands, review } }: { app: App }): JSX.Element | null {
  const { shells = 0, parts = [] } = editor.deck.value?.info ?? {};
  const isUnknown = parts.some((part) => part.shells > 0 && part.thickness === null);
  const { rule, thickness } = editor.faults.settings;
  const isAllParts = rule.value === 'parts';
  const largest = review.record.repairs.value.find(({ reverted }) => !reverted)?.largestMove;
  const notes = [
    largest !== undefined &&
      `Repairs moved nodes by up to ${editor.lengthText(largest)}: see Review.`,
    isAllParts && shells === 0 && 'This deck has no shells to check.',
    isAllParts &&
      isUnknown &&
      Number.isNaN(thickness.value) &&
      'Some shells have no thickness. Give one under Settings to find their penetrations.',
    saving.unsaved.value && `Save the deck with ${keyText(commands.save.keys[0])}.`,
  ].filter((note) => note !== false);
  return notes.length > 0 ? <p class="note next-step">{notes.join(' ')}</p> : null;
}

async function downloadReport({ editor, saving }: App): Promise<void> {
  const options = editor.faults.settings.check.value;
  saving.deliver(await editor.ask(({ faults }) => faults.report(options)));
}

async function downloadList({ editor, saving, faultListing: listing }: App): Promise<void> {
  const [options, filter] = [editor.faults.settings.check.value, listing.filter.value];
  const file = await editor.ask(({ faults }) => faults.list(options, filter));
  const notes = filter ? [`It holds ${listing.countText.value}: ${listing.describe()}.`] : [];
  saving.deliver(file && { ...file, notes });
}
