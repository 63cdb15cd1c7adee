import { Workbench } from '../../src/hammer/workbench.ts';

/**
 * An LS-DYNA deck of quad sheets. Each has `cells` [nu, nv] and a map `at(u, v)` of 0..1.
 * Part p (from 1) numbers its nodes p × 100000 + j × (nu + 1) + i, and `extra` is added as it is.
 */
export function sheetDeck(sheets, extra = '') {
  const lines = ['*KEYWORD'];
  sheets.forEach(({ cells: [nu, nv], at, thickness = 1, flip, omit, rigid, name }, index) => {
    const part = index + 1;
    const id = (i, j) => part * 100000 + j * (nu + 1) + i;
    lines.push('*PART', name ?? `sheet ${part}`, `${part},${part},${part}`);
    lines.push('*SECTION_SHELL', `${part},2`, Array(4).fill(thickness).join());
    lines.push(rigid ? '*MAT_RIGID' : '*MAT_ELASTIC', `${part},7.85e-9,210000.,0.3`, '*NODE');
    for (let j = 0; j <= nv; j++) {
      for (let i = 0; i <= nu; i++) {
        lines.push([id(i, j), ...at(i / nu, j / nv).map((x) => +x.toFixed(9))].join());
      }
    }
    lines.push('*ELEMENT_SHELL');
    for (let j = 0; j < nv; j++) {
      for (let i = 0; i < nu; i++) {
        if (omit?.(i, j)) continue;
        const corners = [id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j + 1)];
        lines.push([id(i, j), part, ...(flip?.(i, j) ? corners.reverse() : corners)].join());
      }
    }
  });
  return `${lines.join('\n')}\n${extra}*END\n`;
}

/** A square from -size/2 to size/2 in x and y, at a height that may depend on both. */
export const plate = (size, cells, height, more = {}) => ({
  cells: [cells, cells],
  at(u, v) {
    const [x, y] = [(u - 0.5) * size, (v - 0.5) * size];
    return [x, y, typeof height === 'number' ? height : height(x, y)];
  },
  ...more,
});

export const openText = (text, options) => Workbench.open({ 'deck.k': text }, 'deck.k', options);

export const openSheets = (sheets, extra) => openText(sheetDeck(sheets, extra));

export const savedBytes = (bench) => Buffer.concat(bench.save().files[0].chunks);
