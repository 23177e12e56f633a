import { shipped } from "../../shipped.ts";
import type { Host } from "../../lib/cli/host.ts";
import { main } from "../../lib/cli/main.ts";
import { folderOf } from "../../lib/cli/paths.ts";

export const ROOT = Deno.realPathSync(new URL("../..", import.meta.url));
export const WHILE_SK = Deno.readTextFileSync(`${ROOT}/domains/while/semantics.sk`);
export const COUNT = "x := 0;\nwhile (x < 3)\n  x := x + 1\n";

/** A C program with this body in `main`, which starts on line 2. */
export function inMain(body: string) {
  return `int main() {\n${body}\n}\n`;
}

/** A temporary directory with some files, in which command lines run in this process. */
export function folder(contents: Record<string, string | Uint8Array> = {}, prefix = "marrow é #% ") {
  const directory = Deno.realPathSync(Deno.makeTempDirSync({ prefix }));
  for (const [name, content] of Object.entries(contents)) {
    Deno.mkdirSync(folderOf(`${directory}/${name}`), { recursive: true });
    Deno.writeFileSync(
      `${directory}/${name}`,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  }

  async function runWith(overrides: Partial<Host>, ...args: string[]) {
    let out = "";
    let err = "";
    const status = await main(args, shipped, {
      directory,
      colour: false,
      interactive: false,
      debug: false,
      print: (text) => void (out += text),
      warn: (text) => void (err += text),
      readInput: () => null,
      ...overrides,
    });
    return {
      status,
      out,
      err,
      get json() {
        return out.trimEnd().split("\n").map((line) => JSON.parse(line));
      },
    };
  }

  return {
    directory,
    runWith,
    run: (...args: string[]) => runWith({}, ...args),
    read: (name: string) => Deno.readTextFileSync(`${directory}/${name}`),
    list: (name = ".") => [...Deno.readDirSync(`${directory}/${name}`)].map(({ name }) => name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(directory, { recursive: true }),
  };
}

/** Runs another process to its end. */
export async function spawn(program: string, args: string[], options: Deno.CommandOptions = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  const { code, stdout, stderr } = await new Deno.Command(program, { ...options, args, env }).output();
  return { status: code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}
