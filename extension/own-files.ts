export async function readOwnFile(path: string): Promise<string> {
  return (await fetch(chrome.runtime.getURL(path))).text();
}
