import type { ReadonlySignal } from '@preact/signals';
import { OVERLAY_COLOURS, SIDE_COLOURS } from '../drawing/colours.ts';
import { roundedUp } from '../drawing/round-numbers.ts';
import { Strokes } from '../drawing/strokes.ts';
import { coalesced } from '../editor/coalesced.ts';
import type { Legend } from '../editor/display.ts';
import type { Editor } from '../editor/editor.ts';
import { contactTitle } from '../editor/faults/rule.ts';
import type { SideMarks } from '../worker/feed/contact-sides.ts';
import type { FaceMapName } from '../worker/feed/face-maps.ts';
import type { Review } from './review/review.ts';

const FACE_MAPS: Record<FaceMapName, { name: string; unit?: 'mm' | '°' }> = {
  depth: { name: 'Fault depth', unit: 'mm' },
  warpage: { name: 'Warpage', unit: '°' },
  aspect: { name: 'Aspect ratio' },
  skew: { name: 'Skew', unit: '°' },
  jacobian: { name: 'Jacobian' },
  minAngle: { name: 'Minimum angle', unit: '°' },
  maxAngle: { name: 'Maximum angle', unit: '°' },
  length: { name: 'Element length', unit: 'mm' },
};

const isFaceMap = (name: string): name is FaceMapName => name in FACE_MAPS;

/** Those that suit any deck. */
export const COLOUR_CHOICES: Record<string, string> = {
  parts: 'Part',
  displacement: 'Displacement',
  ...Object.fromEntries(Object.entries(FACE_MAPS).map(([key, { name }]) => [key, name])),
};

/** Keeps the chosen colour map and its legend up to date. */
export class ColourMaps {
  private readonly editor: Editor;
  private readonly review: Review;
  private readonly askForFaces = coalesced(() => this.paintFaces());
  private readonly askForSides = coalesced(() => this.paintSides());
  /** What the colours showed before the sides of a contact or a move under review took their place. */
  private before = 'parts';

  constructor(editor: Editor, limits: ReadonlySignal<unknown>, review: Review) {
    this.editor = editor;
    this.review = review;
    const { display, state, deck, opened, faults, parts } = editor;
    const { rule } = faults.settings;
    editor.onChange([deck], () => (display.legend.value = undefined));
    editor.onChange([display.colourBy, state, deck, faults.list, limits], () => this.refresh());
    editor.onChange([review.visits], () => {
      if (this.isReviewing) display.colourBy.value = 'review';
    });
    editor.onChange([review.chosen, review.details, review.part, review.before.shown], () => {
      if (display.colourBy.value === 'review') this.paintReviewed();
    });
    editor.onChange([rule, opened], () => this.followRule());
    editor.onChange([rule, parts.hiddenIds], () => {
      if (display.colourBy.value === 'sides') this.askForSides();
    });
  }

  get choices(): Record<string, string> {
    const hasSides = this.editor.deck.value?.info.contacts.some(({ followed }) => followed);
    return {
      ...COLOUR_CHOICES,
      ...(hasSides && { sides: 'Contact sides' }),
      ...(this.isReviewing && { review: 'Move under review' }),
    };
  }

  private get isReviewing(): boolean {
    return (this.review.chosen.value ?? this.review.part.value) !== undefined;
  }

  /** A contact that is picked shows its sides, until it is left. */
  private followRule(): void {
    const { colourBy } = this.editor.display;
    if (typeof this.editor.faults.settings.rule.value === 'number') colourBy.value = 'sides';
    else if (colourBy.value === 'sides') colourBy.value = this.before;
  }

  private refresh(): void {
    const { display, stage } = this.editor;
    const map = display.colourBy.peek();
    if (map === 'sides') return this.askForSides();
    stage.show('sides', undefined);
    if (map === 'review') return this.paintReviewed();
    this.before = map;
    if (isFaceMap(map)) this.askForFaces();
    else display.legend.value = this.displacementLegend();
  }

