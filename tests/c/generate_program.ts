import { Random } from "../../lib/mod.ts";
import { Expressions, INT, stored, TYPES } from "./generate_expression.ts";

/** A function's calls may take about this many statements in all. */
const CALL_BUDGET = 2000;
/** The most rounds of a loop, and the deepest recursion. */
const ROUNDS = 4;

/**
 * Writes statements for a `context`: the `variables` in scope, the `weight` (how often it may run in one call), the
 * `depth` that nesting may still take, the `jumps` that are allowed, and the `routine` that it is in.
 */
class Programs {
  routines = [];
  count = 0;

  constructor(seed, inputs) {
    this.random = new Random(seed);
    this.inputs = inputs;
    this.expressions = new Expressions(this.random, inputs);
  }

  chance(share) {
    return this.expressions.chance(share);
  }

  fresh(prefix) {
    return `${prefix}${this.count++}`;
  }

  several(most, make) {
    return Array.from({ length: this.random.below(most + 1) }, make);
  }

  call(context, callee, argument) {
    if (!callee || context.routine.cost + context.weight * callee.cost > CALL_BUDGET) return undefined;
    context.routine.cost += context.weight * callee.cost;
    const actuals = callee.parameters.map(({ type }) => this.expressions.fitting(argument(), type));
    const fuel = callee.recursive ? [this.random.below(ROUNDS)] : [];
    return stored(`${callee.name}(${[...fuel, ...actuals].join(", ")})`, callee.type ?? INT);
  }

  /**
   * Where one full expression is made. It has at most one side effect, on what nothing else in it names: a local
   * variable, or the globals through a call.
   */
  place(context, target) {
    const { random, expressions } = this;
    const callee = (pure) => random.pick(this.routines.filter((routine) => routine.type && routine.pure === pure));
    let effect;
    const place = {
      variables: context.variables,
      call: (argument) => this.call(context, callee(true), argument),
      effect() {
        const once = effect;
        effect = undefined;
        return once?.();
      },
    };
    const changed = random.pick(context.variables.filter((other) => !other.counter && other !== target));
    if (changed && this.chance(0.3)) {
      place.variables = context.variables.filter((other) => other !== changed);
      effect = () => stored(`(${expressions.update(changed, place, 1)})`, changed.type);
    } else if (!context.routine.pure && !target?.global && this.chance(0.3)) {
      place.variables = context.variables.filter(({ global }) => !global);
      effect = () => this.call(context, callee(false), () => expressions.any(place, 1));
    }
    return place;
  }

  value(context, type) {
    return this.expressions.fitting(this.expressions.any(this.place(context), 3), type);
  }

  condition(context) {
    if (this.inputs && this.chance(0.15)) return "unknown()";
    const test = () => this.expressions.comparison(this.place(context), this.random.below(2)).text;
    if (this.chance(0.25)) return `${test()} ${this.random.pick(["&&", "||", "&& !", ","])} ${test()}`;
    return this.chance(0.7) ? test() : this.expressions.any(this.place(context), 2).text;
  }

  /** Declares a variable, and adds it to the context. */
  declaration(context, name, prefix = "") {
    const variable = stored(name, this.random.pick(TYPES));
    context.variables = context.variables.filter(({ text }) => text !== name);
    const value = prefix ? this.random.below(10) : this.value(context, variable.type);
    context.variables = [...context.variables, { ...variable, global: prefix !== "" }];
    return `${prefix}${variable.type.name} ${name} = ${value};`;
  }

  update(context) {
    const target = this.random.pick(context.variables.filter(({ counter }) => !counter));
    return target ? `${this.expressions.update(target, this.place(context, target), 3)};` : ";";
  }

  statements(context) {
    return [this.statement(context), ...this.several(2, () => this.statement(context))].join("\n");
  }

