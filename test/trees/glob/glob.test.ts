import fs from "node:fs";
import { createFsFromVolume, Volume } from "memfs";
import { describe, expect, test } from "vitest";
import { fileSystem, glob, host, openRoot, readText } from "kindfs";
import * as tasks from "kindfs/fp-ts";
import { withFaults } from "kindfs/testing";
import { forms } from "../../support/forms.js";
import { needs } from "../../support/needs.js";
import { everything, failure, kindOf, value } from "../../support/results.js";
import { asOrdinaryUser, type Layout, scratch } from "../../support/scratch.js";

needs("POSIX paths");

const files = (names: string) => Object.fromEntries(names.split(" ").map((name) => [name, ""]));
const project = files(
  "README.md .env .git/config lib/c.js src/.hidden.ts src/a.ts src/a.test.ts src/sub/b.ts src.ts",
);

/** Runs work in a new scratch folder. */
async function inside<T>(layout: Layout, work: (dir: string) => Promise<T>, below = ".") {
  const [home, { dir, at }] = [process.cwd(), scratch(layout)];
  process.chdir(at(below));
  return work(dir).finally(() => process.chdir(home));
}

describe.each(forms)("$name", ({ host, faulty }) => {
  const paths = async (patterns, options?, on = host) =>
    (await value(on.glob(patterns, options).toArray())).map(({ path }) => path).join(" ");
  /** The system calls that a search makes. */
  async function callsOf(patterns, options?) {
    const calls: string[] = [];
    await paths(
      patterns,
      options,
      faulty((call, [path]) => void calls.push(`${call} ${path}`)),
    );
    return calls.sort();
  }

  test.each<[string | string[], string, object?]>([
    ["src/*.ts", "src/a.test.ts src/a.ts"],
    ["*", "README.md lib src src.ts"],
    ["*/", "lib src"],
    ["**/*.ts", "src/a.test.ts src/a.ts src/sub/b.ts src.ts"],
    ["**/", "lib src src/sub"],
    ["src/**", "src src/a.test.ts src/a.ts src/sub src/sub/b.ts"],
    ["src.ts/**", ""],
    ["src/**/**/b.ts", "src/sub/b.ts"],
    ["s**.ts", "src.ts"],
    ["src", "src"],
    ["src.ts/", ""],
    [".", "."],
    ["./src//./a.ts", "src/a.ts"],
    ["src/../lib/*", "src/../lib/c.js"],
    ["missing/../lib/*", ""],
    ["{src/sub,lib}/*.{js,ts}", "lib/c.js src/sub/b.ts"],
    ["src{,.ts,/{a.ts,no}}", "src src/a.ts src.ts"],
    ["src/!(*.test).ts", "src/a.ts"],
    ["!(src*)", "README.md lib"],
    ["**/[!a].(js|ts)", "lib/c.js src/sub/b.ts"],
    ["[[:upper:]]*", "README.md"],
    [".*", ".env .git"],
    ["?env", ""],
    ["@(.env|lib)", ".env lib"],
    [".git/*", ".git/config"],
    ["**/config", ""],
    ["**/.git/*", ".git/config"],
    ["**/config", ".git/config", { dot: true }],
    [["src/a.ts", "./src/a.ts", "**/a.ts", "lib/*", "src/{a,a}.ts"], "lib/c.js src/a.ts"],
    [["!**/*.test.ts", "src/*.ts"], "src/a.ts"],
    [["**/*.ts", "!src"], "src.ts"],
    ["**/*.ts", "src.ts", { ignore: "./src/**" }],
    ["src*", "src.ts", { ignore: "src*/" }],
    ["src/.*", "", { ignore: ["**/*.ts"] }],
    ["src/a.ts", "", { ignore: "src" }],
    [["missing/*", "README.md/*", "README.md/a", "missing"], ""],
    [[], ""],
    [["", "!src"], "", { ignore: [""] }],
  ])("%j gives %j with %j", (patterns, expected, options) =>
    inside(project, async () => expect(await paths(patterns, options)).toBe(expected)),
  );

  test("gives walk's entries, whose paths start with cwd", async () => {
    const { dir, at } = scratch({ ...project, "we[i]rd {a,b}/x": "" });
    expect(await value(host.glob("**", { cwd: dir, dot: true }).toArray())).toEqual(
      await value(host.walk(dir).toArray()),
    );
    for (const cwd of [at("we[i]rd {a,b}/"), Buffer.from(at("we[i]rd {a,b}"))])
      expect(await paths("*", { cwd })).toBe(at("we[i]rd {a,b}/x"));
  });

  test("climbs with .., where a pattern that starts with ** still ignores", () =>
    inside(
      project,
      async () => {
        expect(await paths(["*", "../src/*.ts"], { ignore: ["**/*.test.ts", "**/.*"] })).toBe(
          "../src/a.ts c.js",
        );
        expect(await paths("../*.md", { cwd: ".", ignore: "*" })).toBe("./../README.md");
        expect(await paths("../*", { ignore: "../src*" })).toBe("../README.md ../lib");
      },
      "lib",
    ));

  test("takes absolute patterns, alone and among relative ones", () =>
    inside(project, async (dir) => {
      expect(await paths(`${dir}/lib/*`)).toBe(`${dir}/lib/c.js`);
      expect(await paths(`${dir}/**/*.ts`, { ignore: "src" })).toBe(`${dir}/src.ts`);
      expect(await paths(`${dir}/src/*.ts`, { cwd: "lib", ignore: "**/*.test.ts" })).toBe(
        `${dir}/src/a.ts`,
      );
      for (const cwd of ["src", "lib/../src"])
        expect(await paths("*.ts", { cwd, ignore: `${dir}/**/*.test.ts` })).toBe(`${cwd}/a.ts`);
      expect(await paths("*", { cwd: "src", ignore: `${dir}/src` })).toBe("");
      expect(await paths([`${dir}/*/?.?s`, "a.ts"], { cwd: `${dir}/src` })).toBe(
        `${dir}/src/a.ts ${dir}/lib/c.js`,
      );
    }));

  test("a cwd that is no directory is an error, whatever the pattern", async () => {
    const { at } = scratch(project);
    for (const patterns of ["*", "a/b", [], at("*")]) {
      const refusal = (cwd: string) => failure(host.glob(patterns, { cwd }).toArray());
      expect(await refusal(at("no"))).toMatchObject({ kind: "NotFound", path: at("no") });
      expect(await refusal(at("src.ts"))).toMatchObject({ kind: "NotDirectory" });
    }
  });

  test("reads no more than it must", () =>
    inside(project, async () => {
      expect(await callsOf("src/sub/{b,c}.ts")).toEqual([
        "lstat src/sub/b.ts",
        "lstat src/sub/c.ts",
      ]);
      expect(await callsOf("src/sub/*")).toEqual(["readdir src/sub"]);
      expect(await callsOf("s*/*.ts")).toEqual(["readdir .", "readdir src"]);
      for (const ignore of ["src", "src/", "**/src/**", "src/*", "src/**/*"])
        expect(await callsOf("**", { ignore }), ignore).toEqual(["readdir .", "readdir lib"]);
    }));

  test("an unreadable directory is an error only where it could hold a match", () =>
    asOrdinaryUser(() =>
      inside(
        {
          ...files("a/x locked/x blind/x"),
          locked: "dir 000",
          blind: "dir 100",
          via: "link locked/x",
        },
        async () => {
          expect(await paths(["a/*", "blind/x", "l*"])).toBe("a/x blind/x locked");
          expect(await paths("**/x", { ignore: "{locked,blind}" })).toBe("a/x");
          expect(await paths("v*", { followLinks: true })).toBe("via");
          for (const [pattern, path, followLinks] of [
            ["l*/*", "locked", false],
            ["locked/x", "locked/x", false],
            ["v*/*", "via", true],
          ] as const)
            expect(await failure(host.glob(pattern, { followLinks }).toArray())).toMatchObject({
              kind: "PermissionDenied",
              path,
            });
        },
      ),
    ));

  test("goes through a link that is named, and through others on request", () =>
    inside(
      {
        "a/f": "",
        "a/up": "link ..",
        b: "link a",
        c: "link a/f",
        gone: "link no",
        loop: "link loop",
      },
      async () => {
        expect(await paths("**/f")).toBe("a/f");
        expect(await paths(["b/*", "gone/*", "loop/*", "gone"])).toBe("b/f b/up gone");
        expect(await paths(["b/f", "c*", "*/up"])).toBe("a/up b/f c");
        expect(await paths("**/up/**/f")).toBe("a/up/a/f");
        expect(await paths("*/")).toBe("a b");
        expect(await paths("*", { ignore: "{b,c}/**" })).toBe("a c gone loop");
        expect(await paths("*/../a/*", { followLinks: true })).toBe(
          "a/../a/f a/../a/up b/../a/f b/../a/up",
        );
        expect(await value(host.glob("**", { cwd: ".", followLinks: true }).toArray())).toEqual(
          await value(host.walk(".", { followLinks: true }).toArray()),
        );
      },
    ));

  test("expands ranges as a shell does", () =>
    inside(files("1 2 9 10 11 08 09 b d {x}"), async () => {
      const found: string[] = [];
      for (const one of ["{2..10}", "{08..10}", "{11..1..2}", "{a..c}", "{x}", "\\{1,2}"])
        found.push(await paths(one));
      expect(found).toEqual(["10 2 9", "08 09 10", "1 11 9", "b", "{x}", ""]);
    }));

  test("counts nested braces as the patterns that they stand for", () =>
    inside(files("a1 c99"), async () =>
      expect(await paths("{a{1..99},b{1..99},c{1..99}}")).toBe("a1 c99"),
    ));

  test("brackets around nothing are plain text", () =>
    inside(files("a[] a[b a[!]"), async () =>
      expect([await paths("*[]*"), await paths("*[!]")]).toEqual(["a[]", "a[!]"]),
    ));

  test("any name can be matched, and spelled out with escapes", async () => {
    const names = [...`!"#$%&'()*+,-:;<=>?@[\\]^\`{|}~ \n\t😀é`].flatMap((char) => [
      `${char}a`,
      `a${char}${char}b`,
    ]);
    await inside(Object.fromEntries(names.map((name) => [`${name}/${name}`, ""])), async () => {
      for (const name of names) {
        const escaped = name.replace(/[\\*?[\]{}()!]/g, "\\$&");
        expect(await paths(`${escaped}/?*`), name).toBe(`${name}/${name}`);
        expect(await paths(`**/${escaped}*/${escaped}`), name).toBe(`${name}/${name}`);
      }
      expect((await value(host.glob("?a").toArray())).length).toBe(names.length / 2);
    });
  });

  test("takes the names that web frameworks use as they are written", () =>
    inside(files("(shop)/[id]/page.ts (shop)/[...all]/page.ts shop/x (1).png"), async () => {
      expect(await paths("(shop)/[id]/*")).toBe("(shop)/[id]/page.ts");
      expect(await paths("*/[...all]/*")).toBe("(shop)/[...all]/page.ts");
      expect(await paths("*\\(1).png")).toBe("(1).png");
      expect(await paths("(1).*")).toBe("(1).png");
    }));

  test.each([
    ["!(index).ts", "index.test.ts indexer.ts", "index.ts"],
    ["+(a|aa).log", "a.log aaa.log", "ab.log"],
    ["*[!a]😀", "b😀 😀😀", "a😀 😀 .b😀"],
    ["+(1|11)", "1 111", "12"],
    ["*(+(a))", "a aa", "b"],
    ["!(!(a*)|*b)", "a ac", "ab c"],
    ["app/[[...sign-in]]/page.tsx", "app/[[...sign-in]]/page.tsx", "app/sign-in/page.tsx"],
    ["[user-id].ts", "[user-id].ts u.ts", "k.ts"],
    ["{[[:digit:],],x}", ", 1 x", "y"],
    ["!(_)*.scss", "_a.scss a.scss", "a.css"],
    ["[!_]*.scss", "a.scss a_b.scss", "_a.scss"],
    ["!(_*).scss", "a.scss a_b.scss", "_a.scss"],
    ["!(keep)*", "a keep keep.txt", ".a"],
    ["!(keep*)", "a kee unkeep", "keep keep.txt"],
    // These are where bash itself goes wrong, or the manual differs from it.
    ["*!(a)", "a b", ".a"],
    ["a*@(|b)", "a ab", "b"],
    ["@(a|).b", ".b a.b", "b.b"],
    ["[.]env", ".env", "aenv"],
    ["@(.env|*.js)", ".env a.js", ".a.js"],
  ])("%j matches %j and not %j", (pattern, matching, others) =>
    inside(files(`${matching} ${others}`), async () => expect(await paths(pattern)).toBe(matching)),
  );

  test("does not normalise names", () => {
    needs("case-sensitive names");
    return inside(files("e\u0301.txt"), async () => expect(await paths("\u00e9*")).toBe(""));
  });

  test("what is ignored in a directory is ignored with all below it", () =>
    inside(project, async () => expect(await paths("src/**", { ignore: "src/*" })).toBe("src")));

  test("keeps names that are not UTF-8", () => {
    needs("names that are not UTF-8");
    return inside({}, async () => {
      fs.mkdirSync(Buffer.of(0xff));
      fs.writeFileSync(Buffer.from("\xff/\xfe.txt", "latin1"), "found");
      for (const pattern of ["**/*.txt", "?/?.txt", "\udcff/\udcfe.*", "\udcff/\udcfe.txt"])
        expect(await value(readText(await paths(pattern)))).toBe("found");
    });
  });

  test.each<[any, RegExp, object?]>([
    [7, /patterns must be a string or an array of strings/],
    [["a", null], /patterns\[1\] must be a string/],
    ["[z-a]", /"\[z-a\]": a set/],
    ["[a-Z_]*", /runs backwards/],
    ["[[:letter:]]", /class that does not exist/],
    ["*", /after \*\*/, { ignore: "**/../a" }],
    ["@(a|b", /not closed/],
    ["@(a/b|c)", /braces can/],
    ["{1..99999}", /more than 10000/],
    ["{a,b}".repeat(40), /more than 10000/],
    ["*", /cannot be negated/, { ignore: "!a" }],
    ["*", /dot must be/, { dot: 1 }],
  ])("refuses %j", async (patterns, words, options) => {
    expect(
      await failure(host.glob(patterns, { cwd: scratch().dir, ...options }).toArray()),
    ).toMatchObject({
      kind: "InvalidArgument",
      message: expect.stringMatching(words),
    });
  });
});

