import * as E from "fp-ts/lib/Either.js";
import { flow, pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { ok, type Result, type ResultAsync } from "neverthrow";
import { describe, expectTypeOf, test } from "vitest";
import { z } from "zod";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import { kinds } from "./probes.js";

declare function errorOf<E>(result: ResultAsync<unknown, E>): E;
declare function failingWith<E>(): ResultAsync<1, E>;
declare const signal: AbortSignal;

const Errors = k.defineErrors({
  NoTask: { fields: { path: t.string }, message: (e) => e.path },
  Late: {
    fields: { due: z.coerce.date(), days: z.number().optional() },
    message: (e) => e.due.toISOString(),
  },
  Odd: { fields: { line: t.union([t.number, t.undefined]) }, message: "odd" },
  Failed: { message: "failed" },
});
type Errors = k.InferErrors<typeof Errors>;

type Declared<K> = { readonly kind: K; readonly message: string; readonly cause?: unknown };
type NoTask = k.OfKind<Errors, "NoTask">;
type Failed = Declared<"Failed">;
type Denied = k.FsError<"PermissionDenied">;

describe("defineErrors", () => {
  test("InferErrors is the union, and each error is readonly and admits a cause", () => {
    expectTypeOf<Errors["kind"]>().toEqualTypeOf<"NoTask" | "Late" | "Odd" | "Failed">();
    expectTypeOf(Errors.Failed()).toEqualTypeOf<Failed>();
    expectTypeOf(Errors.Late({ due: new Date() })).toEqualTypeOf<{
      readonly kind: "Late";
      readonly message: string;
      readonly cause?: unknown;
      readonly due: Date;
      readonly days?: number | undefined;
    }>();
  });

  test("a constructor takes the declared fields, and nothing if there are none", () => {
    expectTypeOf(Errors.NoTask).parameters.toEqualTypeOf<[{ readonly path: string }]>();
    expectTypeOf(Errors.Failed).parameters.toEqualTypeOf<[]>();
    expectTypeOf(Errors.Odd().line).toEqualTypeOf<number | undefined>();
  });

  test("decode, is and errorCodec lead to the union", () => {
    expectTypeOf(Errors.decode(0)).toEqualTypeOf<Result<Errors, k.InvalidShape>>();
    expectTypeOf([0 as unknown].filter(Errors.is)).toEqualTypeOf<Errors[]>();
    expectTypeOf(Errors.encode(Errors.Failed()).kind).toEqualTypeOf<Errors["kind"]>();
    const codec = fp.errorCodec(Errors);
    expectTypeOf(codec.decode(0)).toEqualTypeOf<E.Either<t.Errors, Errors>>();
  });

  test("a constructor stands as a rule of translate", () => {
    const rules = { InvalidPath: Errors.NoTask, Io: Errors.Failed, PermissionDenied: k.keep };
    expectTypeOf(errorOf(k.exists("a").mapErr(k.translate(rules)))).toEqualTypeOf<
      NoTask | Failed | Denied
    >();
  });
});

const { badPath, badContent, transient, unexpected } = k.kindGroups;
const policy = k.definePolicy({
  ...k.forKinds(badPath, Errors.NoTask),
  ...k.forKinds(badContent, (e) => ({ kind: "Bad", why: e.message })),
  ...k.forKinds([...transient, ...unexpected], Errors.Failed),
  NoSpace: () => ({ kind: "Full" }),
  PermissionDenied: k.keep,
});
type General = NoTask | { kind: "Bad"; why: string } | Failed | { kind: "Full" } | Denied;

test("every kind is in a group", () => {
  expectTypeOf<(typeof k.kindGroups)[keyof typeof k.kindGroups][number]>().toEqualTypeOf<k.Kind>();
});

describe("a policy", () => {
  test("gives each call only what it can reach", () => {
    expectTypeOf(errorOf(k.exists("a").mapErr(policy({})))).toEqualTypeOf<
      NoTask | Failed | Denied
    >();
    expectTypeOf(kinds(k.readJson("a", t.number).mapErr(policy({})))).toEqualTypeOf<
      "NoTask" | "Bad" | "Failed" | "PermissionDenied"
    >();
  });

  test("replaces a general rule by the call's, whose error is narrowed", () => {
    const special = k.exists("a").mapErr(
      policy({
        InvalidPath: (e) => ({ kind: "BadName", was: e.kind }),
        Io: k.keep,
        PermissionDenied: () => ({ kind: "Hidden" }),
      }),
    );
    expectTypeOf(errorOf(special)).toEqualTypeOf<
      { kind: "BadName"; was: "InvalidPath" } | k.FsError<"Io"> | { kind: "Hidden" }
    >();
  });

  test("takes the kinds that an option adds from the call, where a group may have more", () => {
    const stoppable = k.readFile("a", { signal }).mapErr(
      policy({
        ...k.forKinds(k.kindGroups.cancelled, () => ({ kind: "Stopped" })),
        ...k.forKinds(k.kindGroups.conflict, () => ({ kind: "Unreachable" })),
        TooLarge: (e) => Errors.NoTask(e),
      }),
    );
    expectTypeOf(kinds(stoppable)).toEqualTypeOf<
      "Stopped" | "NoTask" | "Failed" | "PermissionDenied"
    >();
  });

  test("lets a rule return a class, a code or a tag", () => {
    const foreign = k.definePolicy({
      InvalidPath: () => new RangeError(),
      PermissionDenied: () => ({ code: "E_DENIED" }),
      Io: (e) => ({ _tag: "Lost", path: e.path }),
    });
    expectTypeOf(errorOf(k.exists("a").mapErr(foreign({})))).toEqualTypeOf<
      RangeError | { code: "E_DENIED" } | { _tag: "Lost"; path: string }
    >();
  });

  test("passes any other error through, however its kind is spelled", () => {
    type Others =
      | { kind: "Aborted" }
      | { kind: "NotFound"; path: string; message: string }
      | (k.ErrorFields & { kind: "InvalidShape" })
      | RangeError
      | k.FsError<"Io">[]
      | string
      | undefined;
    expectTypeOf(errorOf(failingWith<Others | k.FsError<"Io">>().mapErr(policy({})))).toEqualTypeOf<
      Others | Failed
    >();
    expectTypeOf(errorOf(failingWith<unknown>().mapErr(policy({})))).toBeUnknown();
    expectTypeOf(errorOf(failingWith<never>().mapErr(policy({})))).toBeNever();
  });

  test("translates one of kindfs's errors that has been given more fields", () => {
    type Amended = Omit<k.FsError<"Io">, "side"> & { side: "server" };
    expectTypeOf(errorOf(failingWith<Amended>().mapErr(policy({})))).toEqualTypeOf<Failed>();
  });

  test("is not misled by the type that is expected of it", () => {
    const load = (): ResultAsync<string, General | RangeError> =>
      k.readText("a").mapErr(policy({ NotFound: () => new RangeError() }));
    expectTypeOf(load).returns.toEqualTypeOf<ResultAsync<string, General | RangeError>>();
  });

  test("apart from any error, takes the kinds that it covers", () => {
    const apart = k.definePolicy({ Io: Errors.Failed })({ NotFound: Errors.NoTask });
    expectTypeOf(apart).parameter(0).toEqualTypeOf<k.FsError<"Io" | "NotFound">>();
    expectTypeOf(apart).returns.toEqualTypeOf<Failed | NoTask>();
  });

  test("works in pipe and flow", () => {
    const piped = pipe(fp.exists("a"), TE.mapLeft(policy({ Io: (e) => Errors.NoTask(e) })));
    expectTypeOf(piped).toEqualTypeOf<TE.TaskEither<NoTask | Denied, boolean>>();
    const flowed = flow((path: string) => fp.exists(path), TE.mapLeft(policy({})));
    expectTypeOf(flowed("a")).toEqualTypeOf<TE.TaskEither<NoTask | Failed | Denied, boolean>>();
    expectTypeOf(pipe({} as k.FsError<"Io">, policy({}))).toEqualTypeOf<Failed>();
  });
});

describe("a wrapper that is generic in its caller's error", () => {
  const mine = () => failingWith<{ kind: "NotFound"; id: number }>();
  type Expected = { kind: "NotFound"; id: number } | NoTask | Failed | Denied;

  test("keeps that error", () => {
    const ifExists = <T, E>(body: () => ResultAsync<T, E>) =>
      k.exists("a").andThen(body).mapErr(policy({}));
    expectTypeOf(errorOf(ifExists(mine))).toEqualTypeOf<Expected>();
  });

  test("may have rules of its own, and a constraint", () => {
    const ifExists = <T, E extends k.Tagged>(body: () => ResultAsync<T, E>) =>
      k
        .exists("a")
        .andThen(body)
        .mapErr(policy({ InvalidPath: (e) => Errors.NoTask(e) }));
    expectTypeOf(errorOf(ifExists(mine))).toEqualTypeOf<Expected>();
  });

  test("translates the caller's kindfs errors, and keeps those that have no rule", () => {
    const wrap = <T, E>(body: () => ResultAsync<T, E>) => body().mapErr(policy({}));
    expectTypeOf(errorOf(wrap(failingWith<k.FsError<"Io" | "Aborted">>))).toEqualTypeOf<
      Failed | k.FsError<"Aborted">
    >();
  });

  test("may declare its return type", () => {
    const withFile = <T, E>(body: () => ResultAsync<T, E>): ResultAsync<T, E | General> =>
      k.bracket(k.open("a"), body).mapErr(policy({}));
    const ifExists = <T, E>(body: () => ResultAsync<T, E>): ResultAsync<T, E | General> =>
      k.exists("a").andThen(body).mapErr(policy({}));
    expectTypeOf(errorOf(withFile(mine))).toEqualTypeOf(errorOf(ifExists(mine)));
  });

  test("may wrap updateJson", () => {
    const all = k.definePolicy(
      k.forKinds(
        [...badPath, ...badContent, ...transient, ...unexpected, ...k.kindGroups.denied, "NoSpace"],
        Errors.Failed,
      ),
    );
    const update = <E>(change: (count: number) => Result<number, E>) =>
      k.updateJson("a", t.number, change).mapErr(all({}));
    expectTypeOf(kinds(update((n) => (n > 0 ? ok(n) : k.fail({ kind: "Busy" }))))).toEqualTypeOf<
      "Failed" | "Busy"
    >();
  });

  test("may be generic in the whole result, for a callback that has several kinds of error", () => {
    const ifExists = <R extends Result<number, unknown>>(body: (found: boolean) => R) =>
      k.exists("a").andThen(body).mapErr(policy({}));
    const outcome = ifExists((found) => (found ? k.fail({ kind: "A" }) : k.fail({ kind: "B" })));
    expectTypeOf(kinds(outcome)).toEqualTypeOf<
      "A" | "B" | "NoTask" | "Failed" | "PermissionDenied"
    >();
  });

  test("may be a task", () => {
    const ifExists = <E, T>(body: TE.TaskEither<E, T>) =>
      pipe(
        fp.exists("a"),
        TE.flatMap(() => body),
        TE.mapLeft(policy({})),
      );
    expectTypeOf(ifExists(fp.toTaskEither(mine))).toEqualTypeOf<TE.TaskEither<Expected, 1>>();
  });
});

test("partition has the values, and each failure's item and error", () => {
  type Parts = {
    values: boolean[];
    failures: { item: string; error: k.FsError<k.Row<"exists">> }[];
  };
  expectTypeOf(k.partition(["a"], k.exists)).toEqualTypeOf<ResultAsync<Parts, never>>();
  expectTypeOf(fp.partition(["a"], fp.exists)).toEqualTypeOf<TE.TaskEither<never, Parts>>();
});
