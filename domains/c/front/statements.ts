import { type Integer, type Syntax, syntax } from "../../../lib/mod.ts";
import { Blocks, forget, inOrder } from "./blocks.ts";
import { checkInMacroStatement, withFailureMarked } from "./checks.ts";
import { Declarations } from "./declarations.ts";
import { Expressions } from "./expressions.ts";
import { Precedence } from "./precedence.ts";
import { Hazard, type Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Body, Choice, Declaration, Expression, Extent, Loop, Selection, Statement } from "./tree.ts";
import { INT, type IntegerType, promoted, type Type } from "./types.ts";
import type { Frame } from "./unit.ts";
import { anyValue, assignment, condition, converted, literal, node, nothing, type Value } from "./values.ts";

/** A translation that yields those of its parts, so that nesting takes no stack. */
type Task = Generator<Task, Syntax, Syntax>;

function complete(root: Task): Syntax {
  const tasks = [root];
  let result!: Syntax;
  while (tasks.length > 0) {
    const step = tasks[tasks.length - 1].next(result);
    if (step.done) {
      tasks.pop();
      result = step.value;
    } else tasks.push(step.value);
  }
  return result;
}

/** The innermost `switch`. */
interface Dispatch {
  readonly at: number;
  readonly type: IntegerType;
  /** The label of each case; `null` is `default`. */
  readonly labels: Map<Integer | null, number>;
  /** The variables whose declarations some case comes after. */
  readonly skipped: Set<Variable>;
}

/** Translates the statements of one function. */
export class Statements {
  /** Declares in this function's scopes. */
  readonly declarations: Declarations;
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  readonly #expressions: Expressions;
  readonly #blocks: Blocks;
  readonly #precedence: Precedence;
  #loops = 0;
  #dispatch: Dispatch | undefined;
  /** The first token of the latest statement that was given a span. */
  #spanned = -1;

