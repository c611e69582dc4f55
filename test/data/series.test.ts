import { expect, test } from "vitest";
import { data } from "../../src/data/index.js";

const clean = "date,cases\n2020-03-01,3\n2020-03-02,\n2020-03-03,8\n";

test.each([
  ["clean", clean],
  ["BOM and CRLF", Buffer.from(`\ufeff${clean.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
  ["semicolons, newest first", "Date; Cases\n2020-03-03;8\n\n2020-03-02;NA\n2020-03-01;3"],
])("reads a file: %s", async (_name, input) => {
  expect(await data(input, { columns: { cases: "cases" } })).toMatchObject({
    time: ["2020-03-01", "2020-03-02", "2020-03-03"],
    series: { cases: [3, null, 8] },
  });
});

test.each([
  ["t,n\n1,<5", 'row 2: n holds "<5"'],
  ["n,t\n#N/A,1\n2,2", 'n holds "#N/A"'],
  ["t;n\n1;7.766", 'row 2: n holds "7.766"'],
  ["t,n\n1,1,234", "more cells than headers"],
  ["t,n\n03/04/2020,1", 't holds "03/04/2020"'],
  ["t,n\n1,1\n1,2", "1 comes twice"],
])("refuses what it could misread: %j", async (input, message) => {
  await expect(data(input)).rejects.toThrow(message);
});
