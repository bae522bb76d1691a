export const BROWSER = import.meta.env.MODE === "firefox" ? "firefox" : "chromium";
