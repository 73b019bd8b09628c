import { isRecord, type OptionChecker } from "../../core/options.ts";
import { hexOfName } from "./color-names.ts";

/** An opaque colour: `"#1d4ed8"`, `"navy"`, `"rgb(29 78 216)"`, `"hsl(224 76% 48%)"`, `[29, 78, 216]` or `0x1d4ed8`. */
export type Color = string | number | readonly number[] | { r: number; g: number; b: number };

/** Red, green and blue from 0 to 255, then perhaps the opacity from 0 to 1. None of them is checked yet. */
type Channels = readonly unknown[];

function fromHex(digits: string): Channels {
  const pairs = digits.length <= 4 ? [...digits].map((digit) => digit + digit) : (digits.match(/../g) ?? []);
  return pairs.map((pair, index) => Number.parseInt(pair, 16) / (index === 3 ? 255 : 1));
}

/** Reads a number, or a percentage of `whole`. */
function amount(text: string, whole: number): number {
  if (!/^[\d.]+%?$/.test(text)) return Number.NaN;
  return text.endsWith("%") ? (Number(text.slice(0, -1)) * whole) / 100 : Number(text);
}

function fromHsl(parts: string[]): number[] {
  const hue = amount(parts[0].replace(/deg$/, ""), Number.NaN);
  const [saturation, lightness] = parts.slice(1).map((part) => amount(part, 100) / 100);
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((offset) => {
    const position = (offset + hue / 30) % 12;
    return 255 * (lightness - reach * Math.max(-1, Math.min(position - 3, 9 - position, 1)));
  });
}

function fromText(text: string): Channels {
  if (text === "transparent") return [0, 0, 0, 0];
  const hex = hexOfName(text) ?? /^(?:#|0x)?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.exec(text)?.[1];
  if (hex) return fromHex(hex);
  const [, model, inside = text] = /^(rgb|hsl)a?\((.*)\)$/.exec(text) ?? [];
  const parts = inside.trim().split(/\s*[,/]\s*|\s+/);
  const three = parts.slice(0, 3);
  const channels = model === "hsl" ? fromHsl(three) : three.map((part) => amount(part, 255));
  return parts.length < 3 ? [] : [...channels.map(Math.round), ...parts.slice(3).map((part) => amount(part, 1))];
}

function channelsOf(value: unknown): Channels {
  if (typeof value === "string") return fromText(value.trim().toLowerCase());
  if (typeof value === "number") return [Math.floor(value / 65_536), Math.floor(value / 256) % 256, value % 256];
  if (isRecord(value)) return [value.r, value.g, value.b, value.a ?? 1];
  return Array.isArray(value) ? value : [];
}

const isByte = (value: unknown): value is number =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < 256;

/** Checks one colour and reads it as 0xRRGGBB. */
export function checkColor(option: string, value: unknown, check: OptionChecker): number {
  const [red, green, blue, opacity = 1, ...more] = channelsOf(value);
  if (!isByte(red) || !isByte(green) || !isByte(blue) || more.length > 0) {
    return check.fail(option, 'must be a colour such as "#1d4ed8", "navy" or [R, G, B] with whole numbers up to 255');
  }
  if (opacity !== 1 && opacity !== 255) check.fail(option, "must be opaque, because pictures have no transparency");
  return (red << 16) | (green << 8) | blue;
}

/** Checks one colour or a list of them. Several bare numbers are the channels of one colour. */
export function checkColors(option: string, value: unknown, check: OptionChecker): number[] {
  if (!Array.isArray(value) || (value.length > 1 && value.every((item) => typeof item === "number"))) {
    return [checkColor(option, value, check)];
  }
  if (value.length === 0) check.fail(option, "must hold at least one colour");
  return Array.from(value, (each) => checkColor(option, each, check));
}
