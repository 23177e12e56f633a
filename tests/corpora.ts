/** The folder of outside test inputs. Tests that read it are skipped where it is absent. */
export const CORPORA = new URL("../../shared/corpora/", import.meta.url);

function exists(url) {
  try {
    return Deno.statSync(url).isDirectory;
  } catch {
    return false;
  }
}

/** `Deno.test`, skipped without the corpora. */
export function corpusTest(name, fn) {
  const ignore = !exists(CORPORA);
  Deno.test({ name: ignore ? `${name} (skipped: no ../shared/corpora)` : name, ignore, fn });
}
