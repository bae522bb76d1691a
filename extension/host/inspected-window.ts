export const { tabId } = chrome.devtools.inspectedWindow;

/** Firefox's DevTools API loses the page when an earlier one is dropped from the back/forward cache. */
export class PageLostError extends Error {
  constructor() {
    super("DevTools has lost track of this page. Close DevTools and open it again.");
  }
}

type Failure = Partial<chrome.devtools.inspectedWindow.EvaluationExceptionInfo>;

function errorFrom({ isException, value, description = "", details = [] }: Failure): Error {
  return new Error(isException ? value : description.replace("%s", details.join(", ")));
}

/**
 * Evaluates with the Console's helpers, in the top frame or in the first frame at `frameURL`. It works under
 * any CSP, and while the page is paused.
 */
export function evaluateInPage(script: string, frameURL?: string): Promise<unknown> {
  // Only the callback form answers alike in Chromium and Firefox.
  return new Promise((resolve, reject) => {
    chrome.devtools.inspectedWindow.eval(script, frameURL ? { frameURL } : {}, (value, failure?: Failure) => {
      if (chrome.runtime.lastError) reject(new PageLostError());
      else if (failure) reject(errorFrom(failure));
      else resolve(value);
    });
  });
}
