import { createRuntime, type Directive } from "./runtime.ts";

declare global {
  interface Window {
    directive: Directive;
  }
}

const runtime = createRuntime();

window.directive = runtime.directive;
export const { unobserved } = runtime;
