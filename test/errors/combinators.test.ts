import { err, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import { hasKind, keep, match, recover, translate, translateSome, translator } from "kindfs/errors";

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
  expect([hasKind(a as E, "B", "A"), hasKind(a as E, "B"), hasKind(a as E)]).toEqual([
    true,
    false,
    false,
  ]);
  expect([null, undefined, "A", 1].map((odd: unknown) => hasKind(odd, "A"))).toEqual([
    false,
    false,
    false,
    false,
  ]);
});
