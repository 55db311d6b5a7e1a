// Glob patterns of the sorts that tools' configurations hold, over the trees that they are meant for.

/** Returns a function that makes a program from the arguments of `glob`. */
function among(names) {
  const files = names.trim().split(/\s+/);
  return (patterns, options = {}) => ({
    files: files.map((name) => `project/${name}`),
    main: `const found = k.glob(${JSON.stringify(patterns)}, { cwd: "project", ...${JSON.stringify(options)} });
      export const paths = await found.map((entry) => entry.path.replaceAll("\\\\", "/").slice("project/".length)).toArray();`,
  });
}

const library = among(`
  package.json tsconfig.json tsconfig.build.json .eslintrc.cjs eslint.config.mjs .env .env.local README.md readme.txt
  src/index.ts src/indexer.ts src/app.tsx src/app.test.tsx src/types.d.ts src/util.spec.js src/.hidden.ts src/__tests__/a.js
  src/__mocks__/fs.js dist/index.js dist/index.min.js node_modules/a/index.js packages/a/package.json packages/a/dist/a.js
  packages/b/src/b.mts coverage/lcov.info`);
const next = among(`
  pages/index.tsx pages/_app.tsx pages/[id].tsx pages/i.tsx pages/[...slug].tsx pages/api/[user-id].ts pages/post-[id].tsx
  pages/post-d.tsx app/(shop)/cart/page.tsx app/@modal/(.)photo/page.tsx app/[locale]/page.tsx app/[locale]/layout.tsx
  app/l/page.tsx app/[[...sign-in]]/page.tsx`);
const svelte = among(`
  routes/+page.svelte routes/+layout.server.ts routes/(app)/+page.svelte routes/[slug]/+page.svelte routes/[slug].json/+server.ts
  routes/[id=integer]/+page.ts routes/[[lang]]/+page.svelte routes/[a]-[b]/+page.svelte routes/s/+page.svelte`);
const styles = among(
  `main.scss _a.scss keep.scss keeper.css site.css site.min.css theme/dark.scss theme/_vars.scss`,
);
const logs = among(`
  app.log app.log.1 app.log.12 app.log.[1] a.o a.a a.c a.pyc a.swp Debug/a debug/b Thumbs.db notes~ #notes# build/a.o
  src/build/b.o photo1.jpg photo[1].jpg photo(1).jpg [a-z].txt q.txt [!a].txt Élan.txt`);

