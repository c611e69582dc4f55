import { inputError } from "../diagnostics/diagnostic.js";

/** Text in UTF-8, or in UTF-16 with a byte-order mark. Anything else is refused, not guessed at. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const mark = bytes[0] * 256 + bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  let text: string | undefined;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  if (text !== undefined && !text.includes("\0")) return text;
  throw inputError(
    "bad-data",
    `${name} is not text in UTF-8 or UTF-16`,
    "save it as UTF-8 (in a spreadsheet: CSV UTF-8)",
  );
}
