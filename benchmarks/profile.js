// Says where the main thread's time goes while kindfs does the work of a case.
import { Session } from "node:inspector/promises";

/** Each part of the time, and how its frames are known. A frame belongs to the first that fits. */
export const parts = {
  Waiting: ({ functionName }) => functionName === "(idle)",
  "Event loop": ({ functionName }) => functionName === "(program)",
  Garbage: ({ functionName }) => functionName === "(garbage collector)",
  "Node's calls": ({ url }) => url === "" || url.startsWith("node:"),
  kindfs: ({ url }) => url.includes("/dist/") && !url.includes("/node_modules/"),
  Other: () => true,
};

const samplingMicroseconds = 200;

/** Gives the percentage of each part, over some rounds after one of warming up. `before` is not counted. */
export async function profile({ work, rounds, before = () => {} }) {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: samplingMicroseconds });
  const counts = Object.fromEntries(Object.keys(parts).map((name) => [name, 0]));
  await before();
  await work();
  for (let round = 0; round < rounds; round++) {
    await before();
    await session.post("Profiler.start");
    await work();
    const { nodes } = (await session.post("Profiler.stop")).profile;
    for (const { callFrame, hitCount } of nodes)
      counts[Object.keys(parts).find((name) => parts[name](callFrame))] += hitCount;
  }
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  return Object.values(counts).map((count) => Math.round((100 * count) / total));
}
