import type { ShaderSource } from './quad-program.ts';

/** Flat quads of one colour, five texels each: the corners, and then the colour. */
export const FILL_SHADER: ShaderSource = {
  vertex: `
uniform highp sampler2D fills;
flat out vec4 colour;

void main() {
  int first = 5 * (firstQuad + (gl_VertexID >> 2));
  colour = fetch(fills, first + 4);
  gl_Position = toClip * vec4(fetch(fills, first + (gl_VertexID & 3)).xyz, 1.0);
}`,

  fragment: `
flat in vec4 colour;
out vec4 pixel;

void main() {
  pixel = vec4(inOutput(colour.rgb), colour.a);
}`,
};
