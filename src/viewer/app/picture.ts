// The view as a PNG file: the canvas, with what the page lays over it.
import { stemOf } from '../../femesh/deck/paths.ts';
import type { Editor } from '../editor/editor.ts';
import type { Download } from '../worker/files/download.ts';
import type { Viewport } from './viewport.ts';

/** What belongs to the picture of the model, unlike the controls. */
const OVER_THE_VIEW = '.view-labels, .legend, .axes, .shape-banner b';

export async function pictureOf(editor: Editor, viewport: Viewport): Promise<Download | undefined> {
  const name = editor.deck.value?.info.files[0];
  const context = document.createElement('canvas').getContext('2d');
  if (!name || !context) return undefined;
  // The tool's cursor is no part of the picture.
  await editor.tool.peek().hover?.(undefined);
  await inWholeFrame(editor, viewport, () => paint(context, viewport.canvas));
  editor.cursor.refresh();
  const content = await new Promise<Blob | null>((done) => context.canvas.toBlob(done));
  if (content) return { name: `${stemOf(name)}-view.png`, content, notes: [] };
  editor.showMessage('The browser could not make the picture. Try a smaller window.', 'error');
  return undefined;
}

/** WebGL keeps its picture only until the frame is shown, and a moving camera gets an outline. */
function inWholeFrame({ stage }: Editor, viewport: Viewport, copy: () => void): Promise<void> {
  return new Promise((done) => {
    const observer = viewport.scene.onAfterRenderObservable.add(() => {
      if (stage.showsOutline) return;
      observer.remove();
      copy();
      done();
    });
    viewport.requestFrame();
  });
}

function paint(context: CanvasRenderingContext2D, canvas: HTMLCanvasElement): void {
  const { left, top, width } = canvas.getBoundingClientRect();
  context.canvas.width = canvas.width;
  context.canvas.height = canvas.height;
  context.drawImage(canvas, 0, 0);
  context.scale(canvas.width / width, canvas.width / width);
  context.translate(-left, -top);
  for (const element of document.querySelectorAll(OVER_THE_VIEW)) paintElement(context, element);
}

/** Copies boxes, upright gradients, lines and text from where the browser has laid them out. */
function paintElement(context: CanvasRenderingContext2D, element: Element): void {
  const style = getComputedStyle(element);
  if (style.visibility === 'hidden' || style.display === 'none') return;
  context.save();
  if (element instanceof SVGLineElement) paintLine(context, element, style);
  else paintBox(context, element.getBoundingClientRect(), style);
  context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.fillStyle = element instanceof SVGElement ? style.fill : style.color;
  for (const child of element.childNodes) {
    if (child instanceof Element) paintElement(context, child);
    else if (child instanceof Text) paintText(context, child);
  }
  context.restore();
}

function paintBox(
  context: CanvasRenderingContext2D,
  { x, y, width, height }: DOMRect,
  { backgroundColor, backgroundImage, borderTopLeftRadius: radius, overflowX }: CSSStyleDeclaration,
): void {
  const stops = backgroundImage.match(/rgba?\(.*?\)/g) ?? [];
  const gradient = context.createLinearGradient(x, y + height, x, y);
  stops.forEach((colour, k) => gradient.addColorStop(k / Math.max(stops.length - 1, 1), colour));
  context.fillStyle = stops.length > 0 ? gradient : backgroundColor;
  context.beginPath();
  const rounding = (parseFloat(radius) || 0) * (radius.endsWith('%') ? width / 100 : 1);
  context.roundRect(x, y, width, height, rounding);
  context.fill();
  if (overflowX === 'hidden') context.clip();
}

function paintLine(
  context: CanvasRenderingContext2D,
  line: SVGLineElement,
  { stroke, strokeWidth }: CSSStyleDeclaration,
): void {
  context.beginPath();
  for (const [x, y] of [
    [line.x1, line.y1],
    [line.x2, line.y2],
  ]) {
    const point = new DOMPoint(x.baseVal.value, y.baseVal.value);
    const onScreen = point.matrixTransform(line.getScreenCTM() ?? undefined);
    context.lineTo(onScreen.x, onScreen.y);
  }
  context.strokeStyle = stroke;
  context.lineWidth = parseFloat(strokeWidth);
  context.stroke();
}

/** Word by word, so that lines break where they do in the page. */
function paintText(context: CanvasRenderingContext2D, text: Text): void {
  const range = new Range();
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { left, top } = range.getBoundingClientRect();
    context.fillText(word, left, top + context.measureText(word).fontBoundingBoxAscent);
  }
}
