import { decode } from "../../lib/cli/decode.ts";
import { SIZE_LIMIT } from "../../lib/cli/files.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, inMain, WHILE_SK } from "./support.ts";

const utf8 = (text: string) => new TextEncoder().encode(text);

function utf16(text: string, littleEndian: boolean) {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
}

const SAVINGS: Record<string, (text: string) => Uint8Array> = {
  "a byte-order mark": (text) => utf8(`\uFEFF${text}`),
  "UTF-16LE": (text) => utf16(`\uFEFF${text}`, true),
  "UTF-16BE": (text) => utf16(`\uFEFF${text}`, false),
  "UTF-16LE without a mark": (text) => utf16(text, true),
  "UTF-16BE without a mark": (text) => utf16(text, false),
  "Latin-1 among UTF-8": (text) => utf8(text.replaceAll("é", "\x01")).map((byte) => byte === 1 ? 0xE9 : byte),
  "CRLF": (text) => utf8(text.replaceAll("\n", "\r\n")),
  "lone CR": (text) => utf8(text.replaceAll("\n", "\r")),
  "tabs": (text) => utf8(text.replaceAll(" ", "\t")),
  "non-breaking spaces": (text) => utf8(text.replaceAll(" ", "\u00A0")),
  "no last newline": (text) => utf8(text.trimEnd()),
  "the end of a DOS file": (text) => utf8(`${text}\x1A`),
};

const SAMPLES: [file: string, text: string, ...args: string[]][] = [
  ["p.WHILE", `// café\n${COUNT}`],
  ["p.C", `// café\n#define N 4\n${inMain("int x = N;\nassert(x == 4);")}`],
  ["p.Lam", "-- café\n(λx. x)\n(λy. y)\n"],
  ["p.SCM", "; café\n(define (f x) (+ x 1))\n(f 2)\n"],
  ["p.SK", `(* café *)\n${WHILE_SK}`, "--lang", "while", "--eval", "Skip"],
];

Deno.test("a file gives the same analysis however it was saved", async () => {
  for (const [name, text, ...args] of SAMPLES) {
    const file = `dé jà/${name}`;
    using here = folder({ [file]: text });
    const analysed = async () => ({ ...(await here.run("analyse", file, "--json", ...args)).json[0], stats: 0 });
    const clean = await analysed();
    assert.equal(clean.status, "complete", clean.error?.message);
    for (const [way, save] of Object.entries(SAVINGS)) {
      Deno.writeFileSync(`${here.directory}/${file}`, save(text));
      assert.deepEqual([way, await analysed()], [way, clean]);
    }
  }
});

Deno.test("what is not UTF-8 is read as Windows-1252, and what is not text is refused", () => {
  assert.equal(decode(Uint8Array.of(0xCE, 0xBB, 0xE9, 0x20, 0x80), "f"), "λé €");
  assert.throws(() => decode(Uint8Array.of(0x7F, 0x45, 0x4C, 0x46, 2, 1, 1, 0, 0, 0, 0, 0), "f"), /binary file/);
  assert.throws(() => decode(Uint8Array.of(0xFF, 0xFE, 0, 0, 0x78, 0, 0, 0), "f"), /UTF-32/);
  assert.throws(() => decode(Uint8Array.of(0xFF, 0xFE, 0x78), "f"), /damaged/);
});

Deno.test("a directory is walked in natural order, once", async () => {
  const names = ["d/2.while", "d/10.WHILE", "d/a/1.while", "d/B.while"];
  using here = folder(Object.fromEntries([...names, "d/.hidden/x.while", "d/notes.txt"].map((name) => [name, "skip"])));
  Deno.symlinkSync("..", `${here.directory}/d/a/loop`);
  const { status, json } = await here.run("analyse", "d/", "--json");
  assert.deepEqual([status, json.map(({ file }) => file)], [0, names]);
  assert.match((await here.run("analyse", "d")).out, /\n4 files: 4 with nothing unproved\n$/);
});

Deno.test("an included file is found beside the one that includes it, and its findings are shown", async () => {
  using here = folder({
    "src/main.c": `#include "lib/a.h"\n${inMain("f(0);")}`,
    "src/lib/a.h": utf16('\uFEFF#include "b.h"\n', true),
    "src/lib/b.h": "void f(int x) {\n  assert(x);\n}\n",
  });
  assert.match((await here.run("analyse", "src/main.c")).out, /^src\/lib\/b.h:2:3: ✗ fails/m);
});

Deno.test("input is read up to the limit, and refused past it", async () => {
  using here = folder({ "full.while": "skip".padEnd(SIZE_LIMIT), "huge.while": "" });
  Deno.truncateSync(`${here.directory}/huge.while`, 2 ** 30);
  assert.equal((await here.run("run", "full.while")).status, 0);
  assert.match((await here.run("analyse", "huge.while")).err, /huge.while: it is larger than the limit of \d+ MB/);
  const readInput = (buffer: Uint8Array) => buffer.fill(32).length;
  assert.match((await here.runWith({ readInput }, "run", "-", "--lang=c")).err, /standard input: it is larger/);
});
