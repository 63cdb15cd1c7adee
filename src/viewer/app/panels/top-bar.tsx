import type { JSX } from 'preact';
import { counted } from '../../../feedback/number-text.ts';
import type { DeckInfo } from '../../../femesh/deck/deck-info.ts';
import { baseName } from '../../../femesh/deck/paths.ts';
import { UNIT_NAMES } from '../../../femesh/units.ts';
import type { App } from '../app.ts';
import { Button, type ButtonProps } from '../controls/button.tsx';
import { Menu } from '../controls/containers.tsx';
import { Select, setting } from '../controls/fields.tsx';
import logo from '../logo.svg';

const UNIT_SOURCES = { deck: 'from the deck', inferred: 'inferred', user: 'your choice' };

export function TopBar({ app }: { app: App }): JSX.Element {
  const { editor, files, saving, commands, autosave, recovery, loader, restart } = app;
  const info = editor.deck.value?.info;
  const { steps, done } = editor.shownHistory.value;
  const otherName = saving.nameInFront.value;
  const output = loader.server.value?.output;
  return (
    <header class="top">
      <img src={logo} alt="" />
      <h1>Rubberhammer</h1>
      <Button {...commands.open} label="Open a deck, with its includes or as a zip" icon="open">
        Open
      </Button>
      <Button
        {...commands.save}
        label={output ? `Save to ${output}` : 'Save by download'}
        icon="save"
        disabled={!info}
      >
        Save
      </Button>
      <Menu title="More" label="Other ways to open and save">
        <Button
          label="Open a folder that holds a deck and its includes"
          run={() => files.browse('folder')}
        >
          Open a folder…
        </Button>
        <Button label="Open the B-pillar sample" run={() => files.openSample()}>
          Open the sample
        </Button>
        <Button
          label="Write the mesh in another format"
          disabled={!info}
          run={() => saving.exportMesh()}
        >
          Export the mesh…
        </Button>
        <Button
          label="Download the steps as a file that can be replayed"
          disabled={editor.history.value.steps.length === 0}
          run={() => recovery.downloadCurrent()}
        >
          Download the journal
        </Button>
        <Button
          label="Apply a journal's steps to the open deck"
          disabled={!info}
          run={() => files.browseForJournal()}
        >
          Replay a journal…
        </Button>
        <Button
          label="Bring back or discard work that this browser has kept"
          run={() => recovery.list()}
        >
          Earlier work…
        </Button>
      </Menu>
      <Button {...editor.commands.undo} icon="undo" disabled={done === 0} />
      <Button {...editor.commands.redo} icon="redo" disabled={done === steps.length} />
      <p class="deck-name" title={info?.files.join('\n')}>
        {info && <b>{otherName ?? baseName(info.files[0])}</b>}
        {saving.unsaved.value && otherName && <span class="unsaved">unsaved</span>}
        {saving.unsaved.value && !otherName && (
          <button
            type="button"
            class="unsaved"
            title="See which files a save changes, and by how many nodes"
            onClick={() => void saving.showChanges()}
          >
            unsaved
          </button>
        )}
        {info && !otherName && <span>{countsOf(info)}</span>}
        {output && (
          <span title={output}>saves to {output.split(/[\\/]/).filter(Boolean).pop()}</span>
        )}
      </p>
      {editor.workerStopped.value && (
        <Alert label="The background worker stopped" run={() => restart.offer()}>
          Restart
        </Alert>
      )}
      {autosave.storageError.value && (
        <Alert label="Show why, and what to do" run={() => autosave.explainStorageError()}>
          Not autosaved
        </Alert>
      )}
      {info && <DeckFacts app={app} info={info} />}
      <Button {...commands.keys}>Keys</Button>
    </header>
  );
}

function Alert(props: ButtonProps): JSX.Element {
  return (
    <span class="warnings">
      <Button icon="warning" {...props} />
    </span>
  );
}

function DeckFacts({ app, info: { warnings, unit } }: { app: App; info: DeckInfo }): JSX.Element {
  return (
    <>
      {warnings.length > 0 && (
        <Alert
          label="Show what was noticed while reading"
          run={() => app.dialogs.ask('Warnings', warnings)}
        >
          {counted(warnings.length, 'warning')}
        </Alert>
      )}
      <UnitDoubts app={app} />
      <span class="caption">Unit ({UNIT_SOURCES[unit.source]})</span>
      <Select
        label="The deck's unit of length"
        of={setting(unit.name, (name) => app.editor.setUnit(name))}
        choices={UNIT_NAMES.map((name) => ({ value: name, text: name }))}
      />
    </>
  );
}

/** A wrong unit shows as a guess that is in doubt, or as a thickness that dwarfs its elements. */
function UnitDoubts({ app: { editor, dialogs } }: { app: App }): JSX.Element | null {
  const { unit, unitGuess } = editor.deck.value?.info ?? {};
  const ofThickness = editor.faults.thicknessWarnings.value;
  if (!unit || (!unitGuess && ofThickness.length === 0)) return null;
  const title = unitGuess ? 'Check the unit' : 'Check the thickness';
  const explain = async (): Promise<void> => {
    // The engine's last sentence names an option of the library.
    const guess = unitGuess?.replace(/Name the unit .*$/, 'Choose the unit in the top bar.');
    const lines = guess ? [guess, ...ofThickness] : ofThickness;
    if (await dialogs.ask(title, lines, guess ? [`It is ${unit.name}`] : []))
      await editor.setUnit(unit.name);
  };
  return (
    <Alert label={[unitGuess?.split('. ')[0], ...ofThickness].join('\n').trim()} run={explain}>
      {title}
    </Alert>
  );
}

function countsOf({ nodes, shells, solids, beams }: DeckInfo): string {
  return Object.entries({ node: nodes, shell: shells, solid: solids, beam: beams })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => counted(count, kind))
    .join(' · ');
}
