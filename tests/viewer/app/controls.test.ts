import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chooseRule, describeInBrowser } from '../../support/browser.ts';

const CONTROLS = 'button, input, select, summary';

/** For each control that is shown: its name, its tooltip, and whether focus draws a ring. */
const DESCRIBE_CONTROLS = `[...document.querySelectorAll('${CONTROLS}')]
  .filter((control) => control.checkVisibility())
  .map((control) => {
    control.focus();
    const hasFocusRing = [control, control.parentElement].some((each) => parseFloat(getComputedStyle(each).outlineWidth) >= 2 && getComputedStyle(each).outlineStyle !== 'none');
    return {
      markup: control.outerHTML.slice(0, 120),
      name: (control.ariaLabel ?? control.labels?.[0]?.innerText ?? control.innerText).trim(),
      tooltip: control.closest('[title]')?.title ?? '',
      hasFocusRing: hasFocusRing || control.disabled,
    };
  })`;

/** Opens every tool, section and menu, and calls `inspect` for each. */
async function visitAllPanels(viewer, inspect) {
  const { page } = viewer;
  const expandAndInspect = async () => {
    await viewer.settle();
    await page.evaluate(
      `document.querySelectorAll('details').forEach((details) => (details.open = true))`,
    );
    // A focus ring is drawn only while the keyboard is in use.
    await page.keyboard.press('Shift');
    await inspect();
  };
  await viewer.visitFault(0);
  await expandAndInspect();
  await chooseRule(viewer, 'All parts');
  await viewer.visitFault(0);
  await expandAndInspect();
  for (const menu of ['More', 'Display']) {
    await viewer.press(menu);
    await expandAndInspect();
    await page.keyboard.press('Escape');
  }
  await viewer.pointAt(0.5, 0.5);
  await page.keyboard.press('1');
  await viewer.atStep(1);
  await page.keyboard.press('r');
  await page.locator('.repair.current').waitFor();
  await expandAndInspect();
  await viewer.press('Parts');
  await page.locator('.sums').first().waitFor();
  await expandAndInspect();
  await page.keyboard.press('s');
  await page.getByRole('group', { name: 'Section', exact: true }).waitFor();
  await page.keyboard.press('m');
  await expandAndInspect();
  await page.keyboard.press('s');
  await viewer.settleCamera();
  await viewer.press('Pins');
  await page.locator('canvas').click();
  await page.getByRole('group', { name: 'Pin 1' }).waitFor();
  await expandAndInspect();
  await viewer.press('Lattice');
  await viewer.press('Fit lattice');
  await page.getByRole('group', { name: 'Control points' }).waitFor();
  await expandAndInspect();
  await viewer.press('Blend');
  await expandAndInspect();
  await viewer.press('CAD');
  await viewer.press('202 Sill reinforcement');
  await viewer.press('Fit surface');
  await page.getByRole('group', { name: 'Fitted surface' }).waitFor({ timeout: 60_000 });
  await expandAndInspect();
  await viewer.press('Solid');
  await page.getByLabel('Solid: sample').selectOption('cube');
  await viewer.press('Discard the edits');
  await viewer.press('Add block');
  await viewer.press('Join faces…');
  await expandAndInspect();
  await viewer.press('Tangent');
  await expandAndInspect();
  await viewer.press('Interior and mesh');
  await page.getByLabel('Density along u').waitFor();
  await expandAndInspect();
}

