import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { Engine } from '@babylonjs/core/Engines/engine.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { applyAffine } from '../../geometry/affine.ts';
import { isEmpty, type Box } from '../../geometry/box.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { DrawingData, DrawingUpdate } from '../worker/feed/drawing-feed.ts';
import { affineOf } from './affine-of.ts';
import { FrameCache } from './frame-cache.ts';
import { FrameTimer } from './frame-timer.ts';
import { regionOf, type HitPreview } from './hit-preview.ts';
import { ModelDrawing, type Look, type ModelPrograms, type PartLook } from './model-drawing.ts';
import { OUTLINE_SHADER } from './outline-shader.ts';
import { Overlays } from './overlays.ts';
import { QuadProgram } from './quad-program.ts';
import { LINK_SHADER } from './stroke-shader.ts';
import type { Strokes } from './strokes.ts';
import { PREVIEW_SURFACE_SHADER, SURFACE_SHADER } from './surface-shader.ts';
import { ViewProjection, WHOLE_VIEW } from './view-projection.ts';

export interface StageOptions {
  /** Nothing else is in the scene, so the drawn model may be cached between frames. */
  keepPicture?: boolean;
  /** Told when something has changed, for a host that draws only on demand. */
  requestFrame: () => void;
}

/** Above this many faces, multisampling is turned off for speed, and hits get a backdrop. */
const FACES_SMOOTHED = { inSoftware: 100_000, onGpu: 1_000_000 };

/** The layers of a mesh that is given none. A camera that sees none of them is for a GUI. */
const DEFAULT_LAYERS = 0x0fffffff;

/** Draws into a scene: the model before the scene's own meshes, and the overlays after them. */
export class Stage {
  readonly scene: Scene;
  /** The model stands under its transform. */
  parent: Node | undefined;
  /** False where the model is the host's meshes, which the scene draws itself. */
  drawsModel = true;
  model: ModelDrawing | undefined;
  private readonly engine: Engine;
  private readonly programs: ModelPrograms;
  private readonly overlays: Overlays;
  private readonly frameCache: FrameCache | undefined;
  private readonly frameTimer: FrameTimer;
  private readonly requestFrame: () => void;
  private readonly facesSmoothed: number;
  private readonly observers: { remove(): void }[];
  private contextIsLost = false;
  private preview: HitPreview | undefined;
  private look: Look = { shading: 'smooth', edges: true, clip: undefined, map: undefined };

  constructor(scene: Scene, { keepPicture, requestFrame }: StageOptions) {
    const engine = (this.engine = scene.getEngine() as Engine);
    if (engine.webGLVersion !== 2) throw new Error('Rubberhammer needs WebGL 2.');
    if (engine.useReverseDepthBuffer) {
      throw new Error('Rubberhammer cannot draw with a reversed depth buffer. Turn it off.');
    }
    this.scene = scene;
    this.requestFrame = requestFrame;
    const inSoftware = /swiftshader|llvmpipe|software|basic render/i.test(
      engine.getGlInfo().renderer,
    );
    this.facesSmoothed = inSoftware ? FACES_SMOOTHED.inSoftware : FACES_SMOOTHED.onGpu;
    this.programs = {
      surface: new QuadProgram(engine, SURFACE_SHADER),
      links: new QuadProgram(engine, LINK_SHADER),
      previewSurface: new QuadProgram(engine, PREVIEW_SURFACE_SHADER),
      outline: new QuadProgram(engine, OUTLINE_SHADER),
    };
    this.frameTimer = new FrameTimer(engine._gl, this.requestFrame);
    this.overlays = new Overlays(engine);
    this.frameCache = keepPicture ? new FrameCache(engine) : undefined;
    this.observers = [
      scene.onBeforeDrawPhaseObservable.add(() =>
        this.inPass((projection) => this.drawModel(projection)),
      ),
      scene.onAfterDrawPhaseObservable.add(() =>
        this.inPass((projection) => this.overlays.draw(projection)),
      ),
      engine.onContextLostObservable.add(() => {
        this.contextIsLost = true;
        for (const program of this.allPrograms()) program.dropBuffers();
        this.frameCache?.dropTarget();
      }),
      engine.onContextRestoredObservable.add(() => {
        this.contextIsLost = false;
        this.redraw();
      }),
    ];
  }

  /** The view that the pointer looks into, as it stands now. */
  get projection(): ViewProjection | undefined {
    return this.projectionOf(this.pointerCamera);
  }

  /** The last frame was only an outline. A whole one follows once the camera rests. */
  get showsOutline(): boolean {
    return this.frameTimer.isWaiting;
  }

  /** A point of the canvas, in fractions of its size from the lower left, as a point of that view. */
  clipPointAt(across: number, up: number): [number, number] {
    const { x = 0, y = 0, width = 1, height = 1 } = this.pointerCamera?.viewport ?? {};
    return [(2 * (across - x)) / width - 1, (2 * (up - y)) / height - 1];
  }

