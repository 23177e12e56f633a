import { InputError } from "../model/input_error.ts";

/** How many bytes at the start decide whether a file with no mark is UTF-16. */
const SAMPLE = 4096;

/** A well-formed UTF-8 sequence of several bytes, or else one byte, in a text that has a character for each byte. */
const HIGH_BYTES = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g;

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark: programs are mostly ASCII, whose zero bytes in UTF-16 all fall on one side. */
function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xFF && bytes[1] === 0xFE) return "utf-16le";
  if (bytes[0] === 0xFE && bytes[1] === 0xFF) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE);
  const zeros = [0, 0];
  for (let i = sample.indexOf(0); i >= 0; i = sample.indexOf(0, i + 1)) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 16) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** UTF-8 where the bytes are that, and Windows-1252 where they are not: an old comment may sit in a newer file. */
function decodeMixed(bytes: Uint8Array): string {
  const legacy = new TextDecoder("windows-1252");
  const known = new Map<string, string>();
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes)).replace(HIGH_BYTES, (found) => {
    let text = known.get(found);
    if (text === undefined) {
      const part = Uint8Array.from(found, (byte) => byte.charCodeAt(0));
      known.set(found, text = strictly("utf-8", part) ?? legacy.decode(part));
    }
    return text;
  });
}

/**
 * The text of a file as people save it: UTF-8, UTF-16 with or without a mark, or Latin-1. Every line ends in LF, and
 * the mark and the end-of-file character of DOS are gone. Refuses what is not text.
 */
export function decode(bytes: Uint8Array, file: string): string {
  const refuse = (cause: string): never => {
    throw new InputError("file error", `cannot read ${file}: ${cause}`);
  };
  if (["255,254,0,0", "0,0,254,255"].includes(bytes.subarray(0, 4).join())) refuse("it is UTF-32; save it as UTF-8");
  const wide = wideEncodingOf(bytes);
  const text = wide === undefined
    ? strictly("utf-8", bytes) ?? decodeMixed(bytes)
    : strictly(wide, bytes) ?? refuse("it is a binary file, or UTF-16 that is damaged");
  if (text.includes("\0")) refuse("it holds a zero byte, so it is a binary file and not text");
  return (text.endsWith("\x1A") ? text.slice(0, -1) : text).replace(/\r\n?/g, "\n");
}