export default {
  "tsconfig: include": library(["src/**/*"]),
  "tsconfig: include and exclude": library(["**/*.ts", "**/*.tsx"], {
    ignore: ["node_modules", "dist", "**/*.test.*"],
  }),
  "tsconfig: a leading ./": library("./src/**/*.d.ts"),
  "tsconfig: its own variants": library("tsconfig?(.*).json"),
  "eslint: files": library("**/*.{js,mjs,cjs,ts,mts}", {
    ignore: ["**/node_modules/**", "**/dist/"],
  }),
  "eslint: dot files": library(["*.{cjs,mjs}", ".*rc.*"], { dot: true }),
  "eslint: negations in the list": library(["**/*.js", "!**/*.min.js", "!node_modules/**"]),
  "eslint: a negation in ignore": library("**/*.js", { ignore: ["dist/*", "!dist/index.js"] }),
  "jest: testMatch": library(["**/__tests__/**/*.[jt]s?(x)", "**/?(*.)+(spec|test).[jt]s?(x)"]),
  "jest: collectCoverageFrom": library([
    "src/**/*.{js,jsx,ts,tsx}",
    "!src/**/*.d.ts",
    "!**/__{tests,mocks}__/**",
  ]),
  "vitest: include": library("**/*.{test,spec}.?(c|m)[jt]s?(x)"),
  "nx: everything but tests": library("src/**/!(*.spec|*.test).@(js|ts|tsx)"),
  "rollup: everything but the index": library("src/!(index).ts"),
  "rollup: everything but declarations": library("src/!(*.d).ts"),
  "npm: workspaces": library("packages/*/"),
  "npm: files": library(["dist", "{README,readme}*", "packages/*/package.json"]),
  "dotenv: variants": library(".env*"),
  "lint-staged: a dot file in a group": library("@(.env|*.cjs)"),
  "rimraf: everything but two directories": library("!(node_modules|src)"),
  "a whole directory": library("dist/**"),
  "a parent directory": library("src/../*.json"),
  "ignore with a leading ./": library("*/*.js", { ignore: "./dist/**" }),
  "ignore through a parent directory": library("*/*.js", { ignore: "../project/dist/**" }),
  "ignore that names a directory above cwd": library("../project/dist/*", {
    ignore: "**/project/**",
  }),

  "next: pageExtensions": next("pages/**/*.{ts,tsx}"),
  "next: a dynamic page": next("pages/[id].tsx"),
  "next: a dynamic page with any extension": next("pages/[id].*"),
  "next: a dynamic page, ignored": next("pages/*.tsx", { ignore: "pages/[id].*" }),
  "next: a dynamic page, negated": next(["pages/*.tsx", "!**/[id].*"]),
  "next: a dynamic page with alternatives": next("pages/[id].{ts,tsx}"),
  "next: a dynamic page with a group": next("pages/[id].@(ts|tsx)"),
  "next: a parameter after a star": next("pages/*-[id].tsx"),
  "next: a parameter with a hyphen": next("pages/api/[user-id].*"),
  "next: a catch-all page": next("pages/[...slug].*"),
  "next: an optional catch-all": next("app/[[...sign-in]]/page.tsx"),
  "next: a dynamic directory": next("app/[locale]/**/*.tsx"),
  "next: escaped brackets": next("pages/\\[id\\].*"),
  "next: brackets in sets": next("pages/[[]*[]].tsx"),
  "next: a route group": next("app/(shop)/**/page.tsx"),
  "next: a parallel route": next("app/@modal/**/page.tsx"),
  "next: pages without an underscore": next("pages/[!_]*.tsx"),
  "next: pages that start with a letter": next("pages/[a-z]*.tsx"),

  "sveltekit: pages": svelte("routes/**/+page.svelte"),
  "sveltekit: server files": svelte("routes/**/+{page,layout,server}?(.server).ts"),
  "sveltekit: a parameter": svelte("routes/[slug]/*"),
  "sveltekit: a parameter and a star": svelte("routes/[slug]*/*"),
  "sveltekit: a matcher": svelte("routes/[id=integer]/+page.*"),
  "sveltekit: an optional parameter": svelte("routes/[[lang]]/*"),
  "sveltekit: two parameters": svelte("routes/[a]-[b]/*"),
  "sveltekit: a group": svelte("routes/(app)/**"),

  "stylelint: all sheets": styles("**/*.{css,scss}", { ignore: "**/*.min.css" }),
  "sass: no partials, by a negated group": styles("!(_)*.scss"),
  "sass: no partials, by a set": styles("[!_]*.scss"),
  "sass: no partials, by a caret": styles("**/[^_]*.scss"),
  "sass: no partials, by a star in the group": styles("!(_*).scss"),
  "clean: a negated group before a star": styles("!(keep)*"),
  "clean: a star in the negated group": styles("!(keep*)"),
  "postcss: not minified": styles("!(*.min).css"),

  "gitignore: objects and archives": logs("**/*.[oa]"),
  "gitignore: Python's caches": logs("*.py[cod]"),
  "gitignore: either case": logs("[Dd]ebug/"),
  "gitignore: editors' files": logs(["*~", "#*#", "*.sw[a-p]"]),
  "gitignore: a directory anywhere": logs("**/*.o", { ignore: "**/build/" }),
  "gitignore: a directory at the top": logs("**/*.o", { ignore: "build" }),
  "logrotate: a digit": logs("*.log.[0-9]"),
  "logrotate: one number": logs("*.log.[1]"),
  "logrotate: a range": logs("app.log.{1..12}"),
  "logrotate: digits": logs("app.log.+([0-9])"),
  "downloads: a number in brackets": logs("photo[1].*"),
  "downloads: a number in parentheses": logs("*(1).jpg"),
  "a range beside a file of that name": logs("[a-z].*"),
  "a negated set beside a file of that name": logs("[!a].t*"),
  "a range in ignore beside a file of that name": logs("*.txt", { ignore: "[a-z].*" }),
  "a named class": logs("[[:upper:]]*"),
  "an unknown class": logs("[[:letter:]]*"),
  "a range that runs backwards": logs("[z-a]*"),

  "in sync": `export const found = [...sync.glob("dir/**/*.txt")];`,
  "in sync, a dynamic page": {
    files: ["[id].tsx"],
    main: `export const found = [...sync.glob("[id].*")];`,
  },
  "in a root": `export const found = await k.bracket(k.openRoot("dir"), (root) => root.glob("**/*.txt").toArray());`,
  "before a removal": {
    files: ["out/keep.txt", "out/old.txt"],
    main: `export const removed = await k.glob("out/!(keep)*").forEach((entry) => k.remove(entry.path));`,
  },
};
