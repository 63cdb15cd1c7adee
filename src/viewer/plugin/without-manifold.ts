// Stands in for Manifold in the packaged plugin, which has no Solid tool.
export default function instantiate(): never {
  throw new Error('The plugin does not unite solids.');
}
