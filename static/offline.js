// @ts-check
// The service worker. Each release's files lie in a folder of their own, so a page can only ever
// load files of its own release. The build fills in the two constants.

const RELEASE = "";
/** @type {string[]} */
const FIRST_LOAD = [];

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = scope.registration.scope;
const prefix = `pinchpoint ${home} `;

async function install() {
  // The page itself is cached from the release's folder: a host may still serve an older one on top.
  const cache = await caches.open(prefix + RELEASE);
  await cache.addAll(FIRST_LOAD.map((path) => `${RELEASE}/${path}`));
  await scope.skipWaiting();
}

async function activate() {
  const stale = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== prefix + RELEASE);
  await Promise.all(stale.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/** The host's page, so that a new release shows at once; offline, this release's.
 * @param {Request} request */
async function page(request) {
  try {
    return await fetch(request.url, { cache: "no-cache", redirect: "manual" });
  } catch {
    return (await caches.match(`${RELEASE}/page.txt`).then(asHtml)) ?? Response.error();
  }
}

/** @param {Response | undefined} response */
function asHtml(response) {
  return response && new Response(response.body, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

/** A file of this release never changes, so it is fetched once.
 * @param {Request} request */
async function file(request) {
  const cached = await caches.match(request);
  if (cached) return cached;
  const response = await fetch(request);
  if (response.ok) {
    const cache = await caches.open(prefix + RELEASE);
    await cache.put(request, response.clone()).catch(() => undefined);
  }
  return response;
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("fetch", (event) => {
  const path = event.request.url.replace(/[?#].*/, "").slice(home.length);
  if (event.request.mode === "navigate" && (path === "" || path === "index.html")) {
    event.respondWith(page(event.request));
  } else if (path.startsWith(`${RELEASE}/`)) {
    event.respondWith(file(event.request));
  }
});
