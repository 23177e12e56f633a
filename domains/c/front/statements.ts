import { type Syntax, syntax } from "../../../lib/mod.ts";
import { Blocks, forget, inOrder } from "./blocks.ts";
import { Cases } from "./cases.ts";
import { checkInMacroStatement, checkInStatements, withFailureMarked } from "./checks.ts";
import { Expressions } from "./expressions.ts";
import { type Emit, Locals, type Parameter } from "./locals.ts";
import { convert } from "./operations.ts";
import { copied } from "./places.ts";
import { Precedence } from "./precedence.ts";
import { Hazard, noEffects } from "./scope.ts";
import { scratchObject, withStorage } from "./temporaries.ts";
import type { Tokens } from "./tokens.ts";
import {
  type Body,
  type Choice,
  type Declaration,
  type Definition,
  type Expression,
  type Extent,
  type Loop,
  type Selection,
  type Statement,
  ungrouped,
} from "./tree.ts";
import { INT, pointerTo, promoted, type ScalarType, type Type, VOID } from "./types.ts";
import type { Frame } from "./unit.ts";
import { assignVariable } from "./updates.ts";
import {
  after,
  assigning,
  condition,
  constantTruth,
  converted,
  Effect,
  effectsOf,
  indeterminate,
  literal,
  node,
  nothing,
  reading,
  settled,
  Use,
  type Value,
  value,
} from "./values.ts";

/** A translation that yields those of its parts, so that nesting takes no stack. */
type Task = Generator<Task, Syntax, Syntax>;

function complete(root: Task): void {
  const tasks = [root];
  let result!: Syntax;
  while (tasks.length > 0) {
    const step = tasks[tasks.length - 1].next(result);
    if (step.done) {
      tasks.pop();
      result = step.value;
    } else tasks.push(step.value);
  }
}

/** Translates the statements of one function, or of one statement expression. */
export class Statements {
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  readonly #expressions: Expressions;
  readonly #blocks: Blocks;
  readonly #locals: Locals;
  readonly #precedence: Precedence;
  readonly #isEnclosed: boolean;
  #loops = 0;
  /** Those of the innermost `switch`. */
  #cases: Cases | undefined;
  /** Whether there is any goto. */
  #jumps = false;
  /** The first token of the latest statement that was given a span. */
  #spanned = -1;
  /** The most temporaries that a statement has used. */
  #temporaries = 0;

