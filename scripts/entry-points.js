// The small files that package.json's `exports` puts in front of the built code.
//
//   dist/X/index.js         the ES module: for `import`, and for bundlers
//   dist/X/mockable.js      the same, after a look at `import "node:fs"`: for Vitest
//   dist/X/mockable.cjs     the same, after a look at `require("node:fs")`: for Node's `require`
//   dist/cjs/X/mockable.js  the CommonJS build, after that look: for Jest, which cannot require ESM
//   dist/eslint/plugin.cjs  and dist/cjs/eslint/plugin.js: the plugin as `module.exports`, for `require`
//
// `import "node:fs"` loads Node's streams, which costs up to a quarter of importing kindfs. So it is
// made only under the conditions `development` and `production`, one of which Vite always sets.
// Bundlers set them too, and drop the look, since `sideEffects` does not list it.

/** Each entry point, as its path in src and dist, less the extension. */
export const entryPoints = [
  ...["", "errors/", "os/", "sync/", "fp-ts/", "testing/", "eslint/"].map(
    (folder) => `${folder}index`,
  ),
  "strict",
];

/** The folders of those that have file operations. */
const mockable = ["", "sync/", "fp-ts/", "testing/"];

const topFrom = (path) => (path.includes("/") ? "../" : "./");

const requiring = (folder) => `"use strict";
require("${topFrom(folder)}testing/mocked-fs.js").followRequired(require("node:fs"), require("fs"));
module.exports = require("./index.js");
`;

/**
 * The entry points whose types another one uses. An ES module's declarations can name such a type only
 * if the compiler has loaded the ES module that exports it. Each index.ts does the same for CommonJS.
 */
const borrowsTypesFrom = {
  "os/index": ["index"],
  "sync/index": ["index"],
  "fp-ts/index": ["index", "os/index"],
  "testing/index": ["index"],
};

const declaring = (path) =>
  [
    ...(borrowsTypesFrom[path] ?? []).map((other) => `export type {} from "../${other}.js";\n`),
    `export * from "${topFrom(path)}cjs/${path}.js";\n`,
  ].join("");

/** The text of each file, by its path in dist. */
export const frontFiles = Object.fromEntries([
  ["cjs/package.json", '{ "type": "commonjs" }\n'],
  // There is one set of declarations, so that a value has one type however it was imported.
  ...entryPoints.map((path) => [`${path}.d.ts`, declaring(path)]),
  // `export *` leaves out a default export, and `require` must return the plugin itself.
  ["eslint/index.d.ts", 'import plugin from "../cjs/eslint/plugin.js";\nexport default plugin;\n'],
  ["cjs/eslint/plugin.d.ts", 'import plugin from "./index.js";\nexport = plugin;\n'],
  ...["eslint/plugin.cjs", "cjs/eslint/plugin.js"].map((path) => [
    path,
    '"use strict";\nmodule.exports = require("./index.js").default;\n',
  ]),
  [
    "testing/follow-import.js",
    `import * as fs from "node:fs";
import { followImported } from "./mocked-fs.js";
followImported(fs);
`,
  ],
  ...mockable.flatMap((folder) => [
    [
      `${folder}mockable.js`,
      `import "${topFrom(folder)}testing/follow-import.js";\nexport * from "./index.js";\n`,
    ],
    [`${folder}mockable.cjs`, requiring(folder)],
    [`cjs/${folder}mockable.js`, requiring(folder)],
  ]),
]);
