import { type FileRequest, filesNamed, parse } from "../language/parse.js";
import type { Model } from "../model/model.js";

export interface LoadOptions {
  /** The name that diagnostics give the model. */
  name?: string;
  /** Fetches a file by the path written in the model. */
  readFile: (path: string) => Promise<Uint8Array | string>;
}

/** Parses a model whose `table` or `input` lines name files. */
export async function loadModel(text: string, { name, readFile }: LoadOptions): Promise<Model> {
  const requests = filesNamed(text, name);
  if (requests.length === 0) return parse(text, { name });
  // Imported here, so that a model without files does not wait for the CSV reader to load.
  const [{ readCsv, valueOf }, { data }] = await Promise.all([
    import("./csv.js"),
    import("./series.js"),
  ]);
  const load = async <Content>(
    kind: FileRequest["kind"],
    read: (input: Uint8Array | string, path: string) => Promise<Content>,
  ): Promise<Record<string, Content>> => {
    const paths = new Set(
      requests.filter((request) => request.kind === kind).map(({ path }) => path),
    );
    return Object.fromEntries(
      await Promise.all(
        [...paths].map(async (path) => [path, await read(await readFile(path), path)]),
      ),
    );
  };
  const tables = await load("table", async (input, path) => {
    const sheet = readCsv(input, path);
    return sheet.rows.map(({ cells }) => cells.map((cell) => valueOf(cell, sheet)));
  });
  const series = await load("input", async (input, path) => {
    const named = requests
      .filter((request) => request.kind === "input" && request.path === path)
      .flatMap(({ column }) => column ?? [null]);
    const columns = named.includes(null)
      ? undefined
      : Object.fromEntries(named.map((column) => [column, column]));
    return data(input, { name: path, columns });
  });
  return parse(text, { name, files: { tables, series } });
}
