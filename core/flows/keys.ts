export interface Key {
  key: string;
  code: string;
  /** The legacy number, which many pages still read. */
  keyCode: number;
  text?: string;
}

const NAMED: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Shift: 16,
  Control: 17,
  Alt: 18,
  Pause: 19,
  CapsLock: 20,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Insert: 45,
  Delete: 46,
  Meta: 91,
  ContextMenu: 93,
  AltGraph: 225,
  ...Object.fromEntries(Array.from({ length: 24 }, (_, index) => [`F${index + 1}`, 112 + index])),
};

/** On a US keyboard: the key's characters, its code and its number. */
const PUNCTUATION: [characters: string, code: string, keyCode: number][] = [
  [" ", "Space", 32],
  [";:", "Semicolon", 186],
  ["=+", "Equal", 187],
  [",<", "Comma", 188],
  ["-_", "Minus", 189],
  [".>", "Period", 190],
  ["/?", "Slash", 191],
  ["`~", "Backquote", 192],
  ["[{", "BracketLeft", 219],
  ["\\|", "Backslash", 220],
  ["]}", "BracketRight", 221],
  ["'\"", "Quote", 222],
];

export const MODIFIER_BITS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };

function characterKey(key: string): Key {
  const upper = key.toUpperCase();
  if (/^[a-z\d]$/i.test(key)) {
    return {
      key,
      code: `${/\d/.test(key) ? "Digit" : "Key"}${upper}`,
      keyCode: upper.charCodeAt(0),
      text: key,
    };
  }
  const [, code = "", keyCode = 0] = PUNCTUATION.find(([characters]) => characters.includes(key)) ?? [];
  return { key, code, keyCode, text: key };
}

/** Takes a key's value, as Chrome records it, or its code, as Puppeteer also allows: `a`, `KeyA`, `ShiftLeft`. */
export function keyNamed(name: string): Key | null {
  if ([...name].length === 1) return characterKey(name);
  const character =
    /^(?:Key|Digit)(\w)$/.exec(name)?.[1]?.toLowerCase() ??
    PUNCTUATION.find(([, code]) => code === name)?.[0][0];
  if (character) return characterKey(character);
  const key = name.replace(/^(Alt|Control|Meta|Shift)(Left|Right)$|^Numpad(Enter)$/, "$1$3");
  const keyCode = Object.hasOwn(NAMED, key) ? NAMED[key] : undefined;
  if (keyCode === undefined) return null;
  const code = name in MODIFIER_BITS ? `${name}Left` : name;
  return key === "Enter" ? { key, code, keyCode, text: "\r" } : { key, code, keyCode };
}