describeInBrowser('the controls', (open) => {
  test('each has a name, a tooltip and a visible focus, and each key is in a tooltip', async () => {
    const viewer = await open();
    const { page } = viewer;
    await viewer.press('Keys');
    const keys = await page.locator('.keys dt kbd:first-child').allInnerTexts();
    const inDialog = await page.locator('dialog button').getAttribute('title');
    await page.keyboard.press('Escape');
    const controls = [];
    await visitAllPanels(viewer, async () =>
      controls.push(...(await page.evaluate(DESCRIBE_CONTROLS))),
    );

    expect(controls.length).toBeGreaterThan(500);
    expect(
      controls.filter(({ name, tooltip, hasFocusRing }) => !name || !tooltip || !hasFocusRing),
    ).toEqual([]);
    const tooltips = controls.map(({ tooltip }) => tooltip).join() + inDialog;
    const ofKeyboard = keys.filter((key) => !/drag|Wheel|Click|…/.test(key));
    expect(ofKeyboard.filter((key) => !tooltips.includes(`(${key})`))).toEqual([]);
    const manual = readFileSync('docs/viewer.md', 'utf8');
    expect(ofKeyboard.filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
  }, 240_000);

  /** The tolerance of version 1 and its check of a part against itself are those of all parts. */
  const reload = async (viewer) => {
    await viewer.page.reload();
    await viewer.loaded();
    await chooseRule(viewer, 'All parts');
  };
  const reloadWith = async (viewer, text) => {
    await viewer.page.evaluate(
      (stored) => localStorage.setItem('rubberhammer.settings', stored),
      text,
    );
    await reload(viewer);
  };
  const valuesOf = ({ page }, labels) =>
    Promise.all(
      labels.map((label) => page.locator(`[aria-label^="${label}"]`).first().inputValue()),
    );
  const LABELS = [
    'The length of one step',
    'A penetration must',
    'Maximum warpage',
    'Background colour',
  ];

  test('settings are remembered, and those of version 1 still hold', async () => {
    const viewer = await open();
    await reloadWith(viewer, readFileSync('tests/viewer/app/fixtures/settings-1.json', 'utf8'));
    expect(await valuesOf(viewer, LABELS)).toEqual(['0.1', '0.05', '10', '#102030']);
    await viewer.page.getByText('Warpage, °').waitFor();

    await viewer.page.getByText('Settings (changed)').click();
    await viewer.press('Reset');
    await viewer.page.getByLabel('The length of one step').fill('2,5');
    await viewer.page.keyboard.press('Tab');
    await reload(viewer);
    expect(await valuesOf(viewer, LABELS)).toEqual(['2.5', '0.01', '10', '#102030']);
  });

  test('each setting of version 1 reaches its control', async () => {
    const viewer = await open();
    await reloadWith(viewer, readFileSync('tests/viewer/app/fixtures/settings-1.json', 'utf8'));
    const shown = [];
    for (const tool of ['Hammer', 'Lattice', 'CAD']) {
      await viewer.press(tool);
      const controls = viewer.page.locator('input, select, [aria-pressed=true]');
      shown.push(
        ...(await controls.evaluateAll((all) =>
          all.map((control) => {
            const name =
              control.ariaLabel ?? (control.closest('label') ?? control).textContent.trim();
            if (control.matches('button')) return `${name} pressed`;
            return `${name} ${control.type === 'checkbox' ? control.checked : (control.selectedOptions?.[0].text ?? control.value)}`;
          }),
        )),
      );
    }
    // The element size for a CAD mesh has a control only after a fit.
    const expected = [
      ...[/^Flat pressed/, /edges false/, /Warpage$/, /^Orthographic pressed/, /#102030/],
      ...[/grid false/, /box true/, /^Axes false/, /one step 0.1$/, /degree.* 2$/, /knot true/],
      ...[/next hit true/, /thickness 0.9$/, /deeper.* 0.05$/, /themselves true/, / 0.2$/, / 7$/],
      ...[/warpage 10$/, /B-spline/, /along i 4/, /along k 2/, /^Tolerance 0.3/],
    ];
    expect(expected.filter((pattern) => !shown.some((text) => pattern.test(text)))).toEqual([]);
    expect(shown).not.toContain('Part hit pressed');
  });

  test('an invalid stored setting keeps its default', async () => {
    const viewer = await open();
    const invalid = {
      step: -1,
      tolerance: 'x',
      limits: { warp: 1 },
      background: 'red',
      degree: 9,
    };
    await reloadWith(viewer, JSON.stringify(invalid));
    expect(await valuesOf(viewer, LABELS)).toEqual(['1', '0.01', '15', '#272c34']);
  });
});
