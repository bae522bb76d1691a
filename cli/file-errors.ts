const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** `attempt` reads "Cannot read report.json". */
export function fileError(attempt: string, thrown: unknown): Error {
  const { code = "", message } = thrown as NodeJS.ErrnoException;
  return new Error(`${attempt}: ${CAUSES[code] ?? message}.`, { cause: thrown });
}
