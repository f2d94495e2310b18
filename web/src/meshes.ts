// The geometries of bodies, each meshed once in a worker.
import { BufferAttribute, BufferGeometry, InterleavedBuffer, InterleavedBufferAttribute } from "three";
import type { Meshed } from "./mesher";

export interface Shape {
  faces: BufferGeometry;
  edges: BufferGeometry;
}

const MOST_KEPT = 300;
const shapes = new Map<string, Shape>();
const worker = new Worker(new URL("mesher.worker.js", import.meta.url), { type: "module" });
const broken = new Promise<null>((resolve) => worker.addEventListener("error", () => resolve(null)));
let turn: Promise<unknown> = Promise.resolve();

function shapeOf({ vertices, triangles, edges }: Meshed): Shape {
  const both = new InterleavedBuffer(vertices, 6);
  const faces = new BufferGeometry().setIndex(new BufferAttribute(triangles, 1));
  faces.setAttribute("position", new InterleavedBufferAttribute(both, 3, 0));
  faces.setAttribute("normal", new InterleavedBufferAttribute(both, 3, 3));
  return { faces, edges: new BufferGeometry().setAttribute("position", new BufferAttribute(edges, 3)) };
}

async function build(bodies: string[]): Promise<Shape[]> {
  for (const [body, { faces, edges }] of shapes.size > MOST_KEPT ? shapes : []) {
    if (bodies.includes(body)) continue;
    faces.dispose();
    edges.dispose();
    shapes.delete(body);
  }
  const missing = bodies.filter((body) => !shapes.has(body));
  const answer = new Promise<Meshed[] | null>((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.postMessage(missing);
  });
  const meshes = await Promise.race([answer, broken]);
  if (!meshes) throw new Error("no mesh");
  for (const [n, mesh] of meshes.entries()) shapes.set(missing[n] as string, shapeOf(mesh));
  return bodies.map((body) => shapes.get(body) as Shape);
}

/** Null if `isWanted` has turned false by its turn. */
export function shapesOf(bodies: string[], isWanted: () => boolean): Promise<Shape[] | null> {
  const result = turn.then(() => (isWanted() ? build(bodies) : null));
  turn = result.catch(() => null);
  return result;
}
