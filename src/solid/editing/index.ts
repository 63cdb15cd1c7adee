export { addBody, movePoints, newBlock, removeBody, setGrading, setKind } from './bodies.ts';
export { movableOf } from './control-points.ts';
export { joinFaces, nearestFreeFaces, removeJoin, setContinuity } from './joining.ts';
export { refineNet, withMatchingNets } from './nets.ts';
