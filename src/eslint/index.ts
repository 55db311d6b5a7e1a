/**
 * An ESLint plugin that reports the ways to lose an error that the compiler allows.
 * @module kindfs/eslint
 */
import { noHiddenKind } from "./rules/no-hidden-kind.js";
import { noNestedResult } from "./rules/no-nested-result.js";
import { noResourceInSafeTry } from "./rules/no-resource-in-safe-try.js";
import { noResultAsValue } from "./rules/no-result-as-value.js";
import { noUnhandledResult } from "./rules/no-unhandled-result.js";
import { noWidenedKind } from "./rules/no-widened-kind.js";

/** The build puts the package's version here. ESLint's `--cache` needs it to notice an upgrade. */
declare const KINDFS_VERSION: string | undefined;

// These types name nothing of ESLint's or typescript-eslint's, which a user may not have. They are
// aliases with no circle among them, so that the compiler can write them out in a user's declarations.

/** A rule, which only ESLint calls. */
type EslintRule = { create(context: unknown): Record<string, (node: unknown) => void> };

type EslintPlugin = {
  readonly meta: { readonly name: string; readonly version: string; readonly namespace: string };
  readonly rules: Record<string, EslintRule>;
};

/** A flat configuration. */
type EslintConfig = {
  readonly name: string;
  readonly plugins: Record<string, EslintPlugin>;
  readonly rules: Record<string, "error">;
};

const rules = {
  "no-unhandled-result": noUnhandledResult,
  "no-nested-result": noNestedResult,
  "no-result-as-value": noResultAsValue,
  "no-widened-kind": noWidenedKind,
  "no-hidden-kind": noHiddenKind,
  "no-resource-in-safe-try": noResourceInSafeTry,
};

const recommended: EslintConfig = {
  name: "kindfs/recommended",
  plugins: {},
  rules: Object.fromEntries(Object.keys(rules).map((name) => [`kindfs/${name}`, "error"])),
};

/** The ESLint plugin. Add `configs.recommended` to a flat configuration that has typed linting. */
const plugin: EslintPlugin & { readonly configs: { readonly recommended: EslintConfig } } = {
  meta: {
    name: "kindfs/eslint",
    version: typeof KINDFS_VERSION === "string" ? KINDFS_VERSION : "unbuilt",
    namespace: "kindfs",
  },
  // ESLint passes each rule the context and the nodes that it expects.
  rules: rules as Record<string, unknown> as Record<string, EslintRule>,
  configs: { recommended },
};
recommended.plugins.kindfs = plugin;

export default plugin;
