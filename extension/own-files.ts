import browser from "webextension-polyfill";

export async function readOwnFile(path: string): Promise<string> {
  return (await fetch(browser.runtime.getURL(path))).text();
}

export function isOwnPage(sender: { url?: string } | undefined): boolean {
  return sender?.url?.startsWith(browser.runtime.getURL("")) ?? false;
}