  block(context) {
    const inner = { ...context };
    const shadowed = this.chance(0.3) && this.random.pick(context.variables.filter(({ counter }) => !counter));
    const declarations = this.several(1, () => this.declaration(inner, shadowed?.text ?? this.fresh("v")));
    return ["{", ...declarations, this.statements(inner), "}"].join("\n");
  }

  /** The context inside a loop that `counter` bounds. */
  repeated(context, counter, jumps = context.jumps) {
    const variables = [...context.variables, { ...stored(counter, INT), counter: true }];
    return { ...context, variables, jumps, weight: context.weight * (ROUNDS + 1) };
  }

  loop(context) {
    const i = this.fresh("i");
    const rounds = 1 + this.random.below(ROUNDS);
    const inner = this.repeated(context, i, [...context.jumps, "break", "continue"]);
    const also = this.chance(0.25) ? ` && (${this.condition(inner)})` : "";
    const body = this.block(inner);
    return this.random.pick([
      `for (int ${i} = 0; ${i} < ${rounds}${also}; ${i}++) ${body}`,
      `{ int ${i} = ${rounds};\nwhile (${i}-- > 0${also}) ${body} }`,
      `{ int ${i} = 0;\ndo ${body} while (++${i} < ${rounds}${also}); }`,
      `{ int ${i} = 0;\nfor (;;) { if (${i}++ == ${rounds}) break;\n${body} } }`,
    ]);
  }

  selection(context) {
    const inner = { ...context, jumps: [...context.jumps, "break"] };
    const labels = ["case -1:", "case 0:", "default:", "case 1: case 1 + 1:", "case 3:"].filter(() => this.chance(0.6));
    const cases = labels.map((label) => `${label} ${this.statement(inner)}${this.chance(0.6) ? " break;" : ""}`);
    return [`switch (${this.expressions.any(this.place(context), 2).text} % 4) {`, ...cases, "}"].join("\n");
  }

  goto(context) {
    const [label, i, z] = ["L", "i", "v"].map((prefix) => this.fresh(prefix));
    const escaping = { ...context, jumps: [...context.jumps, `goto ${label}`] };
    const inner = this.repeated(context, i);
    const enter = `if (${this.condition(context)}) goto ${label};`;
    const again = `if (++${i} < ${ROUNDS}) goto ${label};`;
    const withZ = { ...inner, variables: [...inner.variables, stored(z, INT)] };
    const forms = [
      () => `${enter}\n${this.statements(escaping)}\n${label}: ${this.statement(context)}`,
      () => `${label}: ${this.statements(inner)}\n${again}`,
      () => `${enter}\nif (${this.condition(context)}) { ${this.update(context)}\n${label}: ${this.block(context)} }`,
      () => `${enter}\nfor (; ${i} < ${ROUNDS}; ${i}++) { ${this.update(inner)}\n${label}: ${this.block(inner)} }`,
      () => `${enter}\n{ int ${z} = 5;\n${label}: if (${i} == 0) ${z} = 1;\n${this.statements(withZ)}\n${again} }`,
    ];
    return `{ int ${i} = 0;\n${this.random.pick(forms)()} }`;
  }

  statement(outer) {
    const { random } = this;
    const context = { ...outer, depth: outer.depth - 1 };
    context.routine.cost += context.weight;
    const forms = [() => this.update(context), () => this.update(context), () => this.update(context)];
    if (context.jumps.length > 0) forms.push(() => `if (${this.condition(context)}) ${this.jump(context)};`);
    if (!context.routine.pure) {
      const place = { ...this.place(context), variables: context.variables, effect() {} };
      forms.push(() =>
        `${this.call(context, random.pick(this.routines), () => this.expressions.any(place, 1))?.text ?? ""};`
      );
    }
    if (this.inputs) forms.push(() => this.check(context));
    if (context.depth >= 0) {
      forms.push(
        () => `if (${this.condition(context)}) ${this.block(context)}`,
        () => `if (${this.condition(context)}) ${this.block(context)} else ${this.statement(context)}`,
        () => this.loop(context),
        () => this.selection(context),
        () => this.goto(context),
      );
    }
    return random.pick(forms)();
  }