  /** The displacement, on a scale that suits the line. In an earlier shape, the parts show. */
  private paintReviewed(): void {
    const { display, millimetres } = this.editor;
    const { chosen, details, part, before } = this.review;
    const largest = part.value?.largestMove ?? details.value?.displacement;
    if (!this.isReviewing) display.colourBy.value = this.before;
    else if (before.shown.value || chosen.value?.reverted) display.legend.value = undefined;
    else if (largest !== undefined) {
      // Not rounded up, so that the largest move is the yellow of the scale's end.
      const scale = millimetres.value;
      display.legend.value = displacementUpTo(largest || 1 / scale, scale);
    }
  }

  private displacementLegend(): Legend | undefined {
    const { display, stage, millimetres } = this.editor;
    if (display.colourBy.value !== 'displacement' || !stage.model) return undefined;
    const scale = millimetres.value;
    return displacementUpTo(
      roundedUp(stage.model.largestDisplacement() * scale || 1) / scale,
      scale,
    );
  }

  private async paintFaces(): Promise<void> {
    const { display, stage, faults, millimetres } = this.editor;
    await this.editor.ask(async (session) => {
      const map = display.colourBy.value;
      if (!isFaceMap(map)) return;
      // The depths come with the check, which may be under way or stopped.
      if (map === 'depth' && !faults.list.value) return void (display.legend.value = undefined);
      const { places, values, range, region } = await session.faults.faceMap(
        map,
        faults.settings.check.value,
      );
      stage.model?.textures.faceValues.update(places, values);
      if (places.length > 0) stage.redraw(region);
      if (map !== display.colourBy.value) return;

      const { name, unit } = FACE_MAPS[map];
      const scale = unit === 'mm' ? millimetres.value : 1;
      const [low, worst] = range;
      const high = map === 'depth' ? roundedUp(worst * scale || 1) / scale : worst;
      const title = unit ? `${name}, ${unit}` : name;
      display.legend.value = { title, of: 'faces', low, high, scale };
    });
  }

  private async paintSides(): Promise<void> {
    const { display, stage, faults, parts, deck } = this.editor;
    const isWanted = (): boolean => display.colourBy.value === 'sides';
    await this.editor.ask(async (session) => {
      if (!isWanted()) return;
      const rule = faults.settings.rule.value;
      const picked = typeof rule === 'number' ? rule : undefined;
      const { places, values, range, region, marks } = await session.faults.sideMap(
        picked,
        parts.hiddenIds.value,
      );
      stage.model?.textures.faceValues.update(places, values);
      if (places.length > 0) stage.redraw(region);
      if (!isWanted()) return;

      stage.show('sides', sideStrokes(marks));
      const contact = picked === undefined ? undefined : deck.value?.info.contacts[picked];
      const title = contact ? contactTitle(contact) : 'All contacts, without ties';
      // A new legend draws the whole model again, which a hit must not cost.
      if (display.legend.value?.of !== 'sides' || display.legend.value.title !== title)
        display.legend.value = { title, of: 'sides', low: range[0], high: range[1], scale: 1 };
    });
  }
}

const displacementUpTo = (high: number, scale: number): Legend => ({
  title: 'Displacement, mm',
  of: 'nodes',
  low: 0,
  high,
  scale,
});

function sideStrokes(sides: SideMarks[]): Strokes {
  const strokes = new Strokes();
  // The secondary side comes last and is thinner, so that an edge on both shows both colours.
  for (const side of [1, 0]) {
    const [{ points, edges }, colour] = [sides[side], SIDE_COLOURS[side + 1]];
    strokes.lines(edges, { colour, width: 3 + 2 * side });
    strokes.dots(points, { colour: OVERLAY_COLOURS.rim, width: 7 });
    strokes.dots(points, { colour, width: 5 });
  }
  return strokes;
}
