/**
 * Makes a strict charset from one of iconv-lite's lenient code pages. TextDecoder would not do:
 * it lacks most DOS code pages, and Node 20's misreads windows-1252
 * (https://github.com/nodejs/node/issues/60888).
 */
import { textField } from "../../errors/classify.js";
import { type Fault, fault } from "../../errors/fault.js";
import { loadFailure } from "../../operation/load-failure.js";
import type { Charset } from "./unicode.js";

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** As much of iconv-lite as is used. */
export interface Iconv {
  getDecoder(name: string): Decoder;
}

/** iconv-lite knows these, but they are not code pages in which a line feed is the byte 0x0A. */
const notCodePages = /^(?:hex|base64|utf.*|ucs.*|unicode11.*|cesu8|)$/;

/** What iconv-lite gives for bad bytes: U+FFFD, or a lone surrogate for GB18030 past Unicode's end. */
const hasBadCharacter = (text: string): boolean => text.includes("\ufffd") || !text.isWellFormed();

const gb18030Replacement = /* @__PURE__ */ Buffer.of(0x84, 0x31, 0xa4, 0x37);
/** The last byte of U+FFFC in GB18030. The first three are those of U+FFFD. */
const lastByteOfFffc = 0x36;
const searchBlockBytes = 4096;
const maxCharacterBytes = 4;

/** The fault for a failure to load iconv-lite or its tables. */
export function iconvFailure(thrown: unknown): Fault {
  return loadFailure("iconv-lite, which reads code pages", thrown);
}

/**
 * Only GB18030 can spell U+FFFD. This makes each such U+FFFD a U+FFFC, so that any that is left
 * stands for bad bytes. Where the four bytes mean something else, one digit becomes another.
 */
function withoutReplacements(bytes: Buffer): Buffer {
  let at = bytes.indexOf(gb18030Replacement);
  const copy = at < 0 ? bytes : Buffer.from(bytes);
  for (; at >= 0; at = bytes.indexOf(gb18030Replacement, at + 4)) copy[at + 3] = lastByteOfFffc;
  return copy;
}

/** Finds the block that has the first bad character, and then goes through it a byte at a time. */
function firstBad(bytes: Buffer, newDecoder: () => Decoder): number {
  let decoder = newDecoder();
  let block = 0;
  for (; block + searchBlockBytes < bytes.length; block += searchBlockBytes) {
    if (hasBadCharacter(decoder.write(bytes.subarray(block, block + searchBlockBytes)))) break;
  }
  let good = Math.max(block - 2 * maxCharacterBytes, 0);
  decoder = newDecoder();
  decoder.write(bytes.subarray(0, good));
  for (let at = good; at < bytes.length; at++) {
    const text = decoder.write(bytes.subarray(at, at + 1));
    if (hasBadCharacter(text)) break;
    if (text !== "") good = at + 1;
  }
  return good;
}

/**
 * Whether iconv-lite has a code page. `encodingExists` in its lib/index.js, as of 0.7, also says no
 * when a table fails to load, so this goes by the message that `getCodec` throws.
 */
function hasCodePage(iconv: Iconv, key: string): boolean {
  if (notCodePages.test(key)) return false;
  try {
    iconv.getDecoder(key);
    return true;
  } catch (thrown) {
    if (textField(thrown, "message")?.startsWith("Encoding not recognized")) return false;
    throw iconvFailure(thrown);
  }
}

/** The code page of that name, whose `key` has only its letters and digits. It throws a fault if there is none. */
export function codePage(iconv: Iconv, name: string, key: string): Charset {
  if (!hasCodePage(iconv, key)) {
    throw fault(
      "EINVAL",
      `the encoding "${name.slice(0, 40)}" is not supported; name UTF-8, UTF-16, UTF-32 or a code page such as "windows-1252"`,
    );
  }
  const newDecoder = (): Decoder => iconv.getDecoder(key);
  const lenient = (bytes: Buffer): string => {
    const decoder = newDecoder();
    return decoder.write(bytes) + (decoder.end() ?? "");
  };
  return {
    name,
    width: 1,
    bigEndian: false,
    decode(bytes) {
      const text = lenient(bytes);
      return hasBadCharacter(text) && hasBadCharacter(lenient(withoutReplacements(bytes)))
        ? undefined
        : text;
    },
    firstBad: (bytes) => firstBad(withoutReplacements(bytes), newDecoder),
  };
}
