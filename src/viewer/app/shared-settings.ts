import * as v from 'valibot';
import { limitsSchema } from '../../edit/quality-limits.ts';
import { flag, notNegative, positive } from '../../feedback/validation.ts';
import type { Editor } from '../editor/editor.ts';
import type { Views } from '../editor/views.ts';
import { COLOUR_CHOICES } from './colour-maps.ts';
import type { QualitySettings } from './quality-settings.ts';
import { stored, type StoredSettings } from './stored-settings.ts';
import type { Surroundings } from './surroundings.ts';

/** The stored settings that belong to no tool. */
export function sharedSettings(
  editor: Editor,
  views: Views,
  surroundings: Surroundings,
  quality: QualitySettings,
): StoredSettings {
  const { display } = editor;
  const { settings: faults } = editor.faults;
  return {
    shading: stored(display.shading, v.picklist(['smooth', 'flat', 'wireframe', 'points'])),
    edges: stored(display.edges, flag),
    colourBy: stored(display.colourBy, v.picklist(Object.keys(COLOUR_CHOICES))),
    orthographic: stored(views.orbit.orthographic, flag),
    background: stored(surroundings.background, v.pipe(v.string(), v.regex(/^#[0-9a-f]{6}$/i))),
    grid: stored(surroundings.showsGrid, flag),
    box: stored(surroundings.showsBox, flag),
    axes: stored(surroundings.showsAxes, flag),
    thicknessScale: stored(faults.thicknessScale, positive),
    tolerance: stored(faults.tolerance, notNegative),
    contactTolerance: stored(faults.contactTolerance, notNegative),
    self: stored(faults.self, flag),
    solids: stored(faults.solids, flag),
    clearance: stored(faults.clearance, notNegative),
    maxMove: stored(faults.maxMove, positive),
    sectionThickness: stored(editor.section.thickness, v.picklist(['true', 'contact'])),
    limits: stored(quality.chosen, limitsSchema),
  };
}
