// Meshes a list of bodies. Null says that it could not.
import Module from "manifold-3d";
import { meshed } from "./mesher";

const kernel = Module({ locateFile: () => new URL("manifold.wasm", import.meta.url).href }).then((loaded) => {
  loaded.setup();
  return loaded;
});

self.onmessage = async ({ data }: MessageEvent<string[]>) => {
  try {
    const loaded = await kernel;
    self.postMessage(data.map((body) => meshed(loaded, body)));
  } catch (error) {
    console.error(error);
    self.postMessage(null);
  }
};
