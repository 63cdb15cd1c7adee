import type { JSX } from 'preact';
import { whole } from '../../../feedback/number-text.ts';
import type { Editor } from '../../editor/editor.ts';
import { toggled } from '../../editor/locks.ts';
import { Button } from '../controls/button.tsx';
import { Fold } from '../controls/containers.tsx';
import { Row, Select, setting } from '../controls/fields.tsx';

export function LocksFold({ editor: { locks, deck } }: { editor: Editor }): JSX.Element {
  const { nodeIds, setIds } = locks;
  const sets = deck.value?.nodeSets ?? [];
  const count = nodeIds.value.length + setIds.value.length;
  return (
    <Fold title={count > 0 ? `Locked nodes (${whole(count)})` : 'Locked nodes'}>
      <Row name="Node">
        <Button {...locks.commands.node}>Lock or unlock</Button>
        <Button label="Unlock all nodes and sets" disabled={count === 0} run={() => locks.clear()}>
          Clear
        </Button>
      </Row>
      {sets.length > 0 && (
        <Row name="Node set">
          <Select
            label="Lock or unlock a node set"
            of={setting<number | undefined>(
              undefined,
              (id) => id !== undefined && (setIds.value = toggled(setIds.value, id)),
            )}
            choices={[
              { value: undefined, text: 'Choose…' },
              ...sets.map(({ id, name, size }) => ({
                value: id,
                text: `${setIds.value.includes(id) ? 'Unlock' : 'Lock'} ${id} ${name} (${size})`,
              })),
            ]}
          />
        </Row>
      )}
    </Fold>
  );
}
