export function hasDisplay(): boolean {
  const { env, platform } = process;
  if (platform === "darwin" || platform === "win32") return !env.CI && !env.SSH_CONNECTION;
  return Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}
