// Playwright prints a stack for each debugger command, and mapping those to the sources takes a fifth of a hunt's time.
const mapToSources = Error.prepareStackTrace;

function prepareUnlessForCommand(error: Error, frames: NodeJS.CallSite[]): unknown {
  const names = frames.slice(0, 6).map((frame) => frame.getFunctionName());
  return names[0] === "captureRawStack" && names.includes("send") ? "" : mapToSources?.(error, frames);
}

// It runs again for each file of a worker.
if (mapToSources && mapToSources.name !== prepareUnlessForCommand.name)
  Error.prepareStackTrace = prepareUnlessForCommand;
