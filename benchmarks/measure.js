// Measures one case, in a process of its own so that cases do not disturb each other.
// Usage: node measure.js GROUP CASE FOLDER [CONTESTANT]. With a contestant, it gives its peak memory.
import { peakMb, race } from "./harness.js";

const [group, name, dir, alone] = process.argv.slice(2);
const { cases } = await import(`./cases/${group}.js`);
const { rounds = 15, set } = cases[name];
const { contestants, before, after } = await set(dir);

if (alone === undefined) console.log(JSON.stringify(await race({ contestants, before, rounds })));
else {
  await before?.();
  await contestants[alone]();
  console.log(peakMb());
}
after?.();
