/**
 * `deno task bench:sweep [FILE|DIR...]`: the CPU time of a sweep on one worker, against that of analysing the same cells
 * with their points. Each is a process of its own, so that neither warms the other's code.
 */
import { Analyser, compare, type Language, readPrograms, type SweepProgram } from "../mod.ts";

const domains = ["interval", "octagon", "polyhedra"];
const widenings = ["standard", "narrow", "thresholds+narrow", "lookahead+narrow", "unroll(1)+narrow"];
const ROUNDS = 3;

/** The values at points are described only when they are read, so that is measured both ways. */
function analyseAll(programs: readonly SweepProgram[], reads: boolean): void {
  const analysers = new Map<Language, Analyser[]>();
  for (const { language, file, text, read } of programs) {
    if (language === undefined) continue;
    const all = analysers.get(language) ??
      domains.flatMap((domain) =>
        widenings.map((widening) => new Analyser(language, { domain, widening, points: true }))
      );
    analysers.set(language, all);
    const program = language.load({ file, text }, read);
    for (const analyser of all) {
      const { points = [] } = analyser.analyse(program);
      if (reads) points.map(({ before, after }) => [before, after]);
    }
  }
}

const JOBS: Record<string, (programs: readonly SweepProgram[]) => unknown> = {
  "analyses, points read": (programs) => analyseAll(programs, true),
  "analyses, points unread": (programs) => analyseAll(programs, false),
  "sweep without the gap": async (programs) =>
    (await compare({ programs, domains, widenings, workers: 1, gap: false })).toText(),
  "sweep with the gap": async (programs) => (await compare({ programs, domains, widenings, workers: 1 })).toText(),
};

if (Object.hasOwn(JOBS, Deno.args[0])) {
  await JOBS[Deno.args[0]](await readPrograms(Deno.args.slice(1)));
  const { user, system } = process.cpuUsage();
  console.log(`${(user + system) / 1e6}`);
} else {
  const paths = Deno.args.length > 0 ? Deno.args : ["examples"];
  const best = new Map<string, number>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const job of Object.keys(JOBS)) {
      const args = ["run", "-q", "--no-check", "--allow-read", import.meta.url, job, ...paths];
      const { success, stdout } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync();
      if (!success) Deno.exit(1);
      best.set(job, Math.min(best.get(job) ?? Infinity, Number(new TextDecoder().decode(stdout))));
    }
  }
  const [base] = best.values();
  for (const [job, seconds] of best) {
    console.log(`${job.padEnd(24)} ${seconds.toFixed(1)} s of CPU, ${(seconds / base).toFixed(2)} times`);
  }
}
