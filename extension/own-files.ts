import browser from "webextension-polyfill";

export async function readOwnFile(path: string): Promise<string> {
  return (await fetch(browser.runtime.getURL(path))).text();
}
