import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeNeeding } from './prerequisites.ts';

export const describeWithGmsh = (name, body) =>
  describeNeeding(!spawnSync('gmsh', ['--version']).error, 'Gmsh (apt install gmsh)', name, body);

/**
 * What Gmsh's CAD kernel finds in a STEP or IGES file, in millimetres: the numbers of faces and
 * edges, the volume of each solid, and the points of a surface mesh of about that size.
 */
export function openInGmsh(name, chunks, size = 6) {
  const folder = mkdtempSync(join(tmpdir(), 'gmsh-'));
  const script = `
    SetFactory("OpenCASCADE");
    Merge "${name}";
    Mesh.MeshSizeMax = ${size};
    faces() = Surface{:};
    solids() = Volume{:};
    Printf("faces=%g", #faces());
    curves() = Curve{:};
    Printf("edges=%g", #curves());
    For k In {0 : #solids() - 1}
      Printf("volume=%.9g", Mass Volume{solids(k)});
    EndFor\n`;
  try {
    writeFileSync(join(folder, name), Buffer.concat(chunks));
    writeFileSync(join(folder, 'open.geo'), script);
    const flags = ['open.geo', '-2', '-format', 'msh2', '-o', 'out.msh'];
    const run = spawnSync('gmsh', flags, { cwd: folder, encoding: 'utf8', timeout: 60_000 });
    const printed = run.stdout + run.stderr;
    if (run.status !== 0 || /Error|\*\*\* ERR/.test(printed)) {
      throw new Error(`gmsh failed:\n${printed.slice(-2000)}`);
    }
    const nodes = /\$Nodes\n\d+\n([^$]*)\n\$/.exec(readFileSync(join(folder, 'out.msh'), 'utf8'));
    return {
      faces: Number(/faces=(\d+)/.exec(printed)[1]),
      edges: Number(/edges=(\d+)/.exec(printed)[1]),
      volumes: [...printed.matchAll(/volume=(\S+)/g)].map((match) => Number(match[1])),
      points: nodes[1].split('\n').map((line) => line.split(' ').slice(1).map(Number)),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The minimum and maximum of one coordinate. */
export function spanOf(points, axis) {
  const values = points.map((point) => point[axis]).sort((a, b) => a - b);
  return [values[0], values.at(-1)];
}