test("a loop goes on after an error, which comes in its place", () =>
  asOrdinaryUser(() =>
    inside({ ...files("a/x b/x c/x"), b: "dir 000" }, async () => {
      const shown = async (pattern: string) =>
        (await everything(glob(pattern))).map((item) => item.path ?? `!${item.error.path}`);
      expect(await shown("**/x")).toEqual(["a/x", "!b", "c/x"]);
      expect(await shown("*/x")).toEqual(["a/x", "!b/x", "c/x"]);
    }),
  ));

test("stops when it is signalled", async () => {
  const [controller, { dir }] = [new AbortController(), scratch(project)];
  const search = glob("**", { cwd: dir, signal: controller.signal });
  expect(await kindOf(search.forEach(() => controller.abort()))).toBe("Aborted");
});

test("works in a Root, in memory, from kindfs/fp-ts and with faults", async () => {
  const { dir, at } = scratch({ ...project, "src/out": "link ../lib" });
  const found = (stream) => value<any, any>(stream.map(({ path }) => path).toArray());
  await using root = await value(openRoot(at("src")));
  expect(await found(root.glob("**/b.ts"))).toEqual(["sub/b.ts"]);
  for (const pattern of ["../*", "../src.ts", "out/*", `${dir}/*`])
    expect((await failure(root.glob(pattern).toArray())).code, pattern).toBe("ERR_OUTSIDE_ROOT");

  const memory = fileSystem(
    createFsFromVolume(Volume.fromJSON({ "/a/b/c.ts": "", "/a/d.js": "" })),
  );
  expect(await found(memory.glob("/**/*.ts"))).toEqual(["/a/b/c.ts"]);
  expect(await found(tasks.glob("*.md", { cwd: dir }))).toEqual([at("README.md")]);
  const failing = withFaults(memory, [{ op: "glob", kind: "Exhausted" }]);
  expect(await kindOf(failing.glob("/*").toArray())).toBe("Exhausted");
});

