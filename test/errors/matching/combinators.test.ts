import { types } from "node:util";
import { runInNewContext } from "node:vm";
import { err, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import { readText } from "kindfs";
import {
  fail,
  findCause,
  hasKind,
  keep,
  match,
  matchSome,
  recover,
  translate,
  translateSome,
  translator,
} from "kindfs/errors";
import { scratch } from "../../support/scratch.js";

type E = { kind: "A"; n: number } | { kind: "B" } | { kind: "constructor" };
const a: E = Object.freeze({ kind: "A", n: 1 });
const failed = (error: E) => err<number, E>(error);

describe("translate", () => {
  const rules = translator<E>()({ A: (e) => ({ kind: "X", n: e.n }), B: keep, constructor: keep });

  test("gives the new error the old one as its cause", () => {
    expect(rules(a)).toEqual({ kind: "X", n: 1, cause: a });
  });

  test("keeps the very same error", () => {
    const b = { kind: "B" } as const;
    expect(rules(b)).toBe(b);
  });

  test("leaves a cause that the rule set", () => {
    const result = failed(a).mapErr(
      translate({ A: () => ({ kind: "X", cause: "own" }), B: keep, constructor: keep }),
    );
    expect(result).toEqual(err({ kind: "X", cause: "own" }));
  });

  test("does not change an error that rules share", () => {
    const shared = { kind: "X" } as const;
    expect(failed(a).mapErr(translateSome({ A: () => shared, constructor: keep }))).toEqual(
      err({ kind: "X", cause: a }),
    );
    expect(shared).toEqual({ kind: "X" });
  });

  test("keeps an instance of a class an instance, private fields and all", () => {
    class Own extends Error {
      readonly kind = "Own";
      #secret = 7;
      secret = () => this.#secret;
    }
    const made: any = translateSome<E, any>({ A: () => new Own() })(a);
    expect(made).toBeInstanceOf(Own);
    expect([made.cause, made.secret()]).toEqual([a, 7]);
  });

  test("never makes an error its own cause", () => {
    expect(translateSome<E, any>({ A: (e) => e })(a)).toBe(a);
  });

  test("sends the rest, but not what is kept, to otherwise", () => {
    const some = translateSome<E, any, any>({ B: keep }, () => ({ kind: "Other" }));
    expect([some(a), some({ kind: "B" })]).toEqual([{ kind: "Other", cause: a }, { kind: "B" }]);
  });

  test("does not take Object's members for rules", () => {
    expect(translateSome<E, any>({})({ kind: "constructor" })).toEqual({ kind: "constructor" });
  });

  test("lets a throw from a rule out", () => {
    const rule = () => {
      throw new Error("bug");
    };
    expect(() => translateSome<E, any>({ A: rule })(a)).toThrow("bug");
  });
});

describe("match", () => {
  const cases = { A: (e) => e.n, B: () => 2, constructor: () => 3 };

  test("works with the error first or last", () => {
    expect([match(a as E, cases), failed({ kind: "B" }).match(() => 0, match(cases))]).toEqual([
      1, 2,
    ]);
  });

  test("names the kind that code without types forgot", () => {
    expect(() => (match as any)(a, {})).toThrow(
      expect.objectContaining({ message: "match has no case for the kind A", cause: a }),
    );
  });
});

test("recover handles its kinds and leaves the others", async () => {
  const handle = recover<E, any>({ A: (e) => okAsync(e.n + 1) }) as any;
  expect(await handle(a)).toEqual(ok(2));
  expect(handle({ kind: "B" })).toEqual(err({ kind: "B" }));
});

test("hasKind takes several kinds, and any value", () => {
  expect(hasKind(a as E, "B", "A")).toBe(true);
  expect(hasKind(a as E, "B")).toBe(false);
  expect(hasKind(a as E)).toBe(false);
  expect([null, undefined, "A", 1].map((odd: unknown) => hasKind(odd, "A"))).toEqual([
    false,
    false,
    false,
    false,
  ]);
});

test("fail is an Err of the very same error", () => {
  expect(fail(a)).toEqual(err(a));
  expect(fail(a).error).toBe(a);
});

describe("matchSome", () => {
  test("works with the error first or last, and sends the rest to the default", () => {
    const handle = matchSome<any, any, any>({ A: (e) => e.n }, (e) => [e]);
    const foreign = new Error("no kind");
    expect([a, { kind: "constructor" }, foreign, undefined].map(handle)).toEqual([
      1,
      [{ kind: "constructor" }],
      [foreign],
      [undefined],
    ]);
    expect(matchSome(a as { kind: "A" | "B" }, { A: () => 404 }, () => 500)).toBe(404);
    expect(matchSome(undefined, {}, () => 500)).toBe(500);
  });

  test("refuses at once a call that has no default", () => {
    expect(() => (matchSome as any)({})).toThrow("matchSome needs an object of cases");
    expect(() => (matchSome as any)(a, {})).toThrow("matchSome needs an object of cases");
  });
});

describe("a table that is an instance of a class", () => {
  class Base {
    #kind = "X";
    A() {
      return { kind: this.#kind };
    }
  }
  class Table extends Base {}
  const table: any = new Table();

  test("has its methods and its parents' for entries, and they can use this", () => {
    expect([match(a, table), matchSome(a, table, () => 0), recover<E, any>(table)(a)]).toEqual(
      Array(3).fill({ kind: "X" }),
    );
    expect([
      translate<E, any>(table)(a),
      translateSome<E, any>(table)(a),
      translator<E>()(table)(a),
    ]).toEqual(Array(3).fill({ kind: "X", cause: a }));
  });

  test.each(["constructor", "toString", "hasOwnProperty", "__proto__"])(
    "has no entry for %s, in any realm",
    (kind) => {
      for (const cases of [table, runInNewContext("({})"), runInNewContext("new (class {})()")])
        expect(matchSome({ kind }, cases, () => "default")).toBe("default");
    },
  );
});

describe("the cause of a translated error is this call's error", () => {
  const [first, second] = [1, 2].map((n): E => ({ kind: "A", n }));
  class Gone extends Error {
    readonly kind = "Gone";
    #secret = 7;
    get hidden() {
      return this.#secret;
    }
    tell() {
      return this.#secret;
    }
  }

  test.each([
    ["all of it", (e) => ({ ...e, kind: "Gone" })],
    ["most of it", ({ path, ...rest }) => ({ ...rest, kind: "Gone", file: path })],
  ])("where the rule spreads %s", async (_, rule) => {
    const original = (await readText(scratch().at("missing")))._unsafeUnwrapErr();
    expect(original.cause).toBeDefined();
    const made = translateSome<any, any>({ NotFound: rule })(original);
    expect(findCause(made, "NotFound")).toBe(original);
  });

  test("but not where the rule chose the cause underneath", () => {
    const skip = translateSome<any, any>({ A: (e) => ({ kind: "X", cause: e.cause }) });
    expect(skip({ ...a, cause: "root" })).toEqual({ kind: "X", cause: "root" });
  });

  test.each([Object.freeze, Object.seal])("where the rule gives an instance after %o", (fix) => {
    const made = [first, second].map(translateSome<E, any>({ A: () => fix(new Gone()) }));
    expect(made.map((error) => findCause(error, "A"))).toEqual([first, second]);
  });

  test("but a frozen constant stays itself, and never has another call's cause", () => {
    const gone = Object.freeze(new Gone());
    const made = [first, second].map(translateSome<E, any>({ A: () => gone }));
    expect(made.map((error) => [error === gone, findCause(error, "A")])).toEqual(
      Array(2).fill([true, undefined]),
    );
  });

  test("where the rule gives a shared instance", () => {
    const gone = new Gone("it has gone");
    const made: any[] = [first, second].map(translateSome<E, any>({ A: () => gone }));
    expect(made.map((error) => findCause(error, "A"))).toEqual([first, second]);
    for (const error of made) {
      expect(error instanceof Gone).toBe(true);
      expect(types.isNativeError(error)).toBe(true);
      expect(error.constructor).toEqual(Gone);
      expect([error.kind, error.message, error.stack, error.hidden, error.tell()]).toEqual([
        "Gone",
        "it has gone",
        gone.stack,
        7,
        7,
      ]);
      expect(Object.keys(error)).toEqual(["kind", "cause"]);
    }
  });

  test("and a new instance is the very one that the rule made", () => {
    const gone = new Gone();
    expect(translateSome<E, any>({ A: () => gone })(a)).toBe(gone);
  });
});
