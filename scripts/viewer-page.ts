import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { watchForProblems } from './browser.ts';
import { ACTIVITY_TRACKER } from './page-activity.ts';

const LAPTOP = { width: 1366, height: 768 };

/** The built viewer in a browser page, driven as a user would drive it. */
export class ViewerPage {
  readonly page: Page;
  readonly problems: string[];

  private constructor(page: Page, origin: string) {
    this.page = page;
    this.problems = watchForProblems(page, origin);
  }

  /** Goes to any page with a canvas. */
  static async visit(browser: Browser, address: string, viewport = LAPTOP): Promise<ViewerPage> {
    const context = await browser.newContext({ viewport });
    await context.addInitScript(ACTIVITY_TRACKER);
    const viewer = new ViewerPage(await context.newPage(), new URL(address).origin);
    await viewer.page.goto(address);
    return viewer;
  }

  /** Goes to the viewer, and waits for its first deck. */
  static async open(browser: Browser, address: string, viewport = LAPTOP): Promise<ViewerPage> {
    const viewer = await ViewerPage.visit(browser, address, viewport);
    await viewer.loaded();
    return viewer;
  }

  /** Waits until a deck of that name is shown. */
  async loaded(name = ''): Promise<void> {
    await this.page.locator('.deck-name b', { hasText: name }).waitFor({ timeout: 120_000 });
    await this.page.locator('.progress').waitFor({ state: 'detached', timeout: 120_000 });
    await this.settle();
  }

  /** Waits until the worker has answered, and the result is drawn. */
  async settle(): Promise<void> {
    await this.page.evaluate('untilIdle()');
  }

  /** Also waits for the camera to stop. Not for a page that draws continuously. */
  async settleCamera(): Promise<void> {
    await this.page.evaluate('untilIdle({ frames: true })');
  }

  /** Opens files through the file dialog. */
  async choose(
    files: string | string[] | { name: string; mimeType: string; buffer: Buffer }[],
  ): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.press('Open');
    await (await chooser).setFiles(files);
  }

  /** Clicks the button with that name. */
  async press(name: string | RegExp): Promise<void> {
    await this.page.getByRole('button', { name, exact: true }).first().click();
  }

  /** Moves the pointer to a point of the canvas, given in fractions of its width and height. */
  async pointAt(x: number, y: number): Promise<void> {
    const box = await this.page.locator('canvas').boundingBox();
    if (!box) throw new Error('The canvas is not shown');
    await this.page.mouse.move(box.x + x * box.width, box.y + y * box.height);
    await this.settle();
  }

  /** Clicks the fault at that place in the list, from 0, and waits for the camera to arrive. */
  async visitFault(rank: number): Promise<void> {
    await this.page.locator('.fault .entry').nth(rank).click();
    await this.settleCamera();
  }

  /** Waits for the review, which a repair opens, and goes back to the list of faults. */
  async leaveReview(): Promise<void> {
    await this.page.getByRole('region', { name: 'Review' }).waitFor({ timeout: 120_000 });
    await this.press(/^Faults/);
  }

  /** Waits until that many steps are in effect. */
  async atStep(count: number): Promise<void> {
    await this.page
      .locator('.history .current .id', { hasText: new RegExp(`^${count}$`) })
      .waitFor();
  }

  /** The file that the browser is given to save when `action` is done; by default Ctrl+S. */
  async download(
    action = () => this.page.keyboard.press('Control+s'),
  ): Promise<{ name: string; bytes: Buffer }> {
    const started = this.page.waitForEvent('download');
    await action();
    const download = await started;
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
