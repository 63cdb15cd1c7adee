import { expect, test } from 'vitest';
import { faultList } from '../../../../src/report/fault-list.ts';
import { chooseRule, describeInBrowser, openInViewer } from '../../../support/browser.ts';
import { BROKEN, contactDeck, NAME } from '../../../support/contact-deck.ts';
import { openText } from '../../../support/sheets.ts';

const TIMEOUT = { timeout: 30_000 };
const deck = contactDeck();

const chosen = ({ page }, label) => page.getByLabel(label).locator('option:checked').innerText();
const expectTexts = ({ page }, selector, texts) =>
  expect.poll(() => page.locator(selector).allInnerTexts(), TIMEOUT).toEqual(texts);

async function notChecked(viewer) {
  await viewer.press(/^Not checked/);
  const text = await viewer.page.locator('dialog .lines').innerText();
  await viewer.page.keyboard.press('Escape');
  return text;
}

describeInBrowser('the rule in the viewer', (_, openSmall) => {
  async function open(text) {
    const viewer = await openSmall();
    await openInViewer(viewer, { 'deck.k': text });
    await viewer.page.locator('.counts').waitFor();
    return viewer;
  }

  test("starts on the deck's contacts, and lists, downloads and repairs by them", async () => {
    const viewer = await open(deck);
    const bench = await openText(deck);
    const { contacts } = bench.check({ contacts: 'all' });
    expect(await chosen(viewer, 'What is checked')).toBe("The deck's contacts");
    await expectTexts(viewer, '.faults .contact > *', [
      `Contact 7: ${NAME}`,
      '1 node',
      contacts[0].solverAction,
    ]);
    await expectTexts(viewer, '.fault .size', ['0.005 mm']);
    const list = await viewer.download(() => viewer.press('CSV'));
    expect(list.name).toBe('deck-faults.csv');
    expect(list.bytes.toString()).toBe(faultList(bench.faultsUnder({ contacts: 'all' })));

    await viewer.press('Repair all');
    await viewer.leaveReview();
    await viewer.page.getByText('No faults', { exact: true }).waitFor();
    const saved = await openText((await viewer.download()).bytes);
    expect(saved.check({ contacts: 'all' }).groups).toEqual([]);
    expect(saved.check().groups.map(({ parts }) => parts)).toEqual([[3, 4]]);
    await viewer.page.keyboard.press('Control+z');
    await expectTexts(viewer, '.fault .size', ['0.005 mm']);
  }, 120_000);

  test('the list follows a hit by the same rule, and the settings of all parts stay apart', async () => {
    const viewer = await open(deck);
    const { page } = viewer;
    await chooseRule(viewer, 'All parts');
    await expectTexts(viewer, '.fault .size', ['0.5 mm']);
    await page.getByText('Settings', { exact: true }).click();
    await page.getByLabel('One thickness').fill('0.75');
    await page.keyboard.press('Tab');
    await expectTexts(viewer, '.fault .size', ['0.25 mm']);

    await chooseRule(viewer, "The deck's contacts");
    expect(await page.getByLabel('One thickness').count()).toBe(0);
    expect(await page.getByLabel('A penetration must').inputValue()).toBe('0');
    await page.getByText('Settings (changed)').click();
    await viewer.visitFault(0);
    await viewer.pointAt(0.5, 0.5);
    await page.keyboard.press('3');
    await viewer.atStep(1);
    const hit = (await openText((await viewer.download()).bytes)).check({ contacts: 'all' });
    expect(hit.crossings).toBeGreaterThan(0);
    await expectTexts(viewer, '.counts span', [
      `${hit.crossings} crossings`,
      `${hit.penetrations} penetrations`,
    ]);
  }, 120_000);

  test('a contact that is picked shows its sides, and what is left out is said', async () => {
    const viewer = await open(deck);
    const { page } = viewer;
    const picture = async () => {
      await viewer.settle();
      return page.screenshot({ clip: { x: 500, y: 300, width: 300, height: 250 } });
    };
    const plain = await picture();
    await viewer.press(`Contact 7: ${NAME}`);
    await expectTexts(viewer, '.legend figcaption', [`Contact 7: ${NAME}`]);
    const first = await picture();
    expect(first.equals(plain)).toBe(false);

    await chooseRule(viewer, 'Contact 8: Below');
    await expectTexts(viewer, '.legend figcaption', ['Contact 8: Below']);
    expect((await picture()).equals(first)).toBe(false);
    await expectTexts(viewer, '.counts > *', ['No faults', 'in what was checked']);
    expect(await notChecked(viewer)).toContain('These contacts were not asked for: 7.');

    await chooseRule(viewer, "The deck's contacts");
    await expectTexts(viewer, '.legend', []);
    expect(await chosen(viewer, 'What the colours show')).toBe('Colour: Part');
  }, 120_000);

  test('a broken contact is shown with its line, and the deck can be hammered', async () => {
    const text = contactDeck(BROKEN);
    const viewer = await open(text);
    const [message] = (await openText(text)).info().contacts[0].unchecked;
    expect(message).toMatch(/^deck\.k\D+\d+.*99/);
    expect(await chosen(viewer, 'What is checked')).toBe('All parts');
    expect(await notChecked(viewer)).toBe(message);
    await viewer.page.locator('dialog .lines').waitFor({ state: 'hidden' });
    await viewer.pointAt(0.5, 0.5);
    await viewer.page.locator('.target-label').waitFor();
    await viewer.page.keyboard.press('1');
    await viewer.atStep(1);
  }, 120_000);

  test('"Solids too" finds solids that cross', async () => {
    const cube = (part, from) => {
      const corners = ['000', '100', '110', '010', '001', '101', '111', '011'];
      const ids = corners.map((_, k) => 10 * part + k);
      const nodes = corners.map((at, k) => [ids[k], ...[...at].map((x) => from + 10 * +x)].join());
      return `*PART\ncube\n${part},1,1\n*NODE\n${nodes.join('\n')}\n*ELEMENT_SOLID\n${[part, part, ...ids].join()}\n`;
    };
    const viewer = await open(`*KEYWORD\n*SECTION_SOLID\n1\n${cube(1, 0)}${cube(2, 7)}*END\n`);
    await expectTexts(viewer, '.counts > *', ['No faults', 'in what was checked']);
    await viewer.page.getByLabel('Solids too').check();
    await expectTexts(viewer, '.fault .marked', ['Crossing']);
    await expectTexts(viewer, '.unchecked', []);
  }, 120_000);
});
