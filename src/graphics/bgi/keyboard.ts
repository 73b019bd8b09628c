/// <reference lib="dom" preserve="true" />

type KeyPress = Pick<KeyboardEvent, "key" | "ctrlKey" | "altKey" | "metaKey">;

/** A buffer of key codes, between the browser's events and Turbo C's `kbhit` and `getch`. */
export interface KeyboardDriver {
  kbhit(): boolean;
  getch(): Promise<number>;
  /** Whether the program has asked for a key yet. */
  readonly inUse: boolean;
  /** Takes a key press, and tells whether DOS has a code for it. */
  report(press: KeyPress): boolean;
}

/** Keys are dropped while this many codes are unread. */
const BUFFER_SIZE = 256;
const CONTROL_CODES: Readonly<Record<string, number>> = { Backspace: 8, Tab: 9, Enter: 13, Escape: 27 };
const SCAN_CODES: Readonly<Record<string, number>> = {
  Home: 71,
  ArrowUp: 72,
  PageUp: 73,
  ArrowLeft: 75,
  ArrowRight: 77,
  End: 79,
  ArrowDown: 80,
  PageDown: 81,
  Insert: 82,
  Delete: 83,
  F11: 133,
  F12: 134,
};
const SCAN_CODE_OF_F1 = 59;

/** What `getch` gives for a key press: no code, one or two. */
function codesOf({ key, ctrlKey, altKey, metaKey }: KeyPress): number[] {
  if (metaKey) return [];
  if (ctrlKey && !altKey) return /^[a-z]$/i.test(key) ? [key.charCodeAt(0) & 31] : [];
  // Alt counts for nothing here, since many layouts need it, or Ctrl and Alt together, to type a character.
  if (/^.$/u.test(key)) return [key.codePointAt(0) ?? 0];
  if (altKey) return [];
  if (key in CONTROL_CODES) return [CONTROL_CODES[key]];
  if (key in SCAN_CODES) return [0, SCAN_CODES[key]];
  return /^F([1-9]|10)$/.test(key) ? [0, SCAN_CODE_OF_F1 + Number(key.slice(1)) - 1] : [];
}

/** Makes a keyboard with an empty buffer, which works until `signal` aborts. */
export function createKeyboard(signal: AbortSignal): KeyboardDriver {
  const unread: number[] = [];
  const waiting: { resolve(code: number): void; reject(reason: unknown): void }[] = [];
  let inUse = false;

  function deliver(): void {
    if (signal.aborted) for (const reader of waiting.splice(0)) reader.reject(signal.reason);
    for (const code of unread.splice(0, waiting.length)) waiting.shift()?.resolve(code);
  }
  signal.addEventListener("abort", deliver);

  return {
    get inUse() {
      return inUse;
    },
    report(press) {
      const codes = codesOf(press);
      if (unread.length < BUFFER_SIZE) unread.push(...codes);
      deliver();
      return codes.length > 0;
    },
    kbhit() {
      inUse = true;
      return unread.length > 0 && !signal.aborted;
    },
    getch() {
      inUse = true;
      return new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        deliver();
      });
    },
  };
}