test("where the volume ignores case, one pattern's matches do not depend on another", async () => {
  const memory = createFsFromVolume(Volume.fromJSON({ "/src/a.ts": "", "/read.md": "" }));
  for (const call of ["readdir", "lstat", "stat"]) {
    const real = memory[call];
    memory[call] = (path, ...rest) => real(String(path).toLowerCase(), ...rest);
  }
  const found = async (patterns: string[]) =>
    (await value(fileSystem(memory).glob(patterns, { cwd: "/" }).toArray())).map(
      ({ path }) => path,
    );
  expect(await found(["Src/*.ts"])).toEqual(["/Src/a.ts"]);
  const patterns = ["Src/*.ts", "READ.md", "*.md", "*/*", "**/*.ts", "**/Src/*", "**/A.ts"];
  for (const one of patterns)
    for (const other of patterns) {
      const apart = new Set([...(await found([one])), ...(await found([other]))]);
      expect((await found([one, other])).sort(), `${one} ${other}`).toEqual([...apart].sort());
    }
});

test("a fault can pick a search by the directory in which it starts", async () => {
  const { at } = scratch({ "a/x": "", "b/x": "" });
  const faulted = withFaults(host, [
    { op: "glob", kind: "Io", path: at("a") },
    { op: "findUp", kind: "Io", path: at("a") },
  ]);
  const kinds = ["a", "b"].flatMap((name) => [
    kindOf(faulted.glob("*", { cwd: at(name) }).toArray()),
    kindOf(faulted.findUp("x", { from: at(name) })),
  ]);
  expect(await Promise.all(kinds)).toEqual(["Io", "Io", "ok", "ok"]);
});
