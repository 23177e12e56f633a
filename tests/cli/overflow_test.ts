import { assert } from "../assert.ts";
import { folder, inMain } from "./support.ts";

const FILES = { "a.c": inMain("int x = 2147483647;\nx += rand(0, 1);\nassert(x > 0);") };
const CERTAIN = { "a.c": inMain("int x = 2147483647;\nx++;") };

Deno.test("analyse and compare take --overflow", async () => {
  using place = folder(FILES);
  for (const [mode, status, proved, alarms] of [["assume", 0, 1, 0], ["alarm", 1, 1, 1], ["wrap", 1, 0, 0]]) {
    const analysed = await place.run("analyse", "a.c", "--overflow", mode, "--json");
    assert.deepEqual([analysed.status, analysed.json[0].assumptions.length], [status, Number(mode === "assume")], mode);
    const compared = await place.run(
      "compare",
      "a.c",
      "--preset",
      "default",
      "--overflow",
      mode,
      "--workers",
      "0",
      "--json",
    );
    assert.deepEqual(
      [compared.status, compared.json[0].proved, compared.json[0].alarms],
      [status, proved, alarms],
      mode,
    );
  }
});

Deno.test("run takes --overflow", async () => {
  using place = folder(CERTAIN);
  const outcomeOf = async (mode) => {
    const { status, out, err } = await place.run("run", "a.c", "--overflow", mode);
    return `${status} ${out}${err}`;
  };
  assert.match(await outcomeOf("assume"), /^0 x = 2147483648.*\na.c:3:1: the run goes on.*no signed overflow\n$/);
  assert.match(await outcomeOf("alarm"), /^1 a.c:3:1: run-time error: signed-overflow\n$/);
  assert.match(await outcomeOf("wrap"), /^0 x = -2147483648.*\n$/);
  assert.match(await outcomeOf("trap"), /^2 .*choose assume, alarm, wrap/);
});

Deno.test("the page and the summary of several files count the assumptions", async () => {
  using place = folder({ ...FILES, "b.c": FILES["a.c"] });
  assert.match((await place.run("analyse", ".", "--html", "pages/")).out, /2 of 2 assertions proved; 2 assumptions\n$/);
  assert.match(place.read(`pages/${place.list("pages")[0]}`), /proved under 1 assumption[^]*no signed overflow/);
});
