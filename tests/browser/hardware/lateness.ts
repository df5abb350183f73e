// A busy machine makes a run inconclusive, and never wrong. Only a run that the host was late for is tried again.

import { monitorEventLoopDelay } from "node:perf_hooks";

const ATTEMPTS = 3;
/** A host that has kept this process waiting so long may have kept the browser for a whole lead. */
const LATE_MS = 50;

/** `attempt` returns the text of a result. */
export async function unlessHostIsLate(
  attempt: () => Promise<string>,
  isSpoilt: (result: string) => boolean,
): Promise<string> {
  for (let count = 1; ; count++) {
    const delays = monitorEventLoopDelay({ resolution: 5 });
    delays.enable();
    const result = await attempt();
    delays.disable();
    const lateMs = Math.round(delays.max / 1e6);
    if (!isSpoilt(result) || lateMs < LATE_MS || count === ATTEMPTS) return result;
    console.log(`Trying again, as the host was ${String(lateMs)} ms late: ${result.replace(/\s+/g, " ")}`);
  }
}
