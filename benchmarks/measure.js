// Measures one case, in a process of its own so that cases do not disturb each other.
// Usage: node measure.js GROUP CASE FOLDER [--earlier CHECKOUT | --alone CONTESTANT | --profile]
// With --alone, it gives that contestant's peak memory.
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { peakMb, race, repository } from "./harness.js";
import { profile } from "./profile.js";

const { values, positionals } = parseArgs({
  options: { earlier: { type: "string" }, alone: { type: "string" }, profile: { type: "boolean" } },
  allowPositionals: true,
});
const [group, title, dir] = positionals;

async function setUp(checkout) {
  const { cases } = await import(pathToFileURL(`${checkout}/benchmarks/cases/${group}.js`));
  const { rounds = 9, set } = cases[title];
  return { rounds, ...(await set(dir)) };
}

const { contestants, before, after, rounds } = await setUp(repository.slice(0, -1));
const earlier = values.earlier && (await setUp(values.earlier));
if (earlier) contestants.earlier = earlier.contestants.kindfs;

if (values.alone) {
  await before?.();
  await contestants[values.alone]();
  console.log(peakMb());
} else if (values.profile) {
  console.log(JSON.stringify(await profile({ work: contestants.kindfs, before, rounds })));
} else console.log(JSON.stringify(await race({ contestants, before, rounds })));
after?.();
earlier?.after?.();
