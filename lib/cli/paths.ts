/** The little that is needed of paths. Loading `node:path` and `node:url` would slow every start. */
import { system } from "./system.ts";

const IS_WINDOWS = system.isWindows;
const ABSOLUTE = IS_WINDOWS ? /^([a-z]:)?[\\/]/i : /^\//;

/** The directory part of a path, with its last separator; empty if it has none. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), IS_WINDOWS ? path.lastIndexOf("\\") : -1) + 1);
}

/** The last part of a path. */
export function nameOf(path: string): string {
  return path.slice(folderOf(path).length);
}

/** In lower case, with its dot; empty if there is none. */
export function extensionOf(path: string): string {
  return /\.[^.]*$/.exec(nameOf(path))?.[0].toLowerCase() ?? "";
}

/** `path` as seen from `directory`. */
export function join(directory: string, path: string): string {
  if (ABSOLUTE.test(path)) return path;
  return nameOf(directory) === "" ? directory + path : `${directory}/${path}`;
}

/** The URL of an absolute path. */
export function fileUrlOf(path: string): string {
  const url = new URL("file:///");
  url.pathname = (IS_WINDOWS ? path.replaceAll("\\", "/") : path).replace(/[%\\\s]/g, encodeURIComponent);
  return url.href;
}

/** The absolute path of a `file:` URL. */
export function pathOf(url: string): string {
  return decodeURIComponent(new URL(url).pathname).slice(IS_WINDOWS ? 1 : 0);
}

/** Orders names as people count, `2.c` before `10.c`, and alike in every locale. */
export function naturally(a: string, b: string): number {
  const keyOf = (name: string): string => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(32, "0"));
  const [left, right] = keyOf(a) === keyOf(b) ? [a, b] : [keyOf(a), keyOf(b)];
  return left < right ? -1 : Number(left > right);
}
