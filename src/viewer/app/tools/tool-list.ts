import { BLEND } from './blend-panel.tsx';
import { HAMMER } from './hammer-panel.tsx';
import { LATTICE } from './lattice-panel.tsx';
import { MEASURE } from './measure-panel.tsx';
import { PINS } from './pins-panel.tsx';
import { SOLID } from './solid-panel.tsx';
import { SURFACE } from './surface-panel.tsx';

/** The viewer's tools, in the order of their tabs. */
export const TOOLS = [HAMMER, PINS, LATTICE, BLEND, SOLID, SURFACE, MEASURE];
