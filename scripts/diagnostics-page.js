import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: ["src/diagnostics/catalogue/index.ts"],
  bundle: true,
  format: "esm",
  write: false,
});
const { catalogue } = await import(
  `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
);

const sections = Object.entries(catalogue).map(([heading, entries]) => {
  const rows = Object.entries(entries).map(
    ([code, { severity, summary }]) => `| \`${code}\` | ${severity} | ${summary} |`,
  );
  return [`## ${heading}\n`, "| Code | Kind | Meaning |", "|---|---|---|", ...rows].join("\n");
});
const opening =
  "# Diagnostics\n\nAn error stops the command. A warning goes to standard error, and into the result's `warnings`.";
writeFileSync("docs/diagnostics.md", `${[opening, ...sections].join("\n\n")}\n`);
