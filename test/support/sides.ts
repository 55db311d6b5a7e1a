import { memfs } from "memfs";
import { fileSystem } from "kindfs";
import { sweepFaults } from "kindfs/testing";
import { value } from "./results.js";

/** An error's kind, followed by its side if it has that field. */
export function blameOf(error: { kind: string; side?: string }): string {
  return "side" in error ? `${error.kind} ${error.side}` : error.kind;
}

const swept = new Map<string, string[]>();

/** The {@link blameOf} of each error that a sweep with `sides` has an operation give. */
export async function sweptBlames(op: string): Promise<string[]> {
  if (!swept.has(op)) {
    const blames: string[] = [];
    await value(
      sweepFaults(
        () => fileSystem(memfs({ "/a": "a" }).fs),
        (fs) => fs[op]("/a", "/b"),
        (outcome) => outcome.isErr() && blames.push(blameOf(outcome.error)),
        { sides: true },
      ),
    );
    swept.set(op, blames);
  }
  return swept.get(op)!;
}
