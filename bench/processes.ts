/**
 * `deno task bench:processes [FILE.c|DIR...]`: whole processes, Marrow beside Eva where that is installed. Marrow takes
 * a directory in one call, and Eva its files in turn.
 */
import { evaOn, hasEva } from "./eva.ts";
import { C, nest, sequence } from "./programs.ts";

const ROOT = new URL("../", import.meta.url);
const folder = Deno.makeTempDirSync();
const withEva = hasEva();

/** The median of up to nine runs, in seconds. Runs stop after ten seconds in all. */
function seconds(action: () => unknown): number {
  const times: number[] = [];
  for (let total = 0; times.length < 9 && total < 10; total += times[times.length - 1]) {
    const started = performance.now();
    action();
    times.push((performance.now() - started) / 1000);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

function deno(args: string[]): Deno.CommandOutput {
  const output = new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).outputSync();
  if (output.code > 1) throw new Error(new TextDecoder().decode(output.stderr));
  return output;
}

function written(name: string, text: string): string {
  Deno.writeTextFileSync(`${folder}/${name}.c`, text);
  return `${folder}/${name}.c`;
}

/** Prints one row, and gives Marrow's time. */
function measure(name: string, path: string, { octagons = false, eva = withEva } = {}): number {
  const marrow = (): boolean =>
    deno(["task", "-q", "analyse", path, ...octagons ? ["--domain", "octagon"] : []]).success;
  const verdict = (isProved: boolean): string => isProved ? "all proved" : "not all proved";
  const isProved = marrow();
  const time = seconds(marrow);
  let row = `${name.padEnd(24)} Marrow ${time.toFixed(3)} s, ${verdict(isProved)}`;
  if (eva) {
    const names = Deno.statSync(path).isDirectory
      ? [...Deno.readDirSync(path)].map((each) => `${path}/${each.name}`)
      : [path];
    const runs = names.filter((file) => file.endsWith(".c")).map((file) =>
      evaOn(Deno.readTextFileSync(file), folder, octagons)
    );
    let proofs: boolean[] = [];
    const other = seconds(() => proofs = runs.map((run) => run()));
    row += `; Eva ${other.toFixed(3)} s, ${verdict(!proofs.includes(false))}; Eva / Marrow = ${
      (other / time).toFixed(1)
    }`;
  }
  console.log(row);
  return time;
}

try {
  if (!withEva) console.log("Frama-C is not installed (Debian's frama-c-base), so Marrow runs alone.");
  for (const given of Deno.args) {
    const path = Deno.realPathSync(given.startsWith("/") ? given : `${Deno.env.get("INIT_CWD") ?? "."}/${given}`);
    measure(path.replace(/.*\//, ""), path);
  }
  if (Deno.args.length === 0) {
    measure("one loop", written("small", nest(C, 1)));
    measure("seq 1000, octagons", written("octagons", sequence(C, 1000)), { octagons: true });
    const short = measure("seq 10000", written("short", sequence(C, 10_000)));
    const file = written("long", sequence(C, 100_000));
    const long = measure("seq 100000", file, { eva: false });
    const { stderr } = deno(["run", "-q", "--no-check", "-R", "-E", "bench/peak_memory.ts", "analyse", file]);
    const megabytes = Math.round(Number(new TextDecoder().decode(stderr)) / 1024);
    console.log(`seq 100000 / seq 10000 = ${(long / short).toFixed(1)}, in ${megabytes} MB`);
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
