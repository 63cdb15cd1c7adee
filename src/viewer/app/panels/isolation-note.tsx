import type { JSX } from 'preact';
import { Button } from '../controls/button.tsx';
import type { FaultNavigator } from '../fault-navigator.ts';

export function IsolationNote({ navigator }: { navigator: FaultNavigator }): JSX.Element | null {
  if (!navigator.hiddenBefore.value) return null;
  return (
    <p class="isolated">
      Other parts are hidden.
      <Button
        label="Show the parts as they were before"
        kind="quiet"
        run={() => navigator.restore()}
      >
        Restore
      </Button>
    </p>
  );
}
