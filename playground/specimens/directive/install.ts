import { createDirective, type Directive } from "./runtime.ts";

declare global {
  interface Window {
    directive: Directive;
  }
}

window.directive = createDirective();
