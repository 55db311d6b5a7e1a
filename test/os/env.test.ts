import fs from "node:fs";
import { hostname as nodeHostname, tmpdir } from "node:os";
import { type } from "arktype";
import * as t from "io-ts";
import * as v from "valibot";
import { afterEach, describe, expect, test } from "vitest";
import { z } from "zod";
import * as os from "kindfs/os";
import reference from "../reference/text-cases.json" with { type: "json" };
import { inChild } from "../support/children.js";
import { onPlatform, replacing, withEnv } from "../support/machine.js";
import { needs } from "../support/needs.js";
import { failure, kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

needs("POSIX paths");

describe("the environment", () => {
  test("tells unset from empty", () =>
    withEnv({ EMPTY: "" }, async () => {
      expect(["EMPTY", "UNSET", "toString", "EMPTY\0x", ""].map(os.lookupEnv)).toEqual([
        "",
        undefined,
        undefined,
        undefined,
        undefined,
      ]);
      expect(await value(os.requireEnv("EMPTY"))).toBe("");
      expect(await failure(os.requireEnv("UNSET"))).toMatchObject({
        kind: "MissingEnv",
        variable: "UNSET",
        message: "requireEnv: UNSET is not set",
      });
    }));

  test("can be set, unset, copied and cleared", () =>
    withEnv({ A: "1" }, async () => {
      await value(
        os
          .setEnv("B", "x=y")
          .andThen(() => os.unsetEnv("A"))
          .andThen(() => os.unsetEnv("A")),
      );
      const copy = os.environ();
      os.clearEnv();
      expect([copy, os.environ()]).toEqual([{ B: "x=y" }, {}]);
    }));

  test("does not take a name with a lone surrogate for the one with U+FFFD", () =>
    withEnv({ "A\ufffd": "😀" }, async () => {
      expect([os.lookupEnv("A\ud800"), await kindOf(os.unsetEnv("A\ud800"))]).toEqual([
        undefined,
        "InvalidArgument",
      ]);
      expect(await kindOf(os.setEnv("😀", "😀"))).toBe("ok");
      expect(os.environ()).toEqual({ "A\ufffd": "😀", "😀": "😀" });
    }));

  test("is an error where the system drops a change and Node says nothing", async () => {
    const deaf = new Proxy({ A: "old" }, { set: () => true, deleteProperty: () => true });
    const outcomes = await replacing(process, "env", deaf, () => [
      os.setEnv("A", "new"),
      os.unsetEnv("A"),
    ]);
    expect(await Promise.all(outcomes.map(kindOf))).toEqual(["Io", "Io"]);
  });

  test.each([
    ["", "a"],
    ["A=hunter2", "a"],
    ["A\0", "a"],
    ["A", "hunter2\0"],
    ["A", undefined],
    ["A", "hunter2\ud800"],
    ["A\udc00", "a"],
  ])("refuses %j = %j, and shows no value", (name, given: any) =>
    withEnv({}, async () => {
      const error = await failure(os.setEnv(name, given));
      expect(error.kind).toBe("InvalidArgument");
      expect(JSON.stringify(error).includes("hunter2")).toBe(false);
      expect(os.environ()).toEqual({});
    }),
  );
});

describe("expand", () => {
  const mark = (name: string) => `<${name}>`;

  test("does as Go's does", () => {
    expect(reference.cases.map(({ template }) => os.expand(template, mark))).toEqual(
      reference.cases.map(({ expanded }) => expanded),
    );
    expect(
      ["${}a", "${a", "$", "${a b}", "$10", "${10}"].map((text) => os.expand(text, mark)),
    ).toEqual(["a", "a", "$", "<a b>", "<1>0", "<10>"]);
  });

  test("does not expand what it puts in", () =>
    withEnv({ A: "$B $&", B: "no" }, async () =>
      expect(os.expandEnv("$A/${UNSET}/$constructor")).toBe("$B $&//"),
    ));
});

describe("readEnv", () => {
  const quoting = new t.Type(
    "Port",
    t.number.is,
    (u, c) => t.failure(u, c, `${String(u).toUpperCase()} is no port`),
    t.identity,
  );
  const schemas = {
    "io-ts": t.type({ MODE: t.literal("dev"), PORT: quoting, TOKEN: t.string }),
    zod: z.object({
      MODE: z.enum(["dev"]),
      PORT: z.string().refine(async () => false, {
        error: (issue) => `bad: ${String(issue.input).slice(3, 14)}`,
      }),
      TOKEN: z.string(),
    }),
    valibot: v.object({
      MODE: v.picklist(["dev"]),
      PORT: v.pipe(v.string(), v.url()),
      TOKEN: v.string(),
    }),
    arktype: type({ MODE: "'dev'", PORT: "string.numeric", TOKEN: "string" }),
  };

  test.each(Object.entries(schemas))(
    "with %s reports every bad variable, and none of their values",
    (_, schema: any) =>
      withEnv({ MODE: "xyz", PORT: 'correct "horse" battery' }, async () => {
        const error = await failure(os.readEnv(schema));
        expect(error.issues.map(({ path }) => path).sort()).toEqual(["MODE", "PORT", "TOKEN"]);
        expect(JSON.stringify(error)).not.toMatch(/xyz|horse/i);
        expect(error.issues.find(({ path }) => path === "MODE").message).toContain("dev");
      }),
  );

  test("gives what the schema makes, and cuts a value that it had changed", () =>
    withEnv({ PORT: "0x50" }, async () => {
      expect(await value(os.readEnv(z.object({ PORT: z.coerce.number() })))).toEqual({ PORT: 80 });
      expect(
        (
          await failure(
            os.readEnv(
              v.object({ PORT: v.pipe(v.string(), v.transform(Number), v.minValue(1024)) }),
            ),
          )
        ).message,
      ).toMatch(/Expected >=1024$/);
    }));
});

describe("places", () => {
  const home = process.cwd();
  afterEach(() => process.chdir(home));

  test("cwd follows chdir, and knows when it has been deleted", async () => {
    const { at } = scratch({ gone: "dir 755" });
    expect(await failure(os.chdir(at("no")))).toMatchObject({ kind: "NotFound", path: at("no") });
    expect([await value(os.chdir(at("gone")).andThen(os.cwd)), process.cwd()]).toEqual([
      at("gone"),
      at("gone"),
    ]);
    fs.rmdirSync(at("gone"));
    expect(await kindOf(os.cwd())).toBe("NotFound");
  });

  const places = () =>
    [os.userHomeDir(), os.userCacheDir(), os.userConfigDir()].map((result) =>
      result.match(String, (error) => error.kind),
    );

  test.each([
    ["linux", { HOME: "/h", XDG_CACHE_HOME: "" }, ["/h", "/h/.cache", "/h/.config"]],
    [
      "linux",
      { XDG_CACHE_HOME: "/c", XDG_CONFIG_HOME: "relative" },
      ["MissingEnv", "/c", "InvalidPath"],
    ],
    ["linux", { HOME: "" }, ["MissingEnv", "MissingEnv", "MissingEnv"]],
    [
      "darwin",
      { HOME: "/h", XDG_CACHE_HOME: "/c" },
      ["/h", "/h/Library/Caches", "/h/Library/Application Support"],
    ],
    [
      "win32",
      { HOME: "/h", USERPROFILE: "C:\\u", LocalAppData: "C:\\l" },
      ["C:\\u", "C:\\l", "MissingEnv"],
    ],
  ])("by the rules of %s with %j", (platform, env, expected) =>
    withEnv(env, () => onPlatform(platform, async () => expect(places()).toEqual(expected))),
  );

  test("the machine's own facts", async () => {
    needs("users and groups");
    const facts = [
      os.hostname(),
      os.executable(),
      os.userId(),
      os.groupId(),
      os.effectiveUserId(),
      os.effectiveGroupId(),
      os.groupIds(),
    ];
    const p = process as any;
    expect(await Promise.all(facts.map((fact: any) => value(fact)))).toEqual([
      nodeHostname(),
      p.execPath,
      p.getuid(),
      p.getgid(),
      p.geteuid(),
      p.getegid(),
      p.getgroups(),
    ]);
    expect([
      os.tempDir(),
      await inChild("say(os.tempDir())", [], { env: { TMPDIR: "/elsewhere" } }),
    ]).toEqual([tmpdir(), "/elsewhere"]);
  });
});
