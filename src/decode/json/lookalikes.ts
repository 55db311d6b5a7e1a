/** Names the cause of a mistake in JSON where the text as a whole is something else. */
import { cutShort, type JsonMistake } from "./find-mistake.js";

/** How other formats start, once blank lines and # comments are passed over. No JSON starts so. */
const formats = (): (readonly [RegExp, string])[] => [
  [/^(?:---(?:\s|$)|%YAML|- |[\p{L}_][\p{L}\d_.-]*:(?:\s|$))/u, "YAML"],
  [/^(?:module\.exports|export (?:default|const)|(?:const|let|var) \w+ =)/, "JavaScript"],
  [
    /^(?:\[\[?\p{L}[^\n\]]*\]\]?\s+)*(?:export )?\p{L}[\p{L}\d_.-]*[ \t]*=/u,
    "TOML, INI or a .env file",
  ],
  [/^(?:\p{L}[\p{L}\d_ ]*[,;\t][\p{L}"]|"[^"\n]*"[,;\t]")/u, "CSV"],
];

/** How many characters at the start of a text are searched for the signs of another format. */
const sampleLength = 4096;

function otherFormat(text: string): string | undefined {
  const start = text.slice(0, sampleLength).replace(/^[ \t]*#.*/gm, "");
  const format = formats().find(([sign]) => sign.test(start.trimStart()))?.[1];
  return format && `this looks like ${format}, not JSON`;
}

/** The reason for a mistake in a file that should be one JSON value. */
export function reasonInFile(text: string, { reason }: JsonMistake): string {
  return otherFormat(text) ?? reason;
}

const useReadJson =
  "JSON Lines has one value to a line, so if the whole file is one value, use readJson";

/** The reason for a mistake in one line of JSON Lines. */
export function reasonInRecord(line: string, { at, reason }: JsonMistake): string {
  if (reason === cutShort) return `${reason}, or goes on past this line; ${useReadJson}`;
  // A line from inside a larger value: its end, or a whole key or item and what follows that.
  const before = line.slice(0, at).trim();
  const after = line.slice(at).trim();
  const isPart =
    (before === "" && /^[\]},]/.test(after)) ||
    (reason.startsWith("extra text") && /^(?::|,$|[\]},\s]{1,80}$)/.test(after));
  if (isPart) return `a part of a value that spans lines; ${useReadJson}`;
  return (
    otherFormat(line) ??
    reason.replace(/; if this is JSON Lines.*/, "; JSON Lines has one to a line")
  );
}
