import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import kindfs from "kindfs/eslint";
import tseslint from "typescript-eslint";
import { noImportCircle } from "./scripts/no-import-circle.js";

/** A folder may import only from those before it. */
const layers = [
  "errors",
  "operation",
  "async",
  "flow",
  "decode",
  "declared",
  "paths",
  "driver",
  "io",
  "files",
  "handles",
  "locks",
  "trees",
  "watch",
  "system",
  "os",
  "sync",
  "fp-ts",
  "testing",
];

function layerRules(layer, index) {
  const forbidden = ["errors", "declared"].includes(layer) ? "^node:" : "^(node:)?fs(/|$)";
  const later = layers.slice(index + 1).join("|");
  const patterns = [
    { regex: "^kindfs", message: "Import the module itself." },
    {
      regex: "^(\\.\\./)+index\\.js",
      importNamePattern: ".",
      message: "Import the module itself.",
    },
    ...(later
      ? [{ regex: `^(\\.\\./)+(${later})/`, message: `src/${layer} comes before that layer.` }]
      : []),
    ...(layer === "driver" ? [] : [{ regex: forbidden, message: `Not from src/${layer}.` }]),
    ...(layer === "fp-ts"
      ? []
      : [{ regex: "^(fp-ts|io-ts)", message: "Only src/fp-ts loads these." }]),
  ];
  const builtin = `CallExpression[callee.property.name="getBuiltinModule"][arguments.0.value=/${forbidden.replace("(/|$)", "")}/]`;
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax":
        layer === "driver"
          ? "off"
          : ["error", { selector: builtin, message: `Not from src/${layer}.` }],
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  // This one is compiled against the packed package, so here it has no types.
  { files: ["**/*.mts"], extends: [tseslint.configs.recommended] },
  {
    files: ["**/*.{ts,cts}"],
    extends: [tseslint.configs.recommendedTypeChecked, kindfs.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { ignoreUsingDeclarations: true }],
    },
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-non-null-assertion": "error",
      // Inside an operation a failure travels as a Fault, which is no Error: see src/errors/fault.ts.
      "@typescript-eslint/only-throw-error": "off",
      "@typescript-eslint/prefer-promise-reject-errors": "off",
    },
  },
  layers.map(layerRules),
  // The entry point kindfs/errors also exports src/declared, so it has the rules of that layer.
  { ...layerRules("declared", layers.indexOf("declared")), files: ["src/errors/index.ts"] },
  {
    files: ["src/**"],
    plugins: { local: { rules: { "no-import-circle": noImportCircle } } },
    rules: { "local/no-import-circle": "error" },
  },
  {
    // The plugin stands apart from the layers, and has no dependency at run time.
    files: ["src/eslint/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: "^(?!node:|\\.)", allowTypeImports: true, message: "Import only its types." },
          ],
        },
      ],
      // The enum of node types is in a package that it may not load.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  {
    // Tests have no annotations, and pass wrong arguments on purpose.
    files: ["test/**/*.ts"],
    rules: Object.fromEntries(
      [
        "no-explicit-any",
        "no-unnecessary-type-assertion",
        "no-unsafe-argument",
        "no-unsafe-assignment",
        "no-unsafe-call",
        "no-unsafe-member-access",
        "no-unsafe-return",
        "require-await",
        "only-throw-error",
        "restrict-template-expressions",
      ].map((rule) => [`@typescript-eslint/${rule}`, "off"]),
    ),
  },
  {
    // They also make these mistakes on purpose, to see what kindfs does with them.
    files: ["test/**/*.ts"],
    rules: Object.fromEntries(
      Object.keys(kindfs.rules)
        .filter((rule) => rule !== "no-unhandled-result")
        .map((rule) => [`kindfs/${rule}`, "off"]),
    ),
  },
);
