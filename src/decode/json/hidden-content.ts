/** Finds objects that keep their content where `JSON.stringify` does not look. */

/** Built-in types that a field of their own, or of a subclass, does not make fit for JSON. */
const containers =
  /^(?:Map|Set|Weak(?:Map|Set|Ref)|Promise|RegExp|Error|(?:Shared)?ArrayBuffer|Blob|Headers|FormData|URLSearchParams|(?:Async)?Generator|.* Iterator)$/;

/** An object's prototypes, less the last: that is `Object.prototype`, of this realm or another. */
function prototypesOf(value: object): object[] {
  const chain: object[] = [];
  for (let next = Reflect.getPrototypeOf(value); next; next = Reflect.getPrototypeOf(next)) {
    chain.push(next);
  }
  return chain.slice(0, -1);
}

/** The built-in container that a prototype belongs to. A subclass may have changed the tag. */
function containerOf(prototype: object): string | undefined {
  const tag: unknown = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  return typeof tag === "string" && containers.test(tag) ? tag : undefined;
}

/** Whether a prototype shows that its objects hold something: by a getter, a private field or data. */
function showsState(prototype: object): boolean {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype)).some(([key, found]) => {
    const member: unknown = found.value;
    if (typeof member !== "function") return "get" in found || found.enumerable === true;
    return key === "constructor" && Function.prototype.toString.call(member).includes("this.#");
  });
}

/** What an object is, if JSON would leave out its content. It is not an array or a plain object. */
export function describeHiddenContent(value: object): string | undefined {
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const prototypes = prototypesOf(value);
  const isEmpty = Object.keys(value).length === 0;
  const container = prototypes.map(containerOf).find(Boolean);
  if (container !== undefined) return `a value of type ${container}`;
  const isOpaque = containers.test(tag) || value instanceof Error || ArrayBuffer.isView(value);
  if (isOpaque || (isEmpty && tag !== "Object")) return `a value of type ${tag}`;
  if (!isEmpty || !prototypes.some(showsState)) return undefined;
  return "an object whose state is all private or inherited (give it a toJSON method)";
}
