// The service worker. It keeps a copy of the site, the CAD kernel last, so that the page works offline.
export {};

declare const SITE: { folder: string; files: string[] };

interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
  request: Request;
}

const worker = self as unknown as {
  clients: { claim(): Promise<void> };
  addEventListener(name: string, listener: (event: Lasting) => void): void;
};
const HOME = new URL(".", location.href).href;
// Several copies of the site may share an origin.
const OURS = `kraxis ${HOME} `;
const CACHE = OURS + SITE.folder;
const PATIENCE_MS = 4000;

async function keepAll() {
  const cache = await caches.open(CACHE);
  const files = SITE.files.map((name) => `${SITE.folder}/${name}`);
  await cache.addAll([new Request("index.html", { cache: "no-cache" }), ...files.slice(0, -1)]);
  await cache.addAll(files.slice(-1)).catch(console.error);
}

async function takeOver() {
  const old = (await caches.keys()).filter((name) => name.startsWith(OURS) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** The server's page comes first, as it may hold corrected figures. */
async function page(request: Request): Promise<Response> {
  const kept = await caches.match("index.html", { cacheName: CACHE });
  if (!kept) return fetch(request);
  const copy = new Response(kept.body, kept);
  const fresh = fetch(request).then(
    (response) => (response.status < 500 ? response : copy),
    () => copy,
  );
  return Promise.race([fresh, new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, copy))]);
}

async function asset(request: Request): Promise<Response> {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(request, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  if (response.ok) cache.put(request, response.clone()).catch(console.error);
  return response;
}

worker.addEventListener("install", (event) => event.waitUntil(keepAll()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const [address = ""] = event.request.url.split(/[?#]/);
  if ([HOME, `${HOME}index.html`].includes(address)) event.respondWith(page(event.request));
  else if (address.startsWith(`${HOME}${SITE.folder}/`)) event.respondWith(asset(event.request));
});
