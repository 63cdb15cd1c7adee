import { Engine } from '@babylonjs/core/Engines/engine.js';
import { Scene } from '@babylonjs/core/scene.js';

/** The app's canvas and scene. It draws only when asked to. */
export class Viewport {
  readonly canvas = document.createElement('canvas');
  readonly scene: Scene;
  private frameRequested = false;

  constructor() {
    const { canvas } = this;
    const options = {
      useHighPrecisionMatrix: true,
      alpha: false,
      stencil: false,
      audioEngine: false,
    };
    const engine = new Engine(canvas, false, options, true);
    this.scene = new Scene(engine);
    this.scene.useRightHandedSystem = true;
    this.scene.detachControl();
    canvas.setAttribute('aria-label', 'The model');
    canvas.tabIndex = 0;
    // Keys belong to the hammer again once the pointer is back on the model; but the digits of
    // an id that is being typed must not become hits.
    canvas.addEventListener('pointerenter', () => {
      if (!document.activeElement?.matches('[data-keeps-focus]'))
        canvas.focus({ preventScroll: true });
    });
    new ResizeObserver(() => {
      engine.resize();
      this.drawFrame();
    }).observe(canvas);
  }

  requestFrame(): void {
    if (this.frameRequested) return;
    this.frameRequested = true;
    requestAnimationFrame(() => {
      this.frameRequested = false;
      this.drawFrame();
    });
  }

  private drawFrame(): void {
    const engine = this.scene.getEngine();
    engine.beginFrame();
    this.scene.render();
    engine.endFrame();
  }
}
