/**
 * Finds where text stops being JSON and says why in plain words, quoting none of it. `JSON.parse`
 * often gives no position, and quotes the content. The scan does not recurse, so any depth works.
 */

/** Where text stops being JSON, and why. */
export class JsonMistake {
  constructor(
    readonly at: number,
    readonly reason: string,
  ) {}
}

const space = /[ \t\r\n]*/y;
const number = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const literal = /(?:true|false|null)(?!\w)/y;
// All but control characters, the quote and the backslash.
const plainChars = /[ !#-[\]-\uffff]*/y;
const escape = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const commaInNumber = /(?<=\d),\d+(?!\d|\s*:)/y;
const restOfLine = /[^\r\n]*/y;
const unfinished =
  /(?:-|-?\d+(?:\.|(?:\.\d+)?[eE][+-]?)|t|tr|tru|f|fa|fal|fals|n|nu|nul|\\(?:u[0-9a-fA-F]{0,3})?)$/y;

/** The reason for JSON that ends too soon. */
export const cutShort = "the JSON is cut short";

type Sign = readonly [pattern: RegExp, reason: string];

// These lists are functions because a `\p{...}` pattern is slow to build, and would delay the import.

/** Mistakes that show in the first characters, wherever they stand. */
const mistakesAnywhere = (): Sign[] => [
  [/\/[/*]/y, "a comment, which JSON does not have; pass { jsonc: true } to allow it"],
  [/#/y, "a # comment, which JSON does not have"],
  [/'/y, "single quotes; JSON needs double quotes"],
  [/[\u2018-\u201f\u00ab\u00bb]/y, "curly quotes; JSON needs straight double quotes"],
  [/\ufeff/y, "a byte-order mark in the middle of the text"],
  [/[\p{Zs}\p{Zl}\p{Zp}\p{Cf}]/uy, "a non-breaking space or another invisible character"],
  [/\p{Cc}/uy, "a control character"],
  [/```/y, "a Markdown code fence"],
  [/<{7}|={7}|>{7}/y, "a merge conflict marker"],
];

/** Mistakes that stand where a value should. */
const mistakesAsValue = (): Sign[] => [
  [/-?NaN\b/y, "NaN, which JSON cannot hold"],
  [/[+-]?Infinity\b/y, "Infinity, which JSON cannot hold"],
  [/undefined\b/y, "undefined, which JSON cannot hold; use null"],
  [/(?:true|false|null|none)\b/iy, "JSON spells its constants true, false and null"],
  [/-?0\d/y, "a number with a leading zero"],
  [/[-+.\d]/y, "a malformed number"],
  [/</y, "markup such as HTML or XML, not JSON"],
  [/\p{L}/uy, "text without double quotes"],
];

class JsonScanner {
  private at = 0;
  private readonly closers: string[] = [];
  /** The ranges that JSONC allows and JSON does not. */
  readonly jsoncRanges: [number, number][] = [];

  constructor(
    private readonly text: string,
    private readonly jsonc: boolean,
  ) {}

  run(): void {
    this.skipSpace();
    if (this.at === this.text.length) this.fail("the input is empty: it holds no JSON value");
    do {
      while (this.beginValue());
    } while (this.endValue());
    if (this.at === this.text.length) return;
    this.refuseCommaInNumber(this.at);
    this.unexpected(
      this.lookingAt(/[[{"\d-]|true|false|null/y)
        ? "several JSON values in a row; if this is JSON Lines, use readJsonLines"
        : "extra text after the JSON value",
    );
  }

  /** Reads a whole value, or only the opening of one, which it reports as true. */
  private beginValue(): boolean {
    const first = this.text[this.at];
    if (first === "{" || first === "[") {
      this.closers.push(first === "{" ? "}" : "]");
      this.at++;
      this.skipSpace();
      if (this.text[this.at] === this.closers.at(-1)) return false;
      if (first === "{") this.key();
      return true;
    }
    if (first === '"') this.string();
    else if (!this.consume(number) && !this.consume(literal)) {
      if (this.lookingAt(unfinished)) this.fail(cutShort, this.text.length);
      this.unexpected(
        mistakesAsValue().find(([sign]) => this.lookingAt(sign))?.[1] ?? "expected a value",
      );
    }
    return false;
  }

  /** Reads closing brackets up to the next value, and reports whether there is one. */
  private endValue(): boolean {
    for (this.skipSpace(); this.closers.length > 0; this.skipSpace()) {
      const closer = this.closers.at(-1);
      if (this.text[this.at] === ",") {
        const comma = this.at;
        this.at++;
        this.skipSpace();
        if (this.text[this.at] !== closer) {
          // In an array, 12,50 is two numbers; but 12,05 and 1,000 cannot be.
          if (closer === "}" || this.lookingAt(/0\d/y)) {
            this.refuseCommaInNumber(comma);
          }
          if (closer === "}") this.key();
          return true;
        }
        if (!this.jsonc) this.fail("a trailing comma; pass { jsonc: true } to allow it", comma);
        this.jsoncRanges.push([comma, comma + 1]);
      } else if (this.text[this.at] !== closer) {
        this.unexpected(`expected a comma or ${closer}`);
      }
      this.closers.pop();
      this.at++;
    }
    return false;
  }

  private refuseCommaInNumber(comma: number): void {
    commaInNumber.lastIndex = comma;
    if (!commaInNumber.test(this.text)) return;
    this.fail("a comma in a number; JSON has a decimal point, and no thousands separator", comma);
  }

  private key(): void {
    if (this.text[this.at] !== '"') this.unexpected("expected a property name in double quotes");
    this.string();
    this.skipSpace();
    if (this.text[this.at] !== ":") this.unexpected("expected a colon after the property name");
    this.at++;
    this.skipSpace();
  }

  private string(): void {
    this.at++;
    for (;;) {
      this.consume(plainChars);
      const char = this.text[this.at];
      if (char === '"') break;
      if (char === undefined || this.lookingAt(unfinished)) this.fail(cutShort, this.text.length);
      if (char === "\n" || char === "\r") {
        this.fail("a line break inside a string; is a closing quote missing?");
      }
      if (char < " ") this.fail("a tab or control character inside a string; it must be escaped");
      if (!this.consume(escape)) this.fail("an invalid escape; a backslash is written twice");
    }
    this.at++;
  }

  private skipSpace(): void {
    this.consume(space);
    while (this.jsonc && this.lookingAt(/\/[/*]/y)) {
      const start = this.at;
      if (this.text[start + 1] === "/") this.consume(restOfLine);
      else {
        const end = this.text.indexOf("*/", start + 2);
        if (end < 0) this.fail("a comment that is never closed");
        this.at = end + 2;
      }
      this.jsoncRanges.push([start, this.at]);
      this.consume(space);
    }
  }

  private lookingAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private consume(pattern: RegExp): boolean {
    const found = this.lookingAt(pattern);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private unexpected(otherwise: string): never {
    if (this.at === this.text.length) this.fail(cutShort);
    this.fail(mistakesAnywhere().find(([sign]) => this.lookingAt(sign))?.[1] ?? otherwise);
  }

  private fail(reason: string, at = this.at): never {
    throw new JsonMistake(at, reason);
  }
}

/** The text as plain JSON, less what only JSONC allows; or its first mistake. */
export function checkJson(text: string, jsonc: boolean): string | JsonMistake {
  const checker = new JsonScanner(text, jsonc);
  try {
    checker.run();
  } catch (thrown) {
    if (thrown instanceof JsonMistake) return thrown;
    throw thrown;
  }
  let plain = "";
  let from = 0;
  for (const [start, end] of checker.jsoncRanges.sort((a, b) => a[0] - b[0])) {
    plain += `${text.slice(from, start)} `;
    from = end;
  }
  return plain + text.slice(from);
}
