import type { ViewerPage } from '../scripts/viewer-page.ts';

/** What a page has asked of WebGL. */
export interface GlCounts {
  frames: number;
  faces: number;
  outlineLines: number;
  /** Of nodes and their normals, which are all that is uploaded in the task that follows a key. */
  uploadedBytes: number;
  /** From the last key press to the end of that task's uploads. */
  keyToUpload: number;
  /** From the last key press to the worker's answer on the faults. */
  keyToFaults: number;
  /** The same for its last answer with a section. */
  keyToSection: number;
}

// It runs before the page's own scripts. `withoutStrokes` leaves the overlays out of the picture.
const COUNTER = `{
  const zero = { frames: 0, faces: 0, outlineLines: 0, uploadedBytes: 0, keyToUpload: 0, keyToFaults: 0, keyToSection: 0 };
  let counts = { ...zero }, calls = 0, pressed, lastPressed, context;
  const gl = WebGL2RenderingContext.prototype;
  const sources = new WeakMap();
  let source = '';
  const watch = (name, listener) => {
    const original = gl[name];
    gl[name] = function (...given) {
      context = this;
      calls++;
      return listener(...given) === 'skip' ? undefined : original.apply(this, given);
    };
  };
  watch('shaderSource', (shader, text) => sources.set(shader, text));
  watch('attachShader', (to, shader) => sources.set(to, sources.get(to) + sources.get(shader)));
  watch('useProgram', (program) => (source = sources.get(program) ?? ''));
  watch('clear', () => !context.getParameter(context.FRAMEBUFFER_BINDING) && counts.frames++);
  watch('drawArrays', (mode, first, count) => mode === gl.LINES && (counts.outlineLines += count / 2));
  watch('drawElements', (mode, count) => {
    if (source.includes('sampler2D faces')) counts.faces += count / 6;
    if (window.withoutStrokes && source.includes('sampler2D strokes')) return 'skip';
  });
  watch('texSubImage2D', (...given) => {
    if (pressed === undefined) return;
    counts.uploadedBytes += given[8].byteLength;
    counts.keyToUpload = performance.now() - pressed;
    queueMicrotask(() => (pressed = undefined));
  });
  addEventListener('keydown', () => (lastPressed = pressed = performance.now()), true);
  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      this.addEventListener('message', ({ data }) => {
        if (data?.value?.order && data.value.added) counts.keyToFaults = performance.now() - lastPressed;
        if (data?.value?.openedSurfaces) counts.keyToSection = performance.now() - lastPressed;
      });
    }
  };
  window.takeGlCounts = async () => {
    for (let seen = -1; seen !== calls; ) {
      seen = calls;
      context.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      await new Promise((done) => setTimeout(() => requestAnimationFrame(done), 700));
    }
    const taken = counts;
    counts = { ...zero };
    return taken;
  };
}`;

/** Reloads the page with its WebGL calls counted. */
export async function countGlCalls(viewer: ViewerPage): Promise<void> {
  await viewer.page.addInitScript(COUNTER);
  await viewer.page.reload();
  await viewer.loaded();
}

/** Waits until drawing has ceased, and gives the counts since the last call. */
export function takeGlCounts({ page }: ViewerPage): Promise<GlCounts> {
  return page.evaluate('takeGlCounts()');
}