  /** For the function of `frame`. `isEnclosed` is for a statement expression. */
  constructor(frame: Frame, isEnclosed = false) {
    this.#frame = frame;
    this.#tokens = frame.tokens;
    this.#isEnclosed = isEnclosed;
    this.#expressions = new Expressions(frame, {
      keep: (variable) => this.#locals.keep(variable),
      statements: (part, use) => new Statements(frame, true).#enclosed(part, use),
    });
    this.#precedence = new Precedence(frame.tokens);
    this.#blocks = new Blocks(frame.tokens, () => frame.linker.labels++, isEnclosed);
    this.#locals = new Locals(frame, this.#expressions, this.#blocks);
  }

  /** The function's parameters and its body. */
  definition(definition: Definition): { parameters: Parameter[]; body: Syntax } {
    const { body, last } = definition;
    const { scope } = this.#frame.unit;
    this.#jumps = this.#hasGoto(definition);
    scope.open();
    this.#blocks.open(last);
    const parameters = this.#locals.parameters(definition, this.#emitter(false, definition, 0));
    complete(this.#list(body, false));
    const statements = this.#blocks.close();
    scope.close();
    const result = body.at(-1)?.kind === "return" ? undefined : this.#missingResult(last);
    return { parameters, body: result ? node("Seq", statements, node("Eval", result)) : statements };
  }

  #hasGoto({ first, last }: Extent): boolean {
    return this.#tokens.kinds.subarray(first, last).includes("G".charCodeAt(0));
  }

  /** A statement expression. Its value is that of its last statement, and is kept where the block does not end it. */
  #enclosed(part: Expression, use: Use): Value<Type> {
    const frame = this.#frame;
    const { scope } = frame.unit;
    const body = part.detail!.body!;
    const final = body.at(-1);
    const source = use !== Use.Discarded && final?.kind === "expression"
      ? final.value
      : use !== Use.Discarded && final?.kind === "plain"
      ? this.#precedence.plain(final.first, final.last - 1)
      : undefined;
    const effects = noEffects();
    const check = checkInStatements(frame.unit, body);
    this.#jumps = this.#hasGoto(part);
    this.#spanned = part.first;
    frame.enclosures.push(effects);
    scope.open();
    this.#blocks.open(part.last);
    if (check) {
      this.#blocks.add(
        this.#evaluation(this.#expressions.effects({ ...check, first: part.first, last: part.last }), false, part),
      );
    } else complete(this.#list(source ? body.slice(0, -1) : body, false));
    const given = source && settled(this.#expressions.any(source));
    let result = nothing();
    if (given?.type === VOID) this.#blocks.add(this.#evaluation(given, false, part));
    else if (given) {
      const index = Math.max(this.#temporaries, given.temporaries);
      const name = frame.temporary(index, given.type);
      const kept = given.type.kind === "record"
        ? copied(frame, scratchObject(frame, "({})", given.type), given, source)
        : given;
      this.#blocks.add(this.#evaluation({ ...assigning(name, kept), temporaries: index }, false, part));
      result = reading(name, given.type, index + 1);
    }
    const statements = this.#blocks.close();
    scope.close();
    frame.enclosures.pop();
    frame.runs(effects);
    return after(value(VOID, node("Do", statements, node("Const", 0)), Effect.Changes, this.#temporaries), result);
  }

  /** Assigns the result of a function that ends without giving one. */
  #missingResult(at: number): Syntax | undefined {
    const { callable, signature } = this.#frame.routine!;
    const { name, result } = callable!;
    if (!result) return undefined;
    const type = signature!.result as ScalarType;
    const isStatus = name === "main" && type.kind === "integer";
    return effectsOf(
      assigning(result, isStatus ? literal(type, 0) : indeterminate(this.#tokens, `${name}()`, type, at)),
    );
  }

  /** Whether a statement that starts at `first` is the user's. Of those from one use of a macro, only the first is. */
  #claim(first: number): boolean {
    const { starts, files } = this.#tokens;
    if (this.#frame.unit.isLibrary) return false;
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
    this.#temporaries = Math.max(this.#temporaries, count);
    return node("Block", this.#frame.temporaries(count), statement);
  }

  /** The statements as a block of their own. Without `isOwn`, they are added to the innermost one, and give `Skip`. */
  *#list(body: Body, isOwn = true): Task {
    const { scratch, unit: { scope } } = this.#frame;
    if (isOwn) {
      scope.open();
      this.#blocks.open(body.length === 0 ? 0 : body[body.length - 1].last);
    }
    for (let index = 0; index < body.length; index++) {
      const statement = body[index];
      const mark = scratch.length;
      const task = this.#compound(statement);
      const item = task ? yield task : this.#simple(statement, this.#claims(statement));
      if (item) this.#add(item, mark);
    }
    if (!isOwn) return node("Skip");
    scope.close();
    return this.#blocks.close();
  }

  /** Adds a statement, with the objects that it has needed since the frame's `scratch` had `mark` of them. */
  #add(item: Syntax, mark: number): void {
    const { scratch } = this.#frame;
    this.#blocks.add(scratch.length === mark ? item : withStorage(scratch.splice(mark), item));
  }

  #claims({ kind, first }: Statement): boolean {
    return kind !== "label" && kind !== "case" && this.#claim(first);
  }

  #compound(statement: Statement): Task | undefined {
    switch (statement.kind) {
      case "block":
        return this.#list(statement.body);
      case "expression":
        return this.#asBlock(statement.value);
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

  /** A statement expression that is a whole statement is a block, and so may be left by a jump. */
  #asBlock(root: Expression): Task | undefined {
    const { texts } = this.#tokens;
    let part = ungrouped(root);
    if (part.kind === "cast" && texts[part.at + 1] === "void" && texts[part.at + 2] === ")") {
      part = ungrouped(part.operands[0]);
    }
    if (part.kind !== "statements") return undefined;
    const body = part.detail!.body!;
    const hasOwnLabels = body.length > 0 && texts[body[0].first] === "__label__";
    return hasOwnLabels || checkInStatements(this.#frame.unit, body) ? undefined : this.#list(body);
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
        return void this.#declaration(statement, claimed);
      case "static assertion":
        return void this.#expressions.types.verify(statement);
      case "return":
        return this.#return(statement.value, claimed, statement);
      case "label":
        return node("Label", this.#blocks.label(statement.name, first), node("Skip"));
      case "case":
        if (!this.#cases) this.#tokens.invalid(`\`${this.#tokens.texts[first]}\` is outside any switch`, first);
        return node("Label", this.#cases.add(statement.value, statement.end, first), node("Skip"));
      case "goto":
        this.#frame.risks(Hazard.Hangs);
        return this.#blocks.goto(statement.name, first, (label) => this.#node("Goto", [label], claimed, statement));
      case "break":
        if (this.#loops === 0 && !this.#cases) this.#stray("`break` is outside any loop or switch", first);
        return this.#node("Break", [], claimed, statement);
      case "continue":
        if (this.#loops === 0) this.#stray("`continue` is outside any loop", first);
        return this.#node("Continue", [], claimed, statement);
      case "assembly":
        return this.#tokens.refuse("inline assembly (`asm`)", first);
      case "empty":
        return this.#node("Skip", [], claimed, statement);
    }
  }

  /** Rejects a jump that has no target here. */
  #stray(message: string, at: number): never {
    if (this.#isEnclosed) this.#tokens.refuse("a jump out of a statement expression", at);
    this.#tokens.invalid(message, at);
  }

  #evaluation(operand: Value<Type>, claimed: boolean, extent: Extent): Syntax {
    return this.#ending(operand.temporaries, this.#node("Eval", [effectsOf(operand)], claimed, extent));
  }

  /** Adds the steps of a declaration. Only its first statement has its span. */
  #emitter(claimed: boolean, extent: Extent, mark: number): Emit {
    return (steps, temporaries) => {
      const { tag, args } = inOrder(steps);
      this.#add(this.#ending(temporaries, this.#node(tag, args, claimed, extent)), mark);
      claimed = false;
    };
  }

  #declaration(declaration: Declaration, claimed: boolean): void {
    const emit = this.#emitter(claimed, declaration, this.#frame.scratch.length);
    this.#locals.declare(declaration, this.#jumps || this.#cases !== undefined, emit);
  }

  #return(source: Expression | null, claimed: boolean, extent: Extent): Syntax {
    const frame = this.#frame;
    if (this.#isEnclosed) this.#tokens.refuse("a jump out of a statement expression", extent.first);
    const { result } = frame.routine!.callable!;
    const type = frame.routine!.signature!.result;
    if (!source) return this.#node("Return", [this.#missingResult(extent.first) ?? node("Const", 0)], claimed, extent);
    let returned = type === VOID ? this.#expressions.effects(source) : this.#expressions.any(source, type);
    if (result) returned = assignVariable(frame, result, type, returned, source);
    else if (frame.returned) {
      returned = copied(
        frame,
        reading(frame.returned, pointerTo(type)),
        convert(frame, returned, type, source),
        source,
      );
    }
    return this.#ending(returned.temporaries, this.#node("Return", [effectsOf(returned)], claimed, extent));
  }

  *#choice(choice: Choice): Task {
    const check = checkInMacroStatement(this.#frame.unit, choice);
    if (check) return this.#evaluation(this.#expressions.effects(check), this.#claim(choice.first), choice);
    const arms = [];
    const { unit, routine } = this.#frame;
    const { text, signature } = routine!;
    const owner = this.#tokens.macros.get(choice.first) ?? (signature!.parameters.length > 0 ? text : undefined);
    for (const { first, test, body } of withFailureMarked(unit, owner, choice).clauses) {
      arms.push({
        first,
        claimed: this.#claim(first),
        test: this.#expressions.test(test),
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
    this.#blocks.open(loop.last);
    const first = this.#simple(start, false);
    if (first) this.#blocks.add(first);
    this.#blocks.add(yield this.#loop(loop, claimed));
    scope.close();
    return this.#blocks.close();
  }

  *#loop(loop: Loop, claimed: boolean): Task {
    const test = loop.test ? this.#expressions.test(loop.test) : literal(INT, 1);
    const step = loop.step ? this.#expressions.effects(loop.step) : nothing();
    if (constantTruth(test) !== false) this.#frame.risks(Hazard.Hangs);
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
    const outer = this.#cases;
    const cases = this.#cases = new Cases(this.#frame, this.#expressions, this.#blocks, selection.first, type);
    const body = yield this.#list(selection.body);
    this.#cases = outer;
    const dispatch = this.#node("Switch", [converted(subject, type).expr, cases.table(), body], claimed, selection);
    const statement = this.#ending(subject.temporaries, dispatch);
    if (cases.skipped.size === 0) return statement;
    const variables = [...cases.skipped];
    const steps = [...variables.map((variable) => node("Eval", forget(variable))), statement];
    return node("Block", variables.map(({ name }) => name), inOrder(steps));
  }
}
