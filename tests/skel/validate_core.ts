/** Checks the promises of core.ts again, with no inference and none of the checker's code. */
import { assert } from "../assert.ts";

/** A type as text, with its parameters replaced by `args`, which are texts. */
function spell(type, args) {
  const list = (types) => types.map((each) => spell(each, args)).join(",");
  if (type.kind === "parameter") {
    assert.ok(type.index in args, `a parameter out of range: ${type.name}`);
    return args[type.index];
  }
  if (type.kind === "arrow") return `[${list([type.from, type.to])}]`;
  if (type.kind === "tuple") {
    assert.notEqual(type.items.length, 1);
    return `(${list(type.items)})`;
  }
  assert.equal(type.args.length, type.declaration.parameters.length);
  return `${type.declaration.name}<${list(type.args)}>`;
}

/** A work list, as a chain of `let` is as deep as it is long. */
function validateBody(semantics, parameters, root, isTerm) {
  const own = parameters.map((_, index) => `'${index}`);
  const text = (type) => spell(type, own);
  const has = (node, type) =>
    assert.equal(text(node.type), type, `the type of the ${node.kind} at ${node.span?.start}`);
  const members = ({ declaration, args }, kind) => {
    assert.equal(declaration, semantics.types.get(declaration.name));
    assert.equal(declaration.kind, kind);
    return declaration.members.map((member) => spell(member.type, args.map(text)));
  };
  const components = (type) => type.kind === "tuple" ? type.items.map(text) : members(type, "record");
  const seen = new Set();
  const visit = (node) => {
    assert.ok(!seen.has(node), "the core is a tree");
    seen.add(node);
    const { source, start, end } = node.span;
    assert.ok(0 <= start && start < end && end <= source.text.length, "a span lies in its source");
    text(node.type);
  };
  /** What terms and patterns share. Gives the parts. */
  const data = (node) => {
    if (node.kind === "variable") has(node, text(node.variable.type));
    if (node.kind === "construct") has(node.payload, members(node.type, "variant")[node.index]);
    if (node.kind === "tuple") assert.deepEqual(node.items.map((item) => text(item.type)), components(node.type));
    return node.items ?? (node.payload ? [node.payload] : []);
  };
  const variablesOf = (pattern) => {
    visit(pattern);
    const parts = data(pattern);
    if (pattern.kind === "variable") return [pattern.variable];
    if (pattern.kind !== "or") return parts.flatMap(variablesOf);
    const [left, right] = [pattern.left, pattern.right].map((
      side,
    ) => (has(side, text(pattern.type)), variablesOf(side)));
    assert.ok(left.length === right.length && left.every((each) => right.includes(each)), "the sides bind the same");
    return left;
  };
  const inScope = new Set();
  const pending = [];
  const within = (pattern, type, body) =>
    pending.push(() => {
      has(pattern, text(type));
      for (const variable of variablesOf(pattern)) {
        assert.ok(!inScope.has(variable), "a variable is bound once");
        inScope.add(variable);
        pending.push(() => inScope.delete(variable));
      }
      pending.push(() => skeleton(body));
    });
  const term = (node) => {
    visit(node);
    for (const part of data(node)) pending.push(() => term(part));
    if (node.kind === "variable") assert.ok(inScope.has(node.variable), `${node.variable.name} is in scope`);
    if (node.kind === "global") {
      assert.equal(node.declaration, semantics.values.get(node.declaration.name));
      assert.equal(node.typeArgs.length, node.declaration.parameters.length);
      has(node, spell(node.declaration.type, node.typeArgs.map(text)));
    }
    if (node.kind === "project") {
      has(node, components(node.tuple.type)[node.index]);
      pending.push(() => term(node.tuple));
    }
    if (node.kind === "lambda") {
      has(node.body, text(node.type.to));
      within(node.parameter, node.type.from, node.body);
    }
  };
  const skeleton = (node) => {
    visit(node);
    const results = node.branches ?? node.arms?.map((arm) => arm.body) ?? [node.term ?? node.body ?? node];
    for (const result of results) has(result, text(node.type));
    if (node.kind === "return") term(node.term);
    if (node.kind === "apply") {
      assert.ok(node.args.length > 0);
      has(node, text(node.args.reduce((type, arg) => (has(arg, text(type.from)), type.to), node.callee.type)));
      [node.callee, ...node.args].forEach(term);
    }
    const first = node.bound ?? node.scrutinee;
    for (const part of first ? [first] : node.branches ?? []) pending.push(() => skeleton(part));
    if (first) { for (const { pattern, body } of node.arms ?? [node]) within(pattern, first.type, body); }
  };
  (isTerm ? term : skeleton)(root);
  while (pending.length > 0) pending.pop()();
}

/** Throws unless every declaration is well typed. */
export function validateSemantics(semantics) {
  for (const [name, declaration] of semantics.types) {
    assert.equal(declaration.name, name);
    for (const member of declaration.members) spell(member.type, declaration.parameters);
  }
  for (const [key, { name, parameters, type, body }] of semantics.values) {
    assert.equal(name, key);
    assert.equal(spell((body ?? { type }).type, parameters), spell(type, parameters));
    if (body) validateBody(semantics, parameters, body, true);
  }
}

/** Throws unless a closed skeleton is well typed. */
export function validateSkeleton(semantics, skeleton) {
  validateBody(semantics, [], skeleton, false);
}
