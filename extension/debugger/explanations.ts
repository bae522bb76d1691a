export function explainRefusal(browserMessage: string): string {
  const cause = browserMessage.replace(/\.$/, "");
  if (/different extension/i.test(cause)) {
    return "The browser refused the debugger because another extension has a frame in this page. Turn that extension off here, reload and try again.";
  }
  if (/policy/i.test(cause)) {
    return `A policy of this browser forbids the debugger (${cause}). Run "keyhole check" instead.`;
  }
  return `The browser refused to attach the debugger to this tab (${cause}). Open an http or https page and try again.`;
}

export function explainDetach(reason: string): string {
  return reason === "canceled_by_user"
    ? "The debugger detached because the browser's debugging bar was dismissed. Try again, and leave the bar open until Keyhole has finished."
    : "The debugger detached because the tab closed or went to a page that extensions cannot enter. Return to the site and try again.";
}
