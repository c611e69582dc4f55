import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogue } from "../../src/diagnostics/catalogue/index.js";
import { folderWith, kermack } from "./harness.js";

const entries = Object.values(catalogue).flatMap((section) => Object.entries(section));

test.each(entries.filter(([, { example }]) => example))(
  "the example of %s raises it",
  async (code, { severity, example }) => {
    const files = { "model.epi": example.model ?? "", ...example.files };
    const path = folderWith(files);
    const result = await kermack(
      (example.command ?? ["check", "model.epi"]).map((word) =>
        word in files ? path(word) : word,
      ),
    );
    expect(result.error).toContain(`${severity} [${code}]`);
    expect(result.code === 0).toBe(severity === "warning");
  },
);

test("the manual lists every diagnostic", () => {
  const page = readFileSync("docs/diagnostics.md", "utf8").replace(/ +/g, " ");
  for (const [code, { severity, summary }] of entries)
    expect(page).toContain(`\`${code}\` | ${severity} | ${summary}`);
});
