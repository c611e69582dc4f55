import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, kermack } from "./harness.js";

test("prints the package's version", async () => {
  expect((await kermack(["--version"])).out.trim()).toBe(
    JSON.parse(readFileSync("package.json", "utf8")).version,
  );
});

test("gives CSV when piped, a table and chart in a terminal, and JSON on request", async () => {
  const csv = (await kermack(["run", "sir"])).out.trim().split("\n");
  expect(csv[0]).toBe("time,S,I,R,new(infection),new(recovery)");
  expect(csv).toHaveLength(162);
  expect((await kermack(["run", "sir"], 80)).out).toContain("* S   o I   + R");
  const json = JSON.parse(
    (await kermack(["run", "sir", "--format", "json", "--set", "contacts=20"])).out,
  );
  expect(json).toMatchObject({
    method: "ode",
    seed: null,
    warnings: [],
    parameters: { beta: 0.6 },
  });
});

test.each(readdirSync("models"))("%s runs without a warning", async (file) => {
  expect(await kermack(["run", file.replace(".epi", "")])).toMatchObject({ code: 0, error: "" });
});

test("exits 2 on bad input and 1 on a failed computation, leaving an earlier file whole", async () => {
  const path = folderWith({ "boom.epi": "state I = 1\n-> I @ I^2", "out.csv": "earlier" });
  expect((await kermack(["run", "sir", "--until", "soon"])).code).toBe(2);
  expect((await kermack(["run", path("boom.epi"), "--out", path("out.csv")])).code).toBe(1);
  expect(readFileSync(path("out.csv"), "utf8")).toBe("earlier");
});

test("users' text stays text in SVG and CSV", async () => {
  const path = folderWith({
    "m.epi": `${readFileSync("models/sir.epi", "utf8").replace(/title.*/, 'title "<script>"')}\nscenario "=1+1" { p = 0 }`,
  });
  const { out } = await kermack(["compare", path("m.epi"), "--plot", path("m.svg")]);
  expect(out).toContain("\n'=1+1,");
  const svg = readFileSync(path("m.svg"), "utf8");
  expect(svg).toContain("&#60;script&#62;");
  expect(svg).toContain("Time (days)");
});

test("the README's fit prints its estimates and draws a PNG", async () => {
  const path = folderWith({});
  const { out } = await kermack(
    [
      "fit",
      "examples/boarding-school.epi",
      "examples/boarding-school.csv",
      "--plot",
      path("fit.png"),
    ],
    80,
  );
  expect(out).toMatch(/R0 +3\.54836 +3\.39821 +3\.70827/);
  expect(readFileSync(path("fit.png")).toString("latin1", 1, 4)).toBe("PNG");
});
