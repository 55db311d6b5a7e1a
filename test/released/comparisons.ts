// One small module for each released name, which compiles only if the name has kept its type.
import { addedToUnions } from "./broken-by-1.1.js";
import { callOf, hasUpdateJson } from "./calls.js";
import type { Release } from "./frozen.js";
import { argumentsOf } from "./type-arguments.js";

/** A method fits another even if it accepts less, so `Takes` gives its parameters to compare apart. */
const helpers = `
  type Own = { kind: "A" } | { kind: "B" };
  type Fits<A extends B, B> = [A, B];
  type Takes<F> = 0 extends 1 & F ? never : F extends (...args: infer Args) => unknown ? Args : [];
  declare const failed: ResultAsync<1, Own>;
  declare const signal: AbortSignal;
  declare const schema: { "~standard": { validate: (value: unknown) => { value: number } } };`;

/**
 * `Comparable<T>` is `T`, except in a `FileSystem` that it is, holds or gives. There it keeps only
 * the names of the three members that lead to `updateJson`, whose types calls.ts compares.
 */
const comparable = `
  type Blanked<T> = T extends { updateJson: unknown }
    ? { [K in keyof T]: K extends "updateJson" | "openRoot" | "copyTree" ? "blank" : T[K] }
    : T;
  type Comparable<T> = T extends ResultAsync<infer Value, infer E> ? ResultAsync<Blanked<Value>, E>
    : T extends { updateJson: unknown } ? Blanked<T>
    : [keyof T & ("into" | "fileSystem")] extends [never] ? T
    : { [K in keyof T]: Blanked<T[K]> };`;

const same = (a: string, b: string) => [`Fits<${a}, ${b}>`, `Fits<${b}, ${a}>`];

function valueChecks({ rows }: Release, name: string) {
  // File operations are declared as methods.
  const isOperation = rows.some(({ op }) => op === name);
  const [before, now] = [`typeof Old.${name}`, `typeof New.${name}`];
  return [
    `Fits<${now}, ${before}>`,
    ...(isOperation ? [`Fits<Takes<${before}>, Takes<${now}>>`] : []),
    ...same(`ErrorOf<${now}>`, `ErrorOf<${before}>`),
  ];
}

/**
 * A program may read a value of the type, and may also make one, so each version must fit the other.
 * That fails for a new required member, and for a new member of a union.
 */
function typeChecks(before: string, now: string) {
  // This is not an alias, since the compiler would then compare only the alias's arguments.
  const membersTake = (type: string) =>
    `{ [K in keyof (${before}) & keyof ${now} & string]: Takes<(${type})[K]> }`;
  return [
    ...same(now, before),
    `Fits<keyof (${before}) & string, keyof ${now}>`,
    `Fits<${membersTake(before)}, ${membersTake(now)}>`,
  ];
}

export function comparisonsWith(release: Release) {
  const old = `kindfs-${release.version}`;
  const added = release.version === "1.0" ? addedToUnions : {};
  const asCompared = (type: string) => (hasUpdateJson(release) ? `Comparable<${type}>` : type);
  return release.entryPoints.flatMap(({ entry, values, types }) => {
    const module = (name: string, checks: string[], call = "0") => ({
      name: `${entry.replace("/", "-")}-${name}`,
      code: `import type { ResultAsync } from "neverthrow";
        import type * as Old from "${entry.replace("kindfs", old)}";
        import type * as New from "${entry}";
        import type { ErrorOf } from "kindfs";
        ${helpers}
        ${comparable}
        const before = (k: typeof Old, main: typeof import("${old}")) => ${call};
        const now = (k: typeof New, main: typeof import("kindfs")) => ${call};
        ${checks.map((line, at) => `export type Check${at} = ${line};`).join("\n")}`,
    });
    const forValue = (name: string) => {
      const call = callOf(release, entry, name);
      if (!call) return module(name, valueChecks(release, name));
      const [before, now] = [
        asCompared("ReturnType<typeof before>"),
        asCompared("ReturnType<typeof now>"),
      ];
      return module(name, same(now, before), call);
    };
    const forType = (name: string) => {
      // The call of `scoped` compares what this function gives.
      if (name === "Own") return module("type-Own", ["New.Own"]);
      const checks = argumentsOf(release, name).flatMap((args) => {
        const [before, now] = [asCompared(`Old.${name}${args}`), asCompared(`New.${name}${args}`)];
        return typeChecks(name in added ? `${before} | ${added[name]}` : before, now);
      });
      return module(`type-${name}`, checks);
    };
    return [...values.map(forValue), ...types.map(forType)];
  });
}
