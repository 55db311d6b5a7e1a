// Writes what is derived from the source: the lists of top-level functions, the report of the public
// API, and the rows in the manual. With --lists it writes only the lists, which a build needs first.
// With --check it writes nothing, and fails if anything is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { declarations } from "./api-report.js";
import { operationLists } from "./operation-lists.js";
import { tables } from "./rows.js";

const lookup = ["NotFound", "PermissionDenied", "NotDirectory", "InvalidPath", "Io"];
const added = {
  signal: "Aborted, TimedOut with signal",
  exclusive: "AlreadyExists with exclusive",
  overwrite: "AlreadyExists without overwrite",
  maxBytes: "TooLarge with maxBytes",
};
const ticked = (names) => names.map((name) => `\`${name}\``);

function rowsForReport() {
  const line = ([op, { kinds, options = [] }]) =>
    `${op}: ${[kinds.toSorted().join(", ") || "none", ...options.map((name) => added[name])].join("; ")}`;
  return `## Rows\n\n\`\`\`text\n${Object.entries(tables.rows).map(line).join("\n")}\n\`\`\`\n`;
}

function rowsForManual(title, table) {
  const lines = Object.entries(table)
    .filter(([, { kinds, options }]) => kinds.length > 0 || options)
    .map(([op, { kinds, options = [] }]) => {
      const looksUp = lookup.every((kind) => kinds.includes(kind));
      const listed = looksUp
        ? ["Lookup", ...ticked(kinds.filter((kind) => !lookup.includes(kind)))]
        : ticked(kinds);
      return `| \`${op}\` | ${listed.join(", ") || "none"} | ${ticked(options).join(", ")} |`;
    });
  return `### ${title}\n\n| \`op\` | Kinds | Changed by |\n| --- | --- | --- |\n${lines.join("\n")}\n`;
}

async function formatted(path, text) {
  return format(text, { ...(await resolveConfig(path)), filepath: path });
}

function manual(path) {
  const marker = "<!-- The rest of this page is written by `npm run generate`. -->";
  const [prose] = readFileSync(path, "utf8").split(marker);
  const sections = [
    rowsForManual("File systems", tables.fileSystemRows),
    rowsForManual("Handles", tables.fileRows),
    rowsForManual("Streams", tables.streamRows),
    rowsForManual("kindfs/os", tables.osRows),
  ];
  return formatted(path, [prose + marker, ...sections].join("\n\n"));
}

const wanted = {};
for (const [path, text] of Object.entries(operationLists(tables.fileSystemRows)))
  wanted[path] = await formatted(path, text);
if (!process.argv.includes("--lists")) {
  wanted["api/report.md"] =
    `# The public API\n\nWritten by \`npm run generate\`. A release may add to it; it may not change or remove what is here.\n\n${rowsForReport()}\n${declarations()}`;
  wanted["docs/reference/kinds.md"] = await manual("docs/reference/kinds.md");
}

for (const [path, text] of Object.entries(wanted)) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) {
    console.error(
      `${path} is out of date. If the change is meant, run npm run generate and commit it.`,
    );
    process.exitCode = 1;
  }
}
