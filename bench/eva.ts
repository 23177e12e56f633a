/** Runs Frama-C's Eva (Debian's frama-c-base) on a program in the style of Code2Inv. */

/** Assertions are plain tests, so that every domain of Eva sees them. `int` is widened toward Marrow's unbounded one. */
const PRELUDE = String.raw`#define int long long
/*@ assigns \result \from \nothing; */ int unknown(void);
/*@ terminates \false; assigns \nothing; ensures \false; */ void halt(void);
void Frama_C_show_each_unproved(int);
#define assume(condition) do { if (!(condition)) halt(); } while (0)
#define assert(condition) do { if (!(condition)) { Frama_C_show_each_unproved(__LINE__); halt(); } } while (0)
#line 1
`;

/** Only the plug-ins that Eva needs, and no pass that merely prints or tidies. */
const OPTIONS = [
  "-no-autoload-plugins -load-module frama-c-eva,frama-c-inout,frama-c-scope -c11 -eva -eva-initialized-locals",
  "-eva-no-show-progress -eva-no-print -eva-no-remove-redundant-alarms",
].join(" ").split(" ");

/** Whether Frama-C is installed. */
export function hasEva(): boolean {
  try {
    return new Deno.Command("frama-c", { args: ["-version"] }).outputSync().success;
  } catch {
    return false;
  }
}

/** Prepares the program in `folder`. The result runs Eva on it, and tells whether every assertion was proved. */
export function evaOn(text: string, folder: string, octagons: boolean): () => boolean {
  const file = Deno.makeTempFileSync({ dir: folder, suffix: ".c" });
  Deno.writeTextFileSync(file, PRELUDE + text);
  const args = [file, ...OPTIONS, ...octagons ? ["-eva-domains", "octagon"] : []];
  return () => {
    const { success, stdout } = new Deno.Command("frama-c", { args }).outputSync();
    const log = new TextDecoder().decode(stdout);
    if (!success) throw new Error(`Eva failed:\n${log}`);
    return !log.includes("Frama_C_show_each_unproved:");
  };
}
