export { blendSolids, canBlend } from './blend.ts';
export { parseSolid, solidText } from './file.ts';
export { pointOf, regraded } from './grading.ts';
export { bodyNearest, insideTest } from './inside.ts';
export { unjoinedFaces } from './joins.ts';
export { meshSolid } from './mesh.ts';
export { revived, type Solid } from './solid.ts';
