/**
 * The types of the file that is being linted. The plugin never loads TypeScript. It uses only the
 * methods of the checker that the parser made, and no flags, whose numbers differ between versions.
 */
import type { ParserServicesWithTypeInformation } from "@typescript-eslint/utils";
import type ts from "typescript";
import { packageNameOf } from "./package-name.js";
import type { Call, Node, SourceCode } from "./syntax.js";

/** Where the function that a call runs is declared, whatever name the call uses for it. */
export interface Callee {
  /** The name of its package, if it is in a declaration file. */
  readonly library: string | undefined;
  readonly path: string;
  /** The name of its file, without the extension, such as `TaskEither`. */
  readonly module: string;
  readonly name: string;
}

/** The name of a built-in type, such as `void`, `any` or `unknown`. */
export function intrinsicName(type: ts.Type): string | undefined {
  // Not in TypeScript's declarations, but in every version, and typescript-eslint relies on it too.
  return (type as { intrinsicName?: string }).intrinsicName;
}

/** The members of a union. Any other type is its only member, and `never` has none. */
export function membersOf(type: ts.Type | undefined): readonly ts.Type[] {
  if (!type || intrinsicName(type) === "never") return [];
  return type.isUnion() ? type.types : [type];
}

/** Whether a type is one of the named built-in types. */
export function isIntrinsic(type: ts.Type | undefined, ...names: string[]): boolean {
  return type !== undefined && names.includes(intrinsicName(type) ?? "");
}

export const isVoid = (type: ts.Type | undefined): boolean =>
  isIntrinsic(type, "void", "undefined");

/** What the functions of a type return. */
export function returnTypesOf(type: ts.Type | undefined): ts.Type[] {
  return membersOf(type)
    .flatMap((member) => member.getCallSignatures())
    .map((signature) => signature.getReturnType());
}

/** The name of a declaration, or for a function type, that of the nearest declaration around it. */
function nameOf(node: ts.Node | undefined): string {
  // A node that has no name, or one that is not text, is passed over.
  return node ? ((node as { name?: { text?: string } }).name?.text ?? nameOf(node.parent)) : "";
}

export class TypedFile {
  readonly checker: ts.TypeChecker;
  private readonly types = new Map<Node, ts.Type>();
  private readonly callees = new Map<Call, Callee>();

  constructor(
    readonly source: SourceCode,
    private readonly services: ParserServicesWithTypeInformation,
  ) {
    this.checker = services.program.getTypeChecker();
  }

  typeOf(node: Node): ts.Type {
    const type = this.types.get(node) ?? this.checker.getTypeAtLocation(this.compilerNode(node));
    this.types.set(node, type);
    return type;
  }

  /** The type that is expected where an expression stands. */
  expectedTypeOf(expression: Node): ts.Type | undefined {
    // The compiler returns undefined for a node that is not an expression.
    return this.checker.getContextualType(this.compilerNode(expression) as ts.Expression);
  }

  propertyType(type: ts.Type, name: string): ts.Type | undefined {
    const property = type.getProperty(name);
    return property && this.checker.getTypeOfSymbol(property);
  }

  /** The type of one parameter, in each signature of a function's type. */
  parameterTypes(type: ts.Type | undefined, index: number): ts.Type[] {
    return membersOf(type)
      .flatMap((member) => member.getCallSignatures())
      .flatMap((signature) => signature.parameters[index] ?? [])
      .map((parameter) => this.checker.getTypeOfSymbol(parameter));
  }

  /** The overload that a call resolves to, with its type arguments filled in. */
  signatureOf(call: Call): ts.Signature | undefined {
    return this.checker.getResolvedSignature(this.services.esTreeNodeToTSNodeMap.get(call));
  }

  calleeOf(call: Call): Callee {
    const callee = this.callees.get(call) ?? this.findCallee(call);
    this.callees.set(call, callee);
    return callee;
  }

  /** ESLint's node for one of the compiler's, if that is in this file. */
  nodeFor(node: ts.Node): Node | undefined {
    return this.services.tsNodeToESTreeNodeMap.get(node);
  }

  private compilerNode(node: Node): ts.Node {
    return this.services.esTreeNodeToTSNodeMap.get(node);
  }

  private findCallee(call: Call): Callee {
    const declaration = this.signatureOf(call)?.declaration;
    const file = declaration?.getSourceFile();
    const path = file?.fileName ?? "";
    return {
      library: file?.isDeclarationFile ? packageNameOf(path) : undefined,
      path,
      module: /([^/.]*)[^/]*$/.exec(path)?.[1] ?? "",
      name: nameOf(declaration),
    };
  }
}
