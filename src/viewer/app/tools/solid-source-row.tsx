import type { ComponentChildren, JSX } from 'preact';
import bracket from '../../../../samples/solids/bracket.json?url&no-inline';
import cube from '../../../../samples/solids/cube.json?url&no-inline';
import spool from '../../../../samples/solids/spool.json?url&no-inline';
import type { OfferedFile } from '../../worker/files/offered-files.ts';
import { Button } from '../controls/button.tsx';
import { Row } from '../controls/fields.tsx';
import { browse } from '../file-input.ts';

const SAMPLES = { cube, spool, bracket };

interface SourceProps {
  name: string;
  chosen: string | undefined;
  take: (file: OfferedFile) => Promise<void>;
  children?: ComponentChildren;
}

/** A choice among the samples and the user's files. It always shows what was last taken. */
export function SourceRow({ name, chosen = 'Choose…', take, children }: SourceProps): JSX.Element {
  const choose = (select: HTMLSelectElement): void => {
    const sample = Object.entries(SAMPLES).find(([key]) => key === select.value);
    select.selectedIndex = 0;
    if (!sample) return;
    void take({ path: `${sample[0]}.json`, content: new URL(sample[1], document.baseURI).href });
  };
  const chooseFile = (): void =>
    browse('files', (files) => {
      if (files.length > 0) void take(files[0]);
    });
  return (
    <Row name={name}>
      <select
        class="solid-source"
        title="Choose one of the sample solids"
        aria-label={`${name}: sample`}
        onChange={(event) => choose(event.currentTarget)}
      >
        <option value="" hidden>
          {chosen}
        </option>
        {Object.keys(SAMPLES).map((key) => (
          <option value={key}>Sample {key}</option>
        ))}
      </select>
      <Button label={`${name}: choose a JSON file`} run={chooseFile}>
        File…
      </Button>
      {children}
    </Row>
  );
}
