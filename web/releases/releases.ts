// Starts the service worker, and offers a new release once all of it has arrived.

const SCRIPT = "./service-worker.js";

function offer(text: string, onReload: () => void): void {
  const make = (tag: string, className: string, ...children: (Node | string)[]) => {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  };
  const [reload, later] = [make("button", "", "Reload"), make("button", "quiet", "Later")];
  const toast = make("aside", "toasts release", make("p", "warning notice", text, reload, later));
  toast.ariaLabel = "New release";
  toast.ariaLive = "polite";
  reload.onclick = onReload;
  later.onclick = () => {
    toast.remove();
  };
  document.querySelector(".release")?.remove();
  document.body.append(toast);
}

function reload(): void {
  location.reload();
}

async function watch(workers: ServiceWorkerContainer): Promise<void> {
  let [isServed, isWanted, isUntouched] = [workers.controller !== null, false, true];
  for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, () => (isUntouched = false), true);
  workers.addEventListener("controllerchange", () => {
    if (isWanted) reload();
    else if (isServed) offer("The lab was updated in another tab. Reload before you go on.", reload);
    isServed = true;
  });

  const registration = await workers.register(SCRIPT);
  const consider = () => {
    const { waiting } = registration;
    if (!waiting || !isServed) return;
    const take = () => {
      isWanted = true;
      waiting.postMessage("take over");
    };
    // A page that has only just been opened or reloaded has nothing to interrupt.
    if (isUntouched && performance.now() < 10_000) take();
    else offer("A new release of the lab is ready. Your cards are kept.", take);
  };
  const follow = () => registration.installing?.addEventListener("statechange", consider);
  registration.addEventListener("updatefound", follow);
  follow();
  consider();

  const check = async () => {
    // Something else may be served at this address now, and the lab must not hide it.
    if ((await fetch(SCRIPT, { method: "HEAD", cache: "no-store" })).status === 404) await registration.unregister();
    else await registration.update();
  };
  const checkIfOnline = () => void check().catch(() => undefined);
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) checkIfOnline();
  });
  checkIfOnline();
}

// Plain HTTP from another host, and some private windows, have no service workers. The lab then needs the network.
async function start(): Promise<void> {
  await watch(navigator.serviceWorker);
}
addEventListener("TrunkApplicationStarted", () => void start().catch(() => undefined));

export {};
