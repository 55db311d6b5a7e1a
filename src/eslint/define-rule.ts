/** Makes an ESLint rule that needs types, and that says what to configure where a file has none. */
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { type Node, type SourceCode, writtenName } from "./syntax.js";
import { TypedFile } from "./typed-file.js";

export type Context<Id extends string> = Readonly<TSESLint.RuleContext<Id, []>>;

interface Definition<Id extends string> {
  readonly description: string;
  readonly messages: Record<Id, string>;
  readonly fixable?: "code";
  readonly hasSuggestions?: true;
  create(context: Context<Id>, file: TypedFile): TSESLint.RuleListener;
}

const needsTypes =
  "kindfs cannot look for lost errors in this file without type information. In eslint.config.js, give it " +
  "`languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } }`, " +
  "or leave it unchecked with `tseslint.configs.disableTypeChecked`.";

/** The rules share one for each file, and so ask the compiler each question once. */
const typedFiles = new WeakMap<SourceCode, TypedFile>();
/** Only the first rule to see a file without types reports that. */
const reportedFiles = new WeakSet<SourceCode>();

export const isJavaScript = (filename: string): boolean => /\.[cm]?jsx?$/.test(filename);

function typedFileOf(source: SourceCode): TypedFile | undefined {
  const { program, esTreeNodeToTSNodeMap } = source.parserServices ?? {};
  if (!program || !esTreeNodeToTSNodeMap) return undefined;
  // The services of a parser that has a program are complete.
  const services = source.parserServices as ConstructorParameters<typeof TypedFile>[1];
  const file = typedFiles.get(source) ?? new TypedFile(source, services);
  typedFiles.set(source, file);
  return file;
}

/**
 * Asks for types in a TypeScript file, and in any other that imports a library of results. A plain
 * script, such as ESLint's own configuration, has nothing to check.
 */
function askForTypes(context: Context<"needsTypes">): TSESLint.RuleListener {
  const { program, project, projectService } = context.languageOptions.parserOptions ?? {};
  // These are the options that typescript-eslint's `disableTypeChecked` sets.
  if (program === null && project === false && projectService === false) return {};

  function report(node: Node): void {
    if (reportedFiles.has(context.sourceCode)) return;
    reportedFiles.add(context.sourceCode);
    context.report({ loc: node.loc.start, messageId: "needsTypes" });
  }
  function checkImport(node: Node | undefined): void {
    const name = node?.type === "Literal" ? String(node.value) : "";
    if (node && /^(kindfs(?!\/eslint)|neverthrow|fp-ts)(\/|$)/.test(name)) report(node);
  }
  if (/\.[cm]?tsx?$/.test(context.filename)) return { Program: report };
  return {
    "ImportDeclaration, ImportExpression": (node: TSESTree.ImportExpression) =>
      checkImport(node.source),
    CallExpression(call) {
      if (writtenName(call) === "require") checkImport(call.arguments[0]);
    },
  };
}

export function defineRule<Id extends string>(
  definition: Definition<Id>,
): TSESLint.RuleModule<Id | "needsTypes"> {
  const { description, messages, fixable, hasSuggestions = false } = definition;
  return {
    meta: {
      type: "problem",
      docs: { description },
      messages: { ...messages, needsTypes },
      schema: [],
      hasSuggestions,
      ...(fixable && { fixable }),
    },
    create(context) {
      const file = typedFileOf(context.sourceCode);
      return file ? definition.create(context, file) : askForTypes(context);
    },
  };
}
