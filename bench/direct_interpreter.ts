/** A yardstick: While interpreted by hand, with exact integers and a mutable store. It neither backtracks nor counts steps. */
import { exact, type Integer } from "../mod.ts";
import { Kind, type Node } from "./while_tree.ts";

function evaluate(node: Node, store: Integer[]): Integer {
  switch (node.kind) {
    case Kind.Const:
      return node.value;
    case Kind.Var:
      return store[node.value as number];
    case Kind.Plus:
      return exact.add(evaluate(node.first, store), evaluate(node.second, store));
    case Kind.Lt:
      return evaluate(node.first, store) < evaluate(node.second, store) ? 1 : 0;
    case Kind.Equal:
      return evaluate(node.first, store) === evaluate(node.second, store) ? 1 : 0;
    default:
      return node.first.value;
  }
}

function execute(node: Node, store: Integer[]): void {
  switch (node.kind) {
    case Kind.Assign:
      store[node.value as number] = evaluate(node.first, store);
      return;
    case Kind.Seq:
      for (let i = 0; i < node.parts.length; i++) execute(node.parts[i], store);
      return;
    case Kind.If:
      return execute(evaluate(node.first, store) !== 0 ? node.second : node.parts[2], store);
    default:
      while (evaluate(node.first, store) !== 0) execute(node.second, store);
  }
}

/** The last store, by variable. `rand` gives its lower bound. */
export function runDirectly(tree: Node): Integer[] {
  const store: Integer[] = [];
  execute(tree, store);
  return store;
}
