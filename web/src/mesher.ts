// A thin builder: a body's description → triangles. It knows nothing of actuators.
import type { Manifold, ManifoldToplevel, Mat4, Vec2 } from "manifold-3d";

type Corner = { u: number; v: number; via: Vec2 | null };
type Outline = { u: number; v: number; radius: number } | Corner[];
type Primitive =
  | { kind: "Extrusion"; axis: number; start: number; end: number; outline: Outline; holes: Outline[] }
  | { kind: "Revolution"; axis: number; centre: Vec2; stations: number[]; radii: number[] }
  | { kind: "Loft"; sections: [number, Corner[]][] };

export interface Meshed {
  /** Each vertex's position, then its normal. */
  vertices: Float32Array;
  triangles: Uint32Array;
  /** The ends of the sharp edges. */
  edges: Float32Array;
}

const SEGMENTS = 48;
const SHARP_DEGREES = 25;
/** From (u, v, along) to space, for each axis. */
const FRAMES: Mat4[] = [
  [0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1],
  [1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1],
  [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
];

function around([u, v]: Vec2, radius: number, from: number, sweep: number): Vec2[] {
  const steps = Math.ceil((SEGMENTS * Math.abs(sweep)) / (2 * Math.PI));
  return Array.from({ length: steps }, (_, n) => [
    u + radius * Math.cos(from + (sweep * n) / steps),
    v + radius * Math.sin(from + (sweep * n) / steps),
  ]);
}

/** From the first point through the second, without the third. */
function arc([au, av]: Vec2, via: Vec2, end: Vec2): Vec2[] {
  const [bu, bv, cu, cv] = [via[0] - au, via[1] - av, end[0] - au, end[1] - av];
  const [turn, b, c] = [2 * (bu * cv - bv * cu), bu * bu + bv * bv, cu * cu + cv * cv];
  const [u, v] = [(cv * b - bv * c) / turn, (bu * c - cu * b) / turn];
  const [from, whole] = [Math.atan2(-v, -u), 2 * Math.PI];
  const ahead = (Math.atan2(cv - v, cu - u) - from + whole) % whole;
  return around([au + u, av + v], Math.hypot(u, v), from, turn > 0 ? ahead : ahead - whole);
}

function points(outline: Outline): Vec2[] {
  if (!Array.isArray(outline)) return around([outline.u, outline.v], outline.radius, 0, 2 * Math.PI);
  return outline.flatMap(({ u, v, via }, n): Vec2[] => {
    const next = outline[n + 1] ?? outline[0];
    return via && next ? arc([u, v], via, [next.u, next.v]) : [[u, v]];
  });
}

function anticlockwise(ring: Vec2[]): Vec2[] {
  const area = ring.reduce((sum, [u, v], n) => {
    const [pu, pv] = ring.at(n - 1) ?? [u, v];
    return sum + pu * v - u * pv;
  }, 0);
  return area > 0 ? ring : ring.toReversed();
}

function sharpEdges(positions: Float32Array, triangles: Uint32Array): Float32Array {
  const point = (vertex: number) => positions.subarray(3 * vertex, 3 * vertex + 3);
  const [seen, ends, flat] = [
    new Map<number, number[]>(),
    [] as number[],
    Math.cos((SHARP_DEGREES * Math.PI) / 180),
  ];
  for (let n = 0; n < triangles.length; n += 3) {
    const [a = 0, b = 0, c = 0] = triangles.subarray(n, n + 3);
    const [[ax = 0, ay = 0, az = 0], [bx = 0, by = 0, bz = 0], [cx = 0, cy = 0, cz = 0]] = [
      point(a),
      point(b),
      point(c),
    ];
    const [ux, uy, uz, vx, vy, vz] = [bx - ax, by - ay, bz - az, cx - ax, cy - ay, cz - az];
    const normal = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    for (const [from, to] of [
      [a, b],
      [b, c],
      [c, a],
    ] as const) {
      const other = seen.get(to * positions.length + from);
      const alike = other?.reduce((sum, each, at) => sum + each * (normal[at] ?? 0), 0) ?? 0;
      if (!other) seen.set(from * positions.length + to, normal);
      else if (alike < flat * Math.hypot(...other) * Math.hypot(...normal))
        ends.push(...point(from), ...point(to));
    }
  }
  return new Float32Array(ends);
}

export function meshed(kernel: ManifoldToplevel, description: string): Meshed {
  const made: { delete(): void }[] = [];
  const kept = <Thing extends { delete(): void }>(thing: Thing) => {
    made.push(thing);
    return thing;
  };

  function loft(sections: [number, Corner[]][]): Manifold {
    const rings = sections
      .toSorted((a, b) => a[0] - b[0])
      .map(([along, ring]) => ({ along, ring: anticlockwise(points(ring)) }));
    const [first = [], last = []] = [rings[0]?.ring, rings.at(-1)?.ring];
    const [size, top] = [first.length, (rings.length - 1) * first.length];
    const walls = Array.from({ length: top }, (_, a) => {
      const b = a + 1 - ((a + 1) % size ? 0 : size);
      return [a, b, b + size, a, b + size, a + size];
    });
    const caps = [
      ...kernel.triangulate([first]).map((each) => each.toReversed()),
      ...kernel.triangulate([last]).map((each) => each.map((n) => n + top)),
    ];
    const vertProperties = new Float32Array(
      rings.flatMap(({ along, ring }) => ring.flatMap(([u, v]) => [along, u, v])),
    );
    return kept(
      new kernel.Manifold(
        new kernel.Mesh({
          numProp: 3,
          vertProperties,
          triVerts: new Uint32Array([...walls, ...caps].flat()),
        }),
      ),
    );
  }

  function solid(primitive: Primitive): Manifold {
    if (primitive.kind === "Loft") return loft(primitive.sections);
    const placed = (upright: Manifold, u: number, v: number, along: number) =>
      kept(kept(kept(upright).translate(u, v, along)).transform(FRAMES[primitive.axis] as Mat4));
    if (primitive.kind === "Extrusion") {
      const { start, end, outline, holes } = primitive;
      const section = kept(new kernel.CrossSection([outline, ...holes].map(points), "EvenOdd"));
      return placed(section.extrude(Math.abs(end - start)), 0, 0, Math.min(start, end));
    }
    const { centre, stations, radii } = primitive;
    const rim = radii.flatMap((radius, n) => stations.slice(n, n + 2).map((along): Vec2 => [radius, along]));
    const profile = kept(
      new kernel.CrossSection([[[0, stations[0] ?? 0], ...rim, [0, stations.at(-1) ?? 0]]], "EvenOdd"),
    );
    return placed(profile.revolve(SEGMENTS), ...centre, 0);
  }

  try {
    const { adds, cuts }: { adds: Primitive[]; cuts: Primitive[] } = JSON.parse(description);
    const body = kept(
      kernel.Manifold.difference([kept(kernel.Manifold.union(adds.map(solid))), ...cuts.map(solid)]),
    );
    const [plain, shaded] = [body.getMesh(), kept(body.calculateNormals(0, SHARP_DEGREES)).getMesh()];
    return {
      vertices: shaded.vertProperties,
      triangles: shaded.triVerts,
      edges: sharpEdges(plain.vertProperties, plain.triVerts),
    };
  } finally {
    for (const each of made) each.delete();
  }
}
