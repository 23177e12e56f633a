import { assert } from "../assert.ts";
import { ROOT, testInFolder } from "./processes.ts";
import { actOut } from "./tutorial.ts";

testInFolder("every command of the tutorial prints what the page shows", (folder) => {
  const page = Deno.readTextFileSync(new URL("docs/tutorial.md", ROOT));
  let commands = 0;
  for (const { command, shown, printed } of actOut(page, folder)) {
    const pattern = shown.split("…").map(RegExp.escape).join("[\\d,]+");
    if (!new RegExp(`^${pattern}$`).test(printed)) assert.equal(printed, shown, `${command} prints\n${printed}`);
    commands++;
  }
  assert.equal(commands, page.match(/^\$ /gm).length);
});
