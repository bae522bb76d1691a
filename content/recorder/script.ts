import type { PageScript } from "../../core/flows/page-script.ts";
import { activate, aim, beginChange, count, scroll, untilQuiet } from "./acting.ts";
import { links, whereabouts } from "./links.ts";
import { narrow } from "./query.ts";
import { stopRecording, takeRecorded } from "./recorder.ts";

export const script: PageScript<Element[]> = {
  narrow,
  aim,
  beginChange,
  activate,
  scroll,
  count,
  untilQuiet,
  whereabouts,
  links,
  takeRecorded,
  stopRecording,
};
