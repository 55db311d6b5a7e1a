import fs from "node:fs";
import { repository } from "./children.js";
import { needs } from "./needs.js";
import { type Layout, scratch } from "./scratch.js";

/** A scratch project in which kindfs, and all that it is developed with, look installed. */
export function asUser(layout: Layout) {
  needs("the built package");
  const links = fs
    .readdirSync(`${repository}node_modules`)
    .map((name) => [`node_modules/${name}`, `link ${repository}node_modules/${name}`]);
  return scratch({
    "package.json": '{ "type": "module" }',
    ...Object.fromEntries(links),
    "node_modules/kindfs": `link ${repository}`,
    ...layout,
  });
}
