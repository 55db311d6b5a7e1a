/** Finds the charset that an `encoding` option names. */
import { text } from "../../operation/arguments.js";
import { codePage, type Iconv, iconvFailure } from "./code-pages.js";
import requireIconv from "./require-iconv.cjs";
import { type Charset, utf16be, utf16le, utf32be, utf32le, utf8 } from "./unicode.js";

/** The names that Node, Python, iconv and Windows have for each, less their punctuation. */
const unicodeNames: readonly (readonly [RegExp, Charset])[] = [
  [/^(?:utf8(?:sig|bom|nobom|mb4)?|unicode11utf8|cp65001)$/, utf8],
  [/^(?:(?:utf16|ucs2)(?:le)?|cp1200)$/, utf16le],
  [/^(?:(?:utf16|ucs2)be|cp1201)$/, utf16be],
  [/^(?:utf32|ucs4)(?:le)?$/, utf32le],
  [/^(?:utf32|ucs4)be$/, utf32be],
];

/** Kept once it has loaded, so that the global object is touched only once. */
let iconv: Iconv | undefined;

/**
 * iconv-lite requires some of Node's modules. In an ES module that esbuild has bundled, that throws
 * unless there is a global `require`, so one is lent for the length of this call.
 */
function loadIconv(): Iconv {
  const builtIn = (name: string): unknown => process.getBuiltinModule(name);
  const lent = !("require" in globalThis) && Reflect.set(globalThis, "require", builtIn);
  try {
    const loaded = requireIconv() as Iconv;
    // `getCodec` in its lib/index.js loads the codecs on first use, and they need Node's modules too.
    loaded.getDecoder("latin1");
    return loaded;
  } catch (thrown) {
    throw iconvFailure(thrown);
  } finally {
    if (lent) Reflect.deleteProperty(globalThis, "require");
  }
}

/** The charset for an `encoding` option. The code pages are loaded when one is first named. */
export function charsetNamed(encoding: unknown): Charset {
  const name = text("encoding", encoding);
  const key = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const unicode = unicodeNames.find(([names]) => names.test(key))?.[1];
  if (unicode) return unicode;
  iconv ??= loadIconv();
  return codePage(iconv, name, key);
}
