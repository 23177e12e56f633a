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

/** The C files of some benchmark sets, each with its known answer and a reader for what it includes. */
export function benchmarkFiles(sets) {
  const load = (url) => ({ file: url.href, text: Deno.readTextFileSync(url) });
  const read = (name, from) => {
    try {
      return load(new URL(name, from));
    } catch {
      return undefined;
    }
  };
  return sets.flatMap((set) =>
    load(new URL(`${set}/verdicts.tsv`, CORPORA)).text.trim().split("\n").slice(1).map((line) => {
      const [name, verdict] = line.split("\t");
      return { set, safe: verdict === "safe", source: load(new URL(`${set}/${name}`, CORPORA)), read };
    })
  );
}