  /** For the function of `frame`. */
  constructor(frame: Frame) {
    this.#frame = frame;
    this.#tokens = frame.tokens;
    this.#expressions = new Expressions(frame);
    this.declarations = new Declarations(frame.unit, this.#expressions);
    this.#precedence = new Precedence(frame.tokens);
    this.#blocks = new Blocks(frame.tokens, () => frame.unit.labels++);
  }

  /** The function's body, which ends at the token `last`. The caller opens and closes its scope. */
  body(body: Body, last: number): Syntax {
    const statements = complete(this.#list(body, false));
    const result = body.at(-1)?.kind === "return" ? undefined : this.#missingResult(last);
    return result ? node("Seq", statements, node("Eval", result)) : statements;
  }

  /** Assigns the result of a function that ends without giving one. */
  #missingResult(at: number): Syntax | undefined {
    const { callable, signature } = this.#frame.routine!;
    const { name, result } = callable!;
    if (!result) return undefined;
    const type = signature!.result as IntegerType;
    return node("Assign", result, name === "main" ? node("Const", 0) : anyValue(this.#tokens, `${name}()`, type, at));
  }

  /** Whether a statement that starts at `first` is the user's. Of those from one use of a macro, only the first is. */
  #claim(first: number): boolean {
    const { starts, files } = this.#tokens;
    if (starts[first] === starts[this.#spanned] && files[first] === files[this.#spanned]) return false;
    this.#spanned = first;
    return true;
  }

  #node(tag: string, args: readonly unknown[], claimed: boolean, { first, last }: Extent): Syntax {
    return claimed ? this.#tokens.node(tag, args, first, last) : syntax(tag, args);
  }

  /** Ends the first `count` temporaries with the statement. */
  #ending(count: number, statement: Syntax): Syntax {
    if (count === 0) return statement;
    return node("Block", Array.from({ length: count }, (_, index) => this.#frame.temporary(index)), statement);
  }

  *#list(body: Body, scoped = true): Task {
    const { scope } = this.#frame.unit;
    if (scoped) scope.open();
    const items = this.#blocks.open(body.length === 0 ? 0 : body[body.length - 1].last);
    for (let index = 0; index < body.length; index++) {
      const statement = body[index];
      const task = this.#compound(statement);
      const item = task ? yield task : this.#simple(statement, this.#claims(statement));
      if (item) items.push(item);
    }
    if (scoped) scope.close();
    return this.#blocks.close();
  }

  #claims({ kind, first }: Statement): boolean {
    return kind !== "label" && kind !== "case" && this.#claim(first);
  }

  #compound(statement: Statement): Task | undefined {
    switch (statement.kind) {
      case "block":
        return this.#list(statement.body);
      case "for":
        return this.#for(statement.start, statement.loop);
      case "if":
        return this.#choice(statement);
      case "loop":
      case "do":
        return this.#loop(statement, this.#claim(statement.first));
      case "switch":
        return this.#selection(statement);
    }
  }

  #simple(statement: Statement, claimed: boolean): Syntax | undefined {
    const { first } = statement;
    switch (statement.kind) {
      case "plain": {
        const value = this.#precedence.plain(first, statement.last - 1);
        return this.#evaluation(this.#expressions.effects(value), claimed, statement);
      }
      case "expression":
        return this.#evaluation(this.#expressions.effects(statement.value), claimed, statement);
      case "annotation":
        return this.#evaluation(this.#expressions.annotation(statement.value), claimed, statement);
      case "declaration":
        return this.#declaration(statement, claimed);
      case "static assertion":
        return void this.declarations.verify(statement);
      case "return":
        return this.#return(statement.value, claimed, statement);
      case "label":
        return node("Label", this.#blocks.label(statement.name, first), node("Skip"));
      case "case":
        return node("Label", this.#case(statement.value, first), node("Skip"));
      case "goto":
        this.#frame.routine!.hazards |= Hazard.Hangs;
        return this.#blocks.goto(statement.name, first, (label) => this.#node("Goto", [label], claimed, statement));
      case "break":
        if (this.#loops === 0 && !this.#dispatch) this.#tokens.invalid("`break` is outside any loop or switch", first);
        return this.#node("Break", [], claimed, statement);
      case "continue":
        if (this.#loops === 0) this.#tokens.invalid("`continue` is outside any loop", first);
        return this.#node("Continue", [], claimed, statement);
      case "empty":
        return this.#node("Skip", [], claimed, statement);
    }
  }

  #evaluation({ expr, temporaries }: Value<Type>, claimed: boolean, extent: Extent): Syntax {
    return this.#ending(temporaries, this.#node("Eval", [expr], claimed, extent));
  }

  #declaration(declaration: Declaration, claimed: boolean): Syntax | undefined {
    const steps: Syntax[] = [];
    let temporaries = 0;
    this.declarations.declare(declaration, (variable, source) => {
      this.#blocks.declare(variable);
      const initial = source && this.#expressions.value(source);
      if (!initial || variable.mentioned) steps.push(forget(this.#tokens, variable));
      if (!initial) return;
      steps.push(node("Eval", assignment(variable.name, variable.type, initial)));
      temporaries = Math.max(temporaries, initial.temporaries);
    });
    if (steps.length === 0) return undefined;
    const { tag, args } = inOrder(steps);
    return this.#ending(temporaries, this.#node(tag, args, claimed, declaration));
  }

  #return(source: Expression | null, claimed: boolean, extent: Extent): Syntax {
    const { callable, signature } = this.#frame.routine!;
    const { result } = callable!;
    if (!source) return this.#node("Return", [this.#missingResult(extent.first) ?? node("Const", 0)], claimed, extent);
    const returned = result ? this.#expressions.value(source) : this.#expressions.effects(source);
    const expr = result ? assignment(result, signature!.result as IntegerType, returned as Value) : returned.expr;
    return this.#ending(returned.temporaries, this.#node("Return", [expr], claimed, extent));
  }

  *#choice(choice: Choice): Task {
    const check = checkInMacroStatement(this.#frame.unit, choice);
    if (check) return this.#evaluation(this.#expressions.effects(check), this.#claim(choice.first), choice);
    const arms = [];
    const { unit, routine } = this.#frame;
    const { name, parameters } = routine!.callable!;
    const owner = this.#tokens.macros.get(choice.first) ?? (parameters.length > 0 ? name : undefined);
    for (const { first, test, body } of withFailureMarked(unit, owner, choice).clauses) {
      arms.push({
        first,
        claimed: this.#claim(first),
        test: this.#expressions.value(test),
        yes: yield this.#list(body),
      });
    }
    let rest = choice.otherwise ? yield this.#list(choice.otherwise) : node("Skip");
    for (const { first, claimed, test, yes } of arms.reverse()) {
      const branching = this.#node("If", [condition(test), yes, rest], claimed, { first, last: choice.last });
      rest = this.#ending(test.temporaries, branching);
    }
    return rest;
  }

  *#for(start: Statement, loop: Loop): Task {
    const { scope } = this.#frame.unit;
    const claimed = this.#claim(loop.first);
    scope.open();
    const items = this.#blocks.open(loop.last);
    const first = this.#simple(start, false);
    if (first) items.push(first);
    items.push(yield this.#loop(loop, claimed));
    scope.close();
    return this.#blocks.close();
  }

  *#loop(loop: Loop, claimed: boolean): Task {
    const test = loop.test ? this.#expressions.value(loop.test) : literal(INT, 1);
    const step = loop.step ? this.#expressions.effects(loop.step) : nothing();
    if (test.constant !== 0) this.#frame.routine!.hazards |= Hazard.Hangs;
    this.#loops++;
    const body = yield this.#list(loop.body);
    this.#loops--;
    const repetition = loop.kind === "do"
      ? this.#node("DoWhile", [body, condition(test)], claimed, loop)
      : this.#node("Loop", [condition(test), body, step.expr], claimed, loop);
    return this.#ending(Math.max(test.temporaries, step.temporaries), repetition);
  }

  *#selection(selection: Selection): Task {
    const claimed = this.#claim(selection.first);
    const subject = this.#expressions.value(selection.value);
    const type = promoted(subject.type);
    const outer = this.#dispatch;
    const { labels, skipped } = this.#dispatch = {
      at: selection.first,
      type,
      labels: new Map(),
      skipped: new Set(),
    } as Dispatch;
    const body = yield this.#list(selection.body);
    this.#dispatch = outer;
    let cases = labels.has(null) ? node("Default", labels.get(null)) : node("NoDefault");
    for (const [key, label] of [...labels].reverse()) if (key !== null) cases = node("Case", key, label, cases);
    const dispatch = this.#node("Switch", [converted(subject, type).expr, cases, body], claimed, selection);
    const statement = this.#ending(subject.temporaries, dispatch);
    if (skipped.size === 0) return statement;
    const variables = [...skipped];
    const steps = [...variables.map((variable) => forget(this.#tokens, variable)), statement];
    return node("Block", variables.map(({ name }) => name), inOrder(steps));
  }

  /** Enters a `case` or a `default` in its switch, and gives its label. */
  #case(source: Expression | null, at: number): number {
    const tokens: Tokens = this.#tokens;
    if (!this.#dispatch) tokens.invalid(`\`${tokens.texts[at]}\` is outside any switch`, at);
    const { labels, skipped, type } = this.#dispatch;
    const key = source && converted(this.#expressions.constant(source, "a case"), type).constant!;
    if (labels.has(key)) {
      tokens.invalid(`this switch already has ${key === null ? "a default" : `the case ${key}`}`, at);
    }
    labels.set(key, this.#frame.unit.labels++);
    let local = this.#blocks.locals;
    for (; local && local.variable.at > this.#dispatch.at && !skipped.has(local.variable); local = local.previous) {
      skipped.add(local.variable);
    }
    return labels.get(key)!;
  }
}
