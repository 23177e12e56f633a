/** The concrete memory against a plain buffer. */
import { Random } from "../../lib/mod.ts";
import * as bytes from "../../domains/primitives/memory/bytes.ts";
import { assert } from "../assert.ts";

const SIZE = 24;
const ORIGIN = { index: 0, name: "a", storage: "allocated", layout: { kind: "record", members: [] }, initial: [] };

function scalarFrom(random) {
  const kind = random.pick(["signed", "unsigned"]);
  const isField = random.below(3) === 0;
  return {
    kind,
    bits: isField ? 1 + random.below(40) : random.pick([8, 16, 32, 64]),
    shift: isField ? random.below(8) : 0,
  };
}

Deno.test("writes, fills and copies of any width and overlap read back as from one long integer", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const [memory, pointer] = bytes.allocated(bytes.NO_MEMORY, ORIGIN, SIZE);
    const objects = [0, 1].map(() => bytes.objectOf(memory, pointer)), models = [0n, 0n];
    const put = (i, position, bits, value) => {
      const mask = ((1n << BigInt(bits)) - 1n) << BigInt(position);
      models[i] = models[i] & ~mask | value << BigInt(position) & mask;
    };
    for (let step = 0; step < 30; step++) {
      const [i, j, offset, scalar] = [random.below(2), random.below(2), random.below(SIZE - 8), scalarFrom(random)];
      const fit = scalar.kind === "signed" ? BigInt.asIntN : BigInt.asUintN;
      const size = random.below(4) === 0 ? SIZE : random.below(9), start = size === SIZE ? 0 : offset;
      const kind = random.below(4);
      if (kind === 0) {
        const byte = random.pick([0, 0xa5]);
        objects[i] = bytes.filled(memory, objects[i], start, size, byte);
        put(i, 8 * start, 8 * size, BigInt(byte) * ((1n << BigInt(8 * SIZE)) / 255n));
      } else if (kind === 1) {
        const from = random.below(SIZE - size + 1);
        objects[i] = bytes.copied(memory, objects[i], start, objects[j], from, size);
        put(i, 8 * start, 8 * size, models[j] >> BigInt(8 * from));
      } else {
        const value = fit(scalar.bits, BigInt(random.below(2 ** 30)) ** 3n);
        objects[i] = bytes.written(memory, objects[i], offset, scalar, value);
        put(i, 8 * offset + scalar.shift, scalar.bits, value);
      }
      for (let at = 0; at < SIZE - 8; at++) {
        const expected = fit(scalar.bits, models[i] >> BigInt(8 * at + scalar.shift));
        assert.equal(BigInt(bytes.read(memory, objects[i], at, scalar)), expected, `seed ${seed}, step ${step}`);
      }
    }
  }
});

Deno.test("a pointer that is copied byte by byte still points to its object", () => {
  const [memory, pointer] = bytes.allocated(bytes.NO_MEMORY, ORIGIN, SIZE);
  const scalar = { kind: "pointer", bits: 64, shift: 0 };
  let object = bytes.written(
    memory,
    bytes.objectOf(memory, pointer),
    0,
    scalar,
    new bytes.Pointer(ORIGIN, pointer.key, 5),
  );
  for (let i = 0; i < 8; i++) object = bytes.copied(memory, object, 8 + i, object, i, 1);
  assert.deepEqual({ ...bytes.read(memory, object, 8, scalar) }, { origin: ORIGIN, key: pointer.key, offset: 5 });
});
