import { messageOf } from "../core/error-message.ts";
import project from "../package.json" with { type: "json" };
import { type Command, parseCommand, USAGE, UsageError } from "./arguments.ts";
import { safeText } from "./print/terminal.ts";
import { show } from "./show.ts";

const ERROR_EXIT_CODE = 2;

/** The commands that need a browser are loaded on demand, since Playwright is slow to load. */
async function run(command: Command): Promise<number> {
  switch (command.name) {
    case "help":
    case "version":
      console.log(command.name === "help" ? USAGE : project.version);
      return 0;
    case "show":
      return show(command);
    case "check":
      return (await import("./check/check.ts")).check(command);
    case "open":
      return (await import("./open.ts")).open(command.url, command.sandbox);
  }
}

function complain(thrown: unknown): number {
  console.error(`keyhole: ${safeText(messageOf(thrown))}`);
  if (thrown instanceof UsageError) console.error("Run keyhole --help for the options.");
  return ERROR_EXIT_CODE;
}

// Node's own exit code for a crash is 1, which would read as a leak.
process.on("uncaughtException", (thrown) => process.exit(complain(thrown)));

async function main(): Promise<number> {
  return run(parseCommand(process.argv.slice(2)));
}

main()
  .catch(complain)
  .then((code) => {
    process.exitCode = code;
    // A scenario may have left a timer or a server running. Output that is still in a pipe gets out first.
    process.stdout.write("", () => process.stderr.write("", () => process.exit()));
  });
