import { messageOf } from "./error-message.ts";

/** JSON starts with an ASCII character, so a zero byte gives UTF-16 away also where it has no mark. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return "utf-8";
}

/** The text of a JSON file in UTF-8 or UTF-16, trimmed; null where it is neither. */
export function decodeJsonText(bytes: Uint8Array): string | null {
  try {
    // As a stream, a character cut in half at the end is no error, and reads as truncation later.
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: true });
    // `trim` also takes a second byte-order mark, which a conversion between encodings can leave.
    return text.trim();
  } catch {
    return null;
  }
}

/** Throws sentences for the user. They quote nothing from the file, which may hold secrets. */
export function parseJsonFile(bytes: Uint8Array): unknown {
  const text = decodeJsonText(bytes);
  if (text === null) throw new Error("It is neither UTF-8 nor UTF-16. Save it as UTF-8.");
  if (text === "") throw new Error("It is empty.");
  if (!/^[{[]/.test(text)) throw new Error('It is not JSON: it does not start with "{".');
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = /at position (\d+)/.exec(messageOf(cause))?.[1];
    const where = position ? ` at line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw new Error(`It is not valid JSON${where}.`, { cause });
  }
}
