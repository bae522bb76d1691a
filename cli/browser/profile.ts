import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** An empty browser profile in a temporary folder. */
export async function createProfile(dockSide: "bottom" | "undocked", parent = tmpdir()): Promise<string> {
  await mkdir(parent, { recursive: true });
  const profile = await mkdtemp(join(parent, "keyhole-profile-"));
  const preferences = {
    currentDockState: JSON.stringify(dockSide),
    "disable-locale-info-bar": "true",
    "inspector-view.split-view-state": JSON.stringify({ horizontal: { size: 420 } }),
  };
  await mkdir(join(profile, "Default"));
  await writeFile(join(profile, "Default/Preferences"), JSON.stringify({ devtools: { preferences } }));
  return profile;
}

export function profileFlags(profile: string, sandbox: boolean): string[] {
  return [
    `--user-data-dir=${profile}`,
    "--no-default-browser-check",
    // With these two, a temporary profile asks for nothing from the system's keyring.
    "--password-store=basic",
    "--use-mock-keychain",
    ...(sandbox ? [] : ["--no-sandbox"]),
  ];
}

export function removeProfile(profile: string): Promise<void> {
  // The browser's helper processes can still be writing to it.
  return rm(profile, { recursive: true, force: true, maxRetries: 5 });
}