  jump(context) {
    const jump = this.random.pick(context.jumps);
    return jump === "return" && context.routine.type ? `return ${this.value(context, context.routine.type)}` : jump;
  }

  /** Mostly one that is likely to hold, so that runs get to the end. */
  check(context) {
    const variable = this.random.pick(context.variables)?.text ?? "0";
    const bound = this.random.below(2000);
    const likely = this.random.pick([`${variable} != ${bound}`, `(long)${variable} % 4096 < ${bound} * 4`]);
    return `${this.chance(0.7) ? "assert" : "assume"}((${this.chance(0.2) ? this.condition(context) : likely}));`;
  }

  /** One function, or some that call each other with less and less fuel. */
  group(globals) {
    const { random } = this;
    const recursive = this.chance(0.5);
    const pure = this.chance(0.4);
    const members = Array.from({ length: recursive && this.chance(0.4) ? 2 : 1 }, () => ({
      name: this.fresh("f"),
      type: pure || recursive || this.chance(0.6) ? random.pick(TYPES) : undefined,
      parameters: this.several(2, () => stored(this.fresh("p"), random.pick(TYPES))),
      pure,
      recursive,
      cost: 1,
    }));
    const head = ({ name, type, parameters }) => {
      const formals = [...recursive ? ["int fuel"] : [], ...parameters.map(({ type, text }) => `${type.name} ${text}`)];
      return `${type?.name ?? "void"} ${name}(${formals.join(", ") || "void"})`;
    };
    const definitions = members.map((routine, index) => {
      const variables = [...pure ? [] : globals, ...routine.parameters];
      const context = { routine, variables, weight: 1, depth: 1, jumps: ["return"] };
      const lines = [`${head(routine)} {`, this.declaration(context, this.fresh("v"))];
      if (!pure && this.chance(0.4)) lines.push(this.declaration(context, this.fresh("s"), "static "));
      lines.push(this.statements(context));
      if (recursive) {
        const { name, type, parameters } = members[(index + 1) % members.length];
        const place = { variables: context.variables, call() {}, effect() {} };
        const actuals = parameters.map((formal) =>
          this.expressions.fitting(this.expressions.any(place, 1), formal.type)
        );
        const call = stored(`${name}(${["fuel - 1", ...actuals].join(", ")})`, type);
        const local = context.variables.findLast(({ global }) => !global);
        const sum = this.expressions.arithmetic("+", local, call);
        lines.push(`if (fuel > 0) ${local.text} = ${this.expressions.fitting(sum, local.type)};`);
      }
      return [...lines, routine.type ? `return ${this.value(context, routine.type)};` : "", "}"].join("\n");
    });
    const cost = Math.max(...members.map(({ cost }) => cost)) * (recursive ? ROUNDS : 1);
    this.routines.push(...members.map((routine) => ({ ...routine, cost })));
    return [...members.map((routine) => `${head(routine)};`), ...definitions].join("\n");
  }

  program() {
    const context = { routine: { cost: 0 }, variables: [], weight: 1, depth: 2, jumps: [] };
    const lines = this.several(3, () => this.declaration(context, this.fresh("g"), "static "));
    lines.push(...this.several(3, () => this.group(context.variables)), "int main(void) {");
    for (let left = 3 + this.random.below(3); left > 0; left--) lines.push(this.declaration(context, this.fresh("v")));
    lines.push(this.statements(context), this.statements(context), "return 0;", "}", "");
    return { text: lines.join("\n"), observed: context.variables.map(({ text }) => text) };
  }
}

/**
 * A program that stops, and has no signed overflow and no undefined behaviour. Its text ends with main's only `return 0;`,
 * where the variables `observed` are in scope. With `inputs` it also draws values, assumes and asserts.
 */
export function generateC(seed: number, options: { inputs?: boolean } = {}): { text: string; observed: string[] } {
  return new Programs(seed, options.inputs ?? false).program();
}
