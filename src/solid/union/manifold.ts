// The only way to Manifold, which is imported on demand. The build puts Manifold's own loader in
// this file's place, so that the package does not depend on it and on all that it depends on.
export { default } from 'manifold-3d';
