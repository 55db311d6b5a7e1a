// Control characters, line and paragraph separators, direction overrides and lone surrogates.
// eslint-disable-next-line no-control-regex
const unprintable = /[\0-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const shortEscapes: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Makes text safe to print as part of one line. */
export function printable(text: string): string {
  // Most text is plain ASCII, and that is far quicker to see.
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(unprintable, (char) => {
    const unit = char.charCodeAt(0);
    const standsForByte = unit >= 0xdc80 && unit <= 0xdcff;
    if (standsForByte || unit < 0x80) {
      return shortEscapes[char] ?? `\\x${(unit & 0xff).toString(16).padStart(2, "0")}`;
    }
    return `\\u${unit.toString(16).padStart(4, "0")}`;
  });
}

/** The one form of a message: `op path -> dest: reason`. */
export function composeMessage(
  op: string,
  path: string | undefined,
  dest: string | undefined,
  reason: string,
): string {
  const first = path === undefined ? "" : ` ${path || '""'}`;
  const second = dest === undefined ? "" : ` -> ${dest || '""'}`;
  return printable(`${op}${first}${second}: ${reason}`);
}

/** Names the type of a value, never the value: "a string", "null", "an array". */
export function typeName(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value !== "object") return `a ${typeof value}`;
  try {
    return Array.isArray(value) ? "an array" : "an object";
  } catch {
    return "a revoked proxy";
  }
}
