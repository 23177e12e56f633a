/** Ways to get a checked semantics in a test. Whatever they give has passed the core validator. */
import { InputError } from "../../lib/model/input_error.ts";
import { checkSemantics } from "../../lib/skel/check.ts";
import { assert } from "../assert.ts";
import { validateSemantics, validateSkeleton } from "./validate_core.ts";

/** The folder of our own samples. */
export const FILES = new URL("files/", import.meta.url);

/** The texts of a folder's `.sk` files, by name. */
export function textsIn(folder) {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.endsWith(".sk")).sort();
  return new Map(names.map((name) => [name, Deno.readTextFileSync(new URL(name, folder))]));
}

/** Checks a text as main.sk. `modules` holds the texts of the files beside it, by name. */
export function load(text, modules = new Map()) {
  const read = (file) => modules.has(file) ? { file, text: modules.get(file) } : undefined;
  const semantics = checkSemantics({ file: "main.sk", text }, read);
  validateSemantics(semantics);
  return semantics;
}

/** Checks a closed skeleton. */
export function skeletonIn(semantics, text) {
  const skeleton = semantics.skeleton({ file: "skeleton", text });
  validateSkeleton(semantics, skeleton);
  return skeleton;
}

/** The `InputError` that an action must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  assert.fail("the input was accepted");
}

/** `action` must refuse a text, without its marks, for this cause and at the place between « and ». */
export function assertRefused(action, marked, cause) {
  const text = marked.replace(/[«»]/g, "");
  const { kind, message, span: { start, end } } = refusal(() => action(text));
  assert.ok(`${kind}: ${message}`.includes(cause), `${kind}: ${message}`);
  assert.equal(`${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`, marked);
}
