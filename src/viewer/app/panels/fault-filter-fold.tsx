import type { JSX } from 'preact';
import { contactTitle } from '../../editor/faults/rule.ts';
import { partLabel } from '../../editor/part-states.ts';
import type { App } from '../app.ts';
import { Button } from '../controls/button.tsx';
import { isPositive, NumberField, Select } from '../controls/fields.tsx';

/** Offers only the contacts and parts that have faults, and those that are chosen. */
export function FaultFilterFold({ app }: { app: App }): JSX.Element | null {
  const { editor, faultListing: listing } = app;
  const list = editor.faults.list.value;
  const isFiltered = listing.filter.value !== undefined;
  if (!list || (list.length < 2 && !isFiltered)) return null;
  const isByContact = editor.faults.settings.rule.value !== 'parts';
  const contactIndices = new Set(list.map(({ contactIndex }) => contactIndex));
  const contacts = editor.deck.value?.info.contacts.flatMap((contact, value) =>
    contactIndices.has(value) || value === listing.contactIndex.value
      ? { value, text: contactTitle(contact) }
      : [],
  );
  const partIds = new Set([listing.partId.value, ...list.flatMap(({ parts }) => parts)]);
  const parts = editor.parts.all.value
    .filter(({ id }) => partIds.has(id))
    .sort((a, b) => a.id - b.id)
    .map((part) => ({ value: part.id, text: partLabel(part) }));
  return (
    <details class={isFiltered ? 'fault-filter filtered' : 'fault-filter'}>
      <summary title={listing.describe() || 'Show or hide: Filter and sort'}>
        Filter and sort <span>{listing.countText.value}</span>
      </summary>
      <div class="fields">
        {isByContact && (
          <Select<number | undefined>
            label="List the faults of one contact"
            of={listing.contactIndex}
            choices={[{ value: undefined, text: 'Any contact' }, ...(contacts ?? [])]}
          />
        )}
        <Select<number | undefined>
          label="List the faults of one part"
          of={listing.partId}
          choices={[{ value: undefined, text: 'Any part' }, ...parts]}
        />
        <Select
          label="The order of the faults"
          of={listing.order}
          choices={[
            { value: 'contact', text: isByContact ? 'By contact' : 'Worst first' },
            { value: 'depth', text: 'Deepest first' },
            { value: 'part', text: 'By part' },
          ]}
        />
        <div class="controls">
          <NumberField
            label="List the faults that are at least this deep"
            of={listing.minDepth}
            whenEmpty="Depth ≥"
            unit="mm"
            accepts={isPositive}
          />
          {isFiltered && (
            <Button
              label="Clear the filter"
              icon="close"
              kind="quiet"
              run={() => listing.clear()}
            />
          )}
        </div>
      </div>
    </details>
  );
}
