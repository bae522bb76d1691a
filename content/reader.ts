/**
 * The code that only answers questions. A client loads it with its first request, so a page that nobody
 * inspects never parses it. It runs late, so its own modules take no built-in: the probe's do that for it.
 */
import { giveListsLoops } from "./base/list-loops.ts";
import { collectionHandlers } from "./collections/collection-handlers.ts";
import { addStackOf } from "./collections/entry-pages.ts";
import { directiveHandlers } from "./directives/directive-handlers.ts";
import { answerInTurn } from "./in-turn.ts";
import { pageHandlers } from "./page-handlers.ts";
import { answer, answerWith } from "./probe-api.ts";
import { heldResources } from "./resources/held-resources.ts";
import { resourceHandlers } from "./resources/resource-handlers.ts";
import { shimHandlers } from "./shims/shim-handlers.ts";
import { readerTools } from "./toolkit.ts";
import { valueHandlers } from "./values/value-handlers.ts";
import { wasmHandlers } from "./wasm/empty-slots.ts";

giveListsLoops();
readerTools.addStackOf = addStackOf;
readerTools.heldResources = heldResources;
answerWith({
  inTurn: ({ requests }) => answerInTurn(requests, answer),
  ...pageHandlers,
  ...valueHandlers,
  ...collectionHandlers,
  ...directiveHandlers,
  ...resourceHandlers,
  ...shimHandlers,
  ...wasmHandlers,
});