  /** Where a point of the deck stands in the scene. */
  inScene(point: Vec3): Vec3 {
    return this.parent ? applyAffine(affineOf(this.parent.computeWorldMatrix(true)), point) : point;
  }

  setModel(data: DrawingData, partCount: number): void {
    const model = new ModelDrawing(this.engine, data, partCount);
    this.model?.dispose();
    this.overlays.clear();
    this.frameTimer.reset();
    this.preview = undefined;
    this.model = model;
    this.redraw();
  }

  setParts(parts: PartLook[]): void {
    if (this.model?.setParts(parts)) this.redraw();
  }

  /** Draws the model as a hit would leave it; without one, as it is. */
  setPreview(preview: HitPreview | undefined): void {
    if (JSON.stringify(preview) === JSON.stringify(this.preview)) return;
    this.model?.setPreview(preview);
    for (const each of [this.preview, preview]) {
      if (each) this.redraw(regionOf(each), this.model?.partsUnder(each));
    }
    this.preview = preview;
  }

  setLook(look: Look): void {
    if (JSON.stringify(look) === JSON.stringify(this.look)) return;
    this.look = look;
    this.redraw();
  }

  update(update: DrawingUpdate): void {
    // A preview holds only for the shape that it was made for.
    this.setPreview(undefined);
    this.model?.update(update);
    this.redraw(update.region, update.parts);
  }

  /** Shows strokes under a name, in place of those that had it. */
  show(name: string, strokes: Strokes | undefined): void {
    if (this.model && this.overlays.set(name, strokes, this.model.origin)) this.requestFrame();
  }

  /** Draws the model anew: what lies in the region, or all of it. `parts` narrows what changed. */
  redraw(region?: Box, parts?: Iterable<number>): void {
    if (region && isEmpty(region)) return;
    if (region) this.frameCache?.invalidate(region, parts ?? this.model?.partsIn(region) ?? []);
    else this.frameCache?.invalidateAll();
    this.requestFrame();
  }

  dispose(): void {
    for (const observer of this.observers) observer.remove();
    const { model, programs, overlays, frameCache } = this;
    for (const owned of [model, ...Object.values(programs), overlays, frameCache]) owned?.dispose();
    this.frameTimer.reset();
    this.model = undefined;
  }

  private allPrograms(): QuadProgram[] {
    const { programs, overlays, frameCache } = this;
    return [
      ...Object.values(programs),
      ...Object.values(overlays.programs),
      ...(frameCache ? [frameCache.program] : []),
    ];
  }

  private get pointerCamera(): Camera | null {
    const { cameraToUseForPointers, activeCameras, activeCamera } = this.scene;
    return cameraToUseForPointers ?? activeCameras?.at(0) ?? activeCamera;
  }

  private projectionOf(camera: Camera | null): ViewProjection | undefined {
    const { engine, model, parent } = this;
    if (!camera || !model || parent?.isEnabled() === false) return undefined;
    const { width, height } = camera.viewport.toGlobal(
      engine.getRenderWidth(true),
      engine.getRenderHeight(true),
    );
    const toDeck = Matrix.Translation(...model.origin);
    const toScene = parent ? toDeck.multiply(parent.computeWorldMatrix(true)) : toDeck;
    const toView = toScene.multiply(camera.getViewMatrix());
    const size: Vec3 = [width, height, 1 / engine.getHardwareScalingLevel()];
    const isLinear = this.scene.imageProcessingConfiguration.applyByPostProcess;
    return new ViewProjection(model.origin, toView, camera.getProjectionMatrix(), size, isLinear);
  }

  /** Draws through the camera that is being rendered. */
  private inPass(draw: (projection: ViewProjection) => void): void {
    const { engine, scene } = this;
    const camera = scene.activeCamera;
    const projection =
      camera && (camera.layerMask & DEFAULT_LAYERS) !== 0 && this.projectionOf(camera);
    if (!projection || this.contextIsLost) return;
    if (!this.allPrograms().every(({ effect }) => effect.isReady())) return this.requestFrame();
    draw(projection);

    // Leave the state as the scene's own materials expect it.
    engine.setAlphaMode(Constants.ALPHA_DISABLE);
    engine.setDepthBuffer(true);
    engine.setDepthWrite(true);
    scene.resetCachedMaterial();
  }

  private drawModel(projection: ViewProjection): void {
    const { model, frameCache, programs, look } = this;
    if (!model || !this.drawsModel) return;
    if (!frameCache) return model.draw(programs, projection, look, WHOLE_VIEW);
    if (this.frameTimer.wantsOutline(projection))
      return model.drawOutline(programs, projection, look);
    const whole = frameCache.needsWholeRedraw(projection);
    const samples = model.faceCount > this.facesSmoothed ? 1 : 4;
    frameCache.show(projection, this.scene.clearColor, samples, (within, portion) =>
      model.draw(programs, projection, look, within, portion),
    );
    if (whole) this.frameTimer.timeFrame();
  }
}
