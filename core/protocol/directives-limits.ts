/** Apart from the schemas, so that the page's code can import them. */

export const MAX_SCRIPTS = 3_000;
export const MAX_URL_CHARACTERS = 1_000;
