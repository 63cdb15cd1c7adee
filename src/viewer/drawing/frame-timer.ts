import type { ViewProjection } from './view-projection.ts';

/** All times are in milliseconds. A whole frame that takes longer is too slow for moving the camera. */
const SLOW_FRAME = 80;
const MIN_REST = 150;
const MAX_REST = 600;
const POLL = 8;

/** Times whole frames, and tells when the camera moves faster than they can follow. */
export class FrameTimer {
  private readonly gl: WebGL2RenderingContext;
  private readonly onRest: () => void;
  private frameTime = 0;
  private projection: ViewProjection | undefined;
  private restTimer: ReturnType<typeof setTimeout> | undefined;
  private pollTimer: ReturnType<typeof setTimeout> | undefined;
  /** When the frame that is being timed began. */
  private started: number | undefined;

  constructor(gl: WebGL2RenderingContext, onRest: () => void) {
    this.gl = gl;
    this.onRest = onRest;
  }

  /** The camera has not rested since the last outline. */
  get isWaiting(): boolean {
    return this.restTimer !== undefined;
  }

  /** Whether the frame through this projection should be an outline. Call it once a frame. */
  wantsOutline(projection: ViewProjection): boolean {
    const moved = this.projection && !projection.equals(this.projection);
    this.projection = projection;
    const time = Math.max(this.frameTime, performance.now() - (this.started ?? Infinity));
    if (moved && time > SLOW_FRAME) {
      clearTimeout(this.restTimer);
      // The slower the frame, the longer the camera must rest before one is started.
      const rest = Math.min(Math.max(time / 2, MIN_REST), MAX_REST);
      this.restTimer = setTimeout(() => {
        this.restTimer = undefined;
        this.onRest();
      }, rest);
    }
    return this.restTimer !== undefined;
  }

  /** Times the whole frame that was just issued. Draw calls return at once, so a fence marks the end. */
  timeFrame(): void {
    const { gl } = this;
    const fence = this.started === undefined && gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (!fence) return;
    const started = (this.started = performance.now());
    gl.flush();
    const poll = (): void => {
      if (gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
        this.pollTimer = setTimeout(poll, POLL);
        return;
      }
      gl.deleteSync(fence);
      this.frameTime = performance.now() - started;
      this.started = undefined;
    };
    this.pollTimer = setTimeout(poll, POLL);
  }

  /** Clears the timings, as for a new model. */
  reset(): void {
    clearTimeout(this.restTimer);
    clearTimeout(this.pollTimer);
    this.projection = this.restTimer = this.started = undefined;
    this.frameTime = 0;
  }
}
