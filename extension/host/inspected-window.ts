export const { tabId } = chrome.devtools.inspectedWindow;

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
    chrome.devtools.inspectedWindow.eval(script, frameURL ? { frameURL } : {}, (value, failure?: Failure) =>
      failure ? reject(errorFrom(failure)) : resolve(value),
    );
  });
}
