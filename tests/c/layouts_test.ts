/** Random structures and unions are laid out as gcc lays them out. */
import { Random } from "../../lib/mod.ts";
import { c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { canRun, gccTest, linesFromGcc } from "./gcc.ts";

const INTEGERS = [["_Bool", 1], ["unsigned char", 8], ["short", 16], ["unsigned", 32], ["long long", 64]];

/** A type `t<number>`, and the statement that prints its size and its alignment and where each member's bits start. */
function randomRecord(random, number) {
  const sometimes = (odds, text) => random.below(odds) === 0 ? text : "";
  const attributes = () =>
    sometimes(8, " __attribute__((packed))") + sometimes(10, ` __attribute__((aligned(${2 ** random.below(5)})))`);
  const probes = [];
  const members = Array.from({ length: 1 + random.below(6) }, (_, index) => {
    const [type, bits] = random.pick(INTEGERS);
    if (random.below(6) === 0) return `${type} : ${random.below(2) * random.below(bits + 1)};`;
    if (random.below(2) === 0) {
      probes.push(`{ static t${number} v = { .m${index} = 1 }; first(&v); }`);
      return `${type} m${index} : ${1 + random.below(bits)}${attributes()};`;
    }
    probes.push(`printf(" %d", (int)__builtin_offsetof(t${number}, m${index}));`);
    const whole = random.pick([type, type, "double", "long double", "char *", number > 0 ? `t${number - 1}` : "float"]);
    return `${whole} m${index}${sometimes(5, "[3]")}${attributes()};`;
  });
  const pack = sometimes(4, 2 ** random.below(4));
  return [
    `#pragma pack(${pack})\ntypedef ${sometimes(5, "union") || "struct"} { ${
      members.join(" ")
    } }${attributes()} t${number};`,
    `printf("%d %d", (int)sizeof(t${number}), (int)_Alignof(t${number})); ${probes.join(" ")} printf("\\n");`,
  ];
}

gccTest("random records have gcc's layout", () => {
  const random = new Random(1);
  const records = Array.from({ length: 150 }, (_, number) => randomRecord(random, number));
  const text = `int printf(const char *, ...);
    void first(void *v) { unsigned char *p = v; while (!*p) p++; printf(" %d:%d", (int)(p - (unsigned char *)v), *p); }
    ${records.map(([type]) => `\n${type}`).join("")}
    int main(void) { ${records.map(([, printing]) => printing).join("\n")} }`;
  for (const [dataModel, flags] of [["lp64", []], ["ilp32", ["-m32"]]].filter(([, flags]) => canRun(flags))) {
    const found = run(c, text, { dataModel }).output.trimEnd().split("\n");
    linesFromGcc(text, flags).forEach((line, index) => {
      assert.equal(found[index], line, `${dataModel}: ${found[index]}, not ${line}, for ${records[index][0]}`);
    });
  }
});
