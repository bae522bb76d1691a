import { safeText } from "./print/terminal.ts";

/** GitHub's runner takes a line that starts with `::` for a command, however far it is indented. */
export function withoutCommands(text: string): string {
  return text.replace(/^(\s*):(?=:)/gm, "$1: ");
}

/** For standard output: text that has the page's words in it. */
export function print(text: string): void {
  console.log(withoutCommands(text));
}

export function warn(message: string): void {
  console.error(withoutCommands(message.split("\n").map(safeText).join("\n")));
}
