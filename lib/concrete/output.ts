/** The output of a path. It is a string, in which the lone surrogates U+DC80 to U+DCFF stand for bytes. */

/** A run that prints more UTF-16 units than this is out of budget. */
export const LONGEST_OUTPUT = 2 ** 24;

const FIRST_BYTE = 0xDC00;

/** What stands for one byte in an output. */
export function byteAsOutput(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : FIRST_BYTE + byte);
}

/** The text of an output. Its bytes are read as UTF-8, and those that are not become U+FFFD. */
export function decodeOutput(output: string): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return output.replace(
    /[\uDC80-\uDCFF]+/gu,
    (bytes) => decoder.decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0) - FIRST_BYTE)),
  );
}
