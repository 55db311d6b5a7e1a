// Values that writeJson and writeJsonLines must refuse, since writing them would lose data.
import fs from "node:fs";
import vm from "node:vm";
import * as t from "io-ts";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { bytesWriter, writeJson, writeJsonLines } from "kindfs";
import { failure, value } from "../../support/results.js";
import { fileWith } from "../../support/scratch.js";

async function refusal(data, options?) {
  const path = fileWith("old");
  const errors = [
    await failure(writeJson(path, data, options)),
    await failure(writeJsonLines(bytesWriter(), [data], options)),
  ];
  expect(errors).toMatchObject([
    { kind: "InvalidArgument", replaced: false },
    { kind: "InvalidArgument", line: 1 },
  ]);
  expect(fs.readFileSync(path, "utf8")).toBe("old");
  return errors[0].message;
}

async function written(data, options?) {
  const path = fileWith("");
  await value(writeJson(path, data, options));
  return JSON.parse(fs.readFileSync(path, "utf8"));
}

class Registry extends Map {
  label = "users";
}
class Renamed extends Set {
  label = "tags";
  override [Symbol.toStringTag] = "Object";
}
class Money {
  #cents = 5;
  get cents() {
    return this.#cents;
  }
}
class Counter {
  #count = 0;
  next() {
    return this.#count++;
  }
}

test.each([
  ["a Map subclass with a field", new Registry([[1, 2]]), "type Map"],
  ["a Set subclass with a tag of its own", new Renamed([1]), "type Set"],
  ["a Map of another realm", vm.runInNewContext("Object.assign(new Map, { a: 1 })"), "type Map"],
  ["a RegExp with a field", Object.assign(/a/, { a: 1 }), "type RegExp"],
  ["a Promise with a field", Object.assign(Promise.resolve(), { a: 1 }), "type Promise"],
  ["private state behind getters", new Money(), "toJSON"],
  ["a subclass of that", new (class extends Money {})(), "toJSON"],
  ["private state behind methods", new Counter(), "toJSON"],
  ["inherited fields", Object.create({ a: 1 }), "toJSON"],
])("%s is refused", async (_, item, words) => {
  expect(await refusal({ item })).toMatch(new RegExp(`${words}.*found at item`));
});

test("objects whose content JSON does hold are written", async () => {
  class Square {
    side = 2;
    get area() {
      return this.side ** 2;
    }
  }
  class Blank {
    describe() {
      return "blank";
    }
  }
  const wallet = Object.assign(new Money(), { toJSON: () => 5 });
  const empty = [new Blank(), Object.create(null), vm.runInNewContext("({})")];
  expect(await written([new Square(), wallet, ...empty])).toEqual([{ side: 2 }, 5, {}, {}, {}]);
});

describe("a zod schema as the codec", () => {
  const Day = z.codec(z.string(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString().slice(0, 10),
  });
  const codec = z.object({ day: Day, runs: z.number().int() });

  test("encodes, and names the field that it refuses", async () => {
    const day = new Date(0);
    expect(await written({ day, runs: 1 }, { codec })).toEqual({ day: "1970-01-01", runs: 1 });
    expect(await refusal({ day, runs: 1.5 }, { codec })).toContain("refuses the value: runs: ");
  });

  test("is refused if it cannot encode", async () => {
    expect(await refusal("a", { codec: z.string().transform(String) })).toContain("one-way");
    const slow = z.string().refine(async () => true);
    expect(await refusal("a", { codec: slow })).toContain("asynchronous");
  });

  test("lets a throw from the caller's own code propagate", async () => {
    const buggy = z.string().refine((text) => JSON.parse(text));
    await expect(writeJson(fileWith(""), "{", { codec: buggy })).rejects.toThrow(SyntaxError);
  });
});

test("an io-ts union that has no member for the value refuses it", async () => {
  const Big = new t.Type("Big", (u) => typeof u === "bigint", t.success as any, String);
  expect(await refusal(1.5, { codec: t.union([Big, t.Int]) })).toContain("no member of a union");
});
