import { batch } from '@preact/signals-core';
import * as v from 'valibot';
import { InputError } from '../../feedback/input-error.ts';
import { direction, flag, point, validated } from '../../feedback/validation.ts';
import { axesAlong, scale, type Vec3 } from '../../geometry/vector.ts';
import type { Editor } from '../editor/editor.ts';

const sectionSchema = v.strictObject({
  at: point,
  normal: v.optional(direction),
  thickness: v.optional(v.picklist(['true', 'contact'], 'must be "true" or "contact"')),
  opened: v.optional(flag),
});

type SectionOptions = v.InferOutput<typeof sectionSchema>;

/** Sets or removes the section for a host, and gives its overlaps with the parts' ids. */
export async function cutSection(
  editor: Editor,
  options: SectionOptions | undefined,
): Promise<{ parts: number[]; depth: number; at: Vec3 }[]> {
  const { display, section, faults, stage } = editor;
  if (options === undefined) {
    display.sectionPlane.value = undefined;
    return [];
  }
  const { at, normal, thickness = 'contact', opened = false } = validated(sectionSchema, options);
  await editor.call(async (session) => {
    const sight = scale(stage.projection?.back ?? [0, -1, 0], -1);
    const square = normal
      ? undefined
      : await session.section.place(at, sight, section.shown.peek());
    const given = normal ?? square?.plane.normal;
    if (!given) throw new InputError('The model has no face to be square to. Give a "normal".');
    const [up, , unit] = axesAlong(given);
    batch(() => {
      section.thickness.value = thickness;
      section.showsOpened.value = opened;
      display.sectionPlane.value = { origin: at, normal: unit, up };
    });
    // A host may ask before the first check, and should get the same answer as after it.
    await section.update(session, faults.live.peek() ? faults.settings.check.peek() : undefined);
  });
  const ids = editor.deck.peek()?.partIds ?? [];
  return (section.drawing.peek()?.overlaps ?? []).map(({ parts, depth, at: place }) => ({
    parts: parts.map((part) => ids[part]),
    depth,
    at: place,
  }));
}
