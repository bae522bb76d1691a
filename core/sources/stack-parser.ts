import type { Place } from "./positions.ts";

export interface PrintedFrame extends Place {
  functionName: string;
  /** It ran in evaluated code, so its place is that of the `eval` or `new Function`. */
  evaluated: boolean;
}

const MAX_FRAMES = 200;
const MAX_LINE_CHARACTERS = 4_000;
const MAX_NAME_CHARACTERS = 200;

/** What engines print in place of a URL, and the URLs of extensions, which the probe is one of. */
const NOT_THE_PAGE =
  /^(?:<anonymous|(?:chrome|moz|safari-web)-extension:|(?:resource|chrome|pptr|node):|extensions::|(?:self-hosted|native|debugger eval code)$)/;

function parsePlace(text: string): Place | null {
  const numbers = /:(\d{1,9}):(\d{1,9})$/.exec(text);
  if (!numbers) return null;
  return { url: text.slice(0, numbers.index), line: Number(numbers[1]), column: Number(numbers[2]) };
}

/** `eval at f (eval at g (URL:1:2)), <anonymous>:3:4` was evaluated from `URL:1:2`. */
function parseV8EvalOrigin(text: string): Place | null {
  const origin = text.slice(0, text.lastIndexOf("), "));
  let end = origin.length;
  while (origin[end - 1] === ")") end--;
  return parsePlace(origin.slice(origin.lastIndexOf(" (") + 2, end));
}

/** `NAME (PLACE)` or `PLACE`. Names and URLs may both hold brackets, but only a data URL holds spaces. */
function parseV8Frame(printed: string): PrintedFrame | null {
  const text = printed.replace(/^async /, "");
  let name = "";
  let where = text;
  if (text.endsWith(")")) {
    const spaced = text.search(/ \((?:eval at |data:)/);
    const open = spaced >= 0 ? spaced : text.lastIndexOf(" (");
    if (open < 0) return null;
    name = text.slice(0, open);
    where = text.slice(open + 2, -1);
  }
  const evaluated = where.startsWith("eval at ");
  const place = evaluated ? parseV8EvalOrigin(where) : parsePlace(where);
  const functionName = name.endsWith("<anonymous>") ? "" : name.replace(/ \[as [^[]*\]$/, "");
  return place && { ...place, functionName, evaluated };
}

/** `CAUSE*NAME@PLACE`, where evaluated code reads `URL line 2 > eval:1:5`. Names and URLs may both hold an @. */
function parseFirefoxFrame(text: string): PrintedFrame | null {
  const beforeScheme = text.search(/@[a-z][a-z\d+.-]{1,30}:(?!\d)/);
  const at = beforeScheme >= 0 ? beforeScheme : text.indexOf("@");
  const place = at < 0 ? null : parsePlace(text.slice(at + 1));
  if (!place) return null;
  const path = text.slice(text.lastIndexOf("*", at) + 1, at);
  // `outer/inner` is a function inside another, and `outer/<` one without a name.
  const functionName = path.slice(path.lastIndexOf("/") + 1).replaceAll("<", "");
  const origin = / line (\d{1,9}) > /.exec(place.url);
  if (!origin) return { ...place, functionName, evaluated: false };
  const url = place.url.slice(0, origin.index);
  return { url, line: Number(origin[1]), column: 1, functionName, evaluated: true };
}

function parseFrame(line: string): PrintedFrame | null {
  if (line.length > MAX_LINE_CHARACTERS) return null;
  const text = line.trim();
  return text.startsWith("at ") ? parseV8Frame(text.slice(3)) : parseFirefoxFrame(text);
}

/** The page's frames in a stack that V8 or Firefox printed. A page can forge it: what is not a frame is skipped. */
export function parseStack(stack: string): PrintedFrame[] {
  const frames: PrintedFrame[] = [];
  for (const line of stack.split("\n")) {
    const frame = parseFrame(line);
    if (!frame || frame.url === "" || frame.line < 1 || NOT_THE_PAGE.test(frame.url)) continue;
    const functionName = frame.functionName.slice(0, MAX_NAME_CHARACTERS);
    if (frames.push({ ...frame, column: Math.max(1, frame.column), functionName }) === MAX_FRAMES) break;
  }
  return frames;
}
