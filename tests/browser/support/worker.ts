// Runs the library through the page's own worker, by the messages of crates/view.

import type { Page } from "@playwright/test";

export interface SuiteRun {
  suite: string;
  seconds: number;
  cards: { id: string; verdict: string; digest: string }[];
}

interface Responses {
  Library: { suites: { id: string; groups: { cards: { id: string }[] }[] }[] };
  Text: string;
  Judged: { outcome: { verdict: string }; digest: string };
}

/** Each call starts a new worker. A suite's time leaves the worker's start out. */
export function runSuites(page: Page): Promise<SuiteRun[]> {
  return page.evaluate(async () => {
    const worker = new Worker("./worker.js");
    const next = () =>
      new Promise<Partial<Responses>>((resolve, reject) => {
        worker.onmessage = ({ data }: MessageEvent<Partial<Responses>>) => {
          resolve(data);
        };
        worker.onerror = ({ message }) => {
          reject(new Error(message));
        };
      });
    const ask = async <Kind extends keyof Responses>(request: unknown, kind: Kind) => {
      worker.postMessage(request);
      const response = await next();
      const answer = response[kind];
      if (answer === undefined) throw new Error(`Wanted ${kind}: ${JSON.stringify(response)}`);
      return answer;
    };

    await next();
    const runs: SuiteRun[] = [];
    const options = { roles: [], settings: [], seed: 0 };
    for (const { id: suite, groups } of (await ask("Library", "Library")).suites) {
      const start = performance.now();
      const cards = [];
      for (const { id } of groups.flatMap((group) => group.cards)) {
        const text = await ask({ Text: { id } }, "Text");
        const { outcome, digest } = await ask({ Judge: { text, options } }, "Judged");
        cards.push({ id, verdict: outcome.verdict, digest });
      }
      runs.push({ suite, seconds: (performance.now() - start) / 1000, cards });
    }
    worker.terminate();
    return runs;
  });
}
