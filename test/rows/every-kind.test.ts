// The pairs come from the table of rows, so a kind that nothing can provoke fails here.
import { describe, expect, test } from "vitest";
import { forms } from "../support/forms.js";
import { needs } from "../support/needs.js";
import { fileRows, fileSystemRows, osRows, rowOf, streamRows, widestRow } from "../support/rows.js";
import { provokeOnHandle, provokeOnPath } from "./provoke-files.js";
import { osProvokers, provokeBy, streamProvokers } from "./provoke-others.js";

needs("Linux's error codes and limits");

describe.each([
  ["file system", fileSystemRows, (op, kind) => provokeOnPath(forms[0], op, kind)],
  ["kindfs/sync", forms[1].host, (op, kind) => provokeOnPath(forms[1], op, kind)],
  ["handle", fileRows, provokeOnHandle],
  ["stream", streamRows, provokeBy(streamProvokers)],
  ["os", osRows, provokeBy(osProvokers)],
] as const)("%s", (name, table, provoke) => {
  const rowFor = (op) => (name === "kindfs/sync" ? rowOf(op, { exclusive: true }) : widestRow(op));
  const pairs = Object.keys(table).flatMap((op) => rowFor(op).map((kind) => [op, kind]));

  test.each(pairs)("%s can give %s", async (op, kind) => {
    const { error } = await provoke(op, kind);
    expect(error).toMatchObject({
      kind,
      op,
      path: expect.any(String),
      code: expect.any(String),
      message: expect.stringMatching(/^[^\n]+: [^\n]+$/),
    });
    expect(JSON.parse(JSON.stringify(error))).toStrictEqual(error);
  });
});
