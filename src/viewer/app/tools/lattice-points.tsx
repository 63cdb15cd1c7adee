import type { JSX } from 'preact';
import type { Editor } from '../../editor/editor.ts';
import type { LatticeTool } from '../../tools/lattice/lattice-tool.ts';
import { Button } from '../controls/button.tsx';
import { Row } from '../controls/fields.tsx';
import { NetRows } from './net-rows.tsx';

export interface LatticeProps {
  lattice: LatticeTool;
  editor: Editor;
}

/** Picking a lattice's control points, and moving them. */
export function LatticePoints({ lattice: { live, handles }, editor }: LatticeProps): JSX.Element {
  const selected = handles.selected.value;
  return (
    <div class="form" role="group" aria-label="Control points">
      <NetRows handles={handles} axisNames={['i', 'j', 'k']} editor={editor} />
      <Row name="Coarse">
        {live.coarse.value ? (
          <Button label="Take the coarse lattice away" run={() => live.unnest()}>
            Back to the lattice
          </Button>
        ) : (
          [2, 3].map((size) => (
            <Button
              label="Drive the selected points with a coarse lattice around them"
              disabled={selected.length < 2}
              run={() => live.nest(selected, size)}
            >
              {[size, size, size].join('×')}
            </Button>
          ))
        )}
      </Row>
    </div>
  );
}
