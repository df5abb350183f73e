// Serves one whole release from a cache, so that the lab works offline and never mixes two releases.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by web/scripts/seal.js: each file of the site with its SHA-256, and a hash of them all. */
declare const FILES: Record<string, string>;
declare const RELEASE: string;

// Two labs may share a host, and so its caches.
const FAMILY = `ss7lab ${self.registration.scope} `;
const CACHE = FAMILY + RELEASE;
const PAGE = "index.html";

/** Fails, and so leaves the old release in use, if a file is missing or is another release's. */
async function install(): Promise<void> {
  const requests = Object.entries(FILES).map(([file, hash]) => {
    // Some hosts redirect the page's own name, and some add to the page.
    const [address, integrity] = file === PAGE ? ["./", ""] : [file, `sha256-${hash}`];
    return new Request(address, { cache: "no-cache", integrity });
  });
  await (await caches.open(CACHE)).addAll(requests);
}

async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request: Request, file: string): Promise<Response> {
  const cached = await caches.match(file === PAGE ? "./" : file, { cacheName: CACHE, ignoreVary: true });
  return cached ?? fetch(request);
}

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});
self.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});
// The page sends a message when the user agrees to the new release.
self.addEventListener("message", (event) => {
  event.waitUntil(self.skipWaiting());
});
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  const file = (origin + pathname).replace(self.registration.scope, "") || PAGE;
  if (request.method === "GET" && Object.hasOwn(FILES, file)) event.respondWith(answer(request, file));
});

export {};
