/** What is shared while translating: by a whole program, by one of its files, and by one function. */
import type { InputError, LineIndex, Name, ParserAssumption, Source, Syntax } from "../../../lib/mod.ts";
import type { Origin } from "../../primitives/memory/mod.ts";
import type { Conversion, Variable as Leaf } from "../host_values.ts";
import type { DataModel } from "./data_model.ts";
import { Layouts } from "./layouts.ts";
import { type Draft, type Effects, newRoutine, type Routine, Scope, type Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Addressed, Expression, Extent } from "./tree.ts";
import { type FunctionType, isScalar, type Qualified, type Type } from "./types.ts";
import type { Use, Value } from "./values.ts";

/** What one part of an expression does by itself. */
export interface Note {
  /** Its `Hazard`s. */
  hazards: number;
  /** The objects that it reads by their names. */
  readonly reads: Variable[];
  /** Those that it writes. */
  readonly writes: Variable[];
  /** The code that it runs. */
  readonly runs: Effects[];
}

/** An expression that may depend on the order of evaluation. */
export interface Suspect {
  /** The whole expression. */
  readonly root: Expression;
  /** The function that it is in. */
  readonly frame: Frame;
  /** The variable of the store that each name in it stands for. */
  readonly variables: ReadonlyMap<Expression, Variable>;
  /** For the parts that do anything. */
  readonly notes: ReadonlyMap<Expression, Note>;
}

/** A call whose arguments have been translated. */
export interface Call {
  /** The function that it is in. */
  readonly frame: Frame;
  /** Its text. The `text` of this is the name of the function called. */
  readonly site: Expression;
  /** The function called. */
  readonly routine: Routine;
  /** The arguments, not yet converted. An array has become a pointer, and a structure is given by its address. */
  readonly actuals: readonly Value<Type>[];
  /** What becomes of the result. */
  readonly use: Use;
  /** The type that the result is at once converted to, by a cast, an assignment, an initialiser or `return`. */
  readonly expected?: Type;
  /** For a step of `sprintf`: the part of the format that it writes. */
  readonly conversion?: Conversion;
}

/** A call through a pointer, whose targets are known only once the whole program is. */
export interface IndirectCall extends Omit<Call, "routine"> {
  /** The type of function that the pointer claims to point to. */
  readonly signature: FunctionType;
  /** The hidden variable that holds the pointer. */
  readonly pointer: Name;
  /** Puts a target's result where the call's value is read from. */
  readonly keep: (frame: Frame, result: Value<Type>) => Value<Type>;
  /** Stands for all the targets together, as if the call were of a function that chose among them. */
  readonly dispatcher: Routine;
  /** The `expr` that calls each target found so far. */
  readonly branches: Map<Variable, Syntax>;
}

/** Where a function's body is to be read. */
export interface Home {
  /** The file that defines it. */
  readonly unit: Unit;
  /** Present if it is an instance: a copy of a library function for this one call. */
  readonly call?: Call;
}

/** An automatic object, which a `Local` must make. */
export interface Storage {
  /** The hidden variable that points to it. */
  readonly name: Name;
  /** What makes it. */
  readonly origin: Origin;
  /** The `expr` of its size. */
  readonly size: Syntax;
}

function holdsOf(type: Type | undefined): Leaf["holds"] {
  return type?.kind === "float"
    ? type.format
    : type?.kind === "pointer" || type?.kind === "record"
    ? "pointer"
    : undefined;
}

/** What the translation units of one program share. */
export class Linker {
  /** The machine. */
  readonly model: DataModel;
  /** What the memory is told of its types. */
  readonly layouts: Layouts;
  /** The translation units, those of the library too. */
  readonly units: Unit[] = [];
  /** Every name made, by index. */
  readonly names: Draft<Leaf>[] = [];
  /** The globals, the static locals and the static objects that have no name. */
  readonly lasting: Variable[] = [];
  /** The lasting objects, by their origins. */
  readonly statics: Map<Origin, Variable> = new Map();
  /** The string literals, by their contents. */
  readonly strings: Map<string, Variable> = new Map();
  /** The globals that are not `static`, by name. */
  readonly globals: Map<string, Variable> = new Map();
  /** The functions that are not `static`, by name. */
  readonly routines: Map<string, Routine> = new Map();
  /** Why each external name whose declaration is outside the subset cannot be used. */
  readonly refusals: Map<string, InputError> = new Map();
  /** The functions that have a body. */
  readonly homes: Map<Routine, Home> = new Map();
  /** The function behind each `Callable`. */
  readonly callables: Map<unknown, Routine> = new Map();
  /** The calls through pointers, by the `BadCall` node that ends each. */
  readonly indirectCalls: Map<Syntax, IndirectCall> = new Map();
  /** The expressions that may depend on the order of evaluation. */
  readonly suspects: Suspect[] = [];
  /** The calls of functions that have no body and are not built in. */
  readonly outsideCalls: Call[] = [];
  /** How deep each array and each record is nested. */
  readonly depths: Map<Type, number> = new Map();
  /** The lines of the files that have been asked for one. */
  readonly lines: Map<Source, LineIndex> = new Map();
  /** The objects of the standard streams that have been named. */
  readonly streams: Map<string, Variable> = new Map();
  /** The unit of a file of the library, which is read when it is first asked for. Absent in a directive. */
  libraryUnit?: (file: Source) => Unit;
  /** The library's `errno`, if its header is included. */
  errno?: Variable;
  /** How many calls have been numbered. */
  sites = 0;
  /** How many labels have been numbered. */
  labels = 0;
  #origins = 0;

  /** For a program that runs on `model`. */
  constructor(model: DataModel) {
    this.model = model;
    this.layouts = new Layouts(model);
  }

  /** A new name. It holds a value of `type`, or else an integer; for a structure, it holds the address. */
  name(text: string, type: Type | undefined, hidden: boolean): Draft<Leaf> {
    const index = this.names.length;
    const range = type?.kind !== "integer" || type.range.high === Infinity ? undefined : type.range;
    const name: Draft<Leaf> = hidden ? { index, text, hidden } : { index, text, range };
    if (holdsOf(type)) name.holds = holdsOf(type);
    return this.names[index] = name;
  }

  /** A new origin of objects of `type`. Those that the program keeps are numbered afresh, in the same order. */
  origin(name: string, storage: Origin["storage"], type: Type, hidden = false): Draft<Origin> {
    return { index: this.#origins++, name, storage, layout: this.layouts.of(type), ...hidden && { hidden } };
  }
}

/** One translation unit. */
export class Unit {
  /** The whole program. */
  readonly linker: Linker;
  /** Its tokens. */
  readonly tokens: Tokens;
  /** Its variables whose address is taken. */
  readonly addressed: Addressed;
  /** Whether it is part of the C library. Its functions are then its own, and each call gets an instance of one. */
  readonly isLibrary: boolean;
  /** The names in scope. */
  readonly scope: Scope = new Scope();
  /** The globals that it declares, by name. */
  readonly globals: Map<string, Variable> = new Map();
  /** The functions that it declares or calls, by name. */
  readonly routines: Map<string, Routine> = new Map();
  /** The types that it gives to what another unit has declared too. They are made of its own structures. */
  readonly views: Map<Variable | Routine, Type> = new Map();
  /** What it gives another name in assembly, with the token `asm`. */
  readonly labelled: Map<Variable | Routine, number> = new Map();
  /** Whether it defines a structure, as the system's headers do. */
  hasRecords = false;

  /** Adds a unit to the program. */
  constructor(linker: Linker, tokens: Tokens, addressed: Addressed, isLibrary = false) {
    this.linker = linker;
    this.tokens = tokens;
    this.addressed = addressed;
    this.isLibrary = isLibrary;
    linker.units.push(this);
  }

  /** The function that the name means here, if any unit knows it. */
  findRoutine(text: string): Routine | undefined {
    return this.routines.get(text) ?? (this.isLibrary ? undefined : this.linker.routines.get(text));
  }

  /** The function of that name, declared or not. */
  routine(text: string, internal = false): Routine {
    let routine = this.routines.get(text);
    if (routine) return routine;
    const isOwn = internal || this.isLibrary;
    routine = (isOwn ? undefined : this.linker.routines.get(text)) ?? newRoutine(text);
    if (!isOwn) this.linker.routines.set(text, routine);
    this.routines.set(text, routine);
    return routine;
  }
}

/** The function whose expressions are being translated. */
export class Frame {
  /** The whole program. */
  readonly linker: Linker;
  /** The machine. */
  readonly model: DataModel;
  /** Its file. */
  readonly unit: Unit;
  /** The file's tokens. In an instance, all that is made from them stands at the call. */
  readonly tokens: Tokens;
  /** Absent outside functions. */
  readonly routine?: Routine;
  /** What has been assumed. */
  readonly assumptions: ParserAssumption[];
  /** The statement expressions that are being translated. */
  readonly enclosures: Effects[] = [];
  /** The objects that the current statement needs for itself, such as the copy of an argument. */
  readonly scratch: Storage[] = [];
  /** Evaluate the variable lengths of the array types that have just been read. */
  readonly lengths: Value<Type>[] = [];
  /** The type that each `sizeof` has measured. */
  readonly measured: Map<Expression, Type> = new Map();
  /** The hidden parameter that points to where a structure is returned. */
  returned?: Name;
  /** The hidden parameter that points to the further arguments of a variadic function. */
  rest?: Name;
  /** The `Hazard`s of the part of an expression that is being translated. */
  hazards = 0;
  /** What else that part does, if anything. */
  note: Note | undefined;
  /** Counts the signed operations on constants that overflow. */
  constantOverflows = 0;
  /** For each number, a name for each sort of value. */
  readonly #temporaries: Draft<Leaf>[][] = [];

  /** For the body of `routine`. */
  constructor(unit: Unit, routine?: Routine, tokens: Tokens = unit.tokens) {
    this.unit = unit;
    this.linker = unit.linker;
    this.model = unit.linker.model;
    this.tokens = tokens;
    this.routine = routine;
    this.assumptions = routine?.assumptions ?? [];
  }

  /** A new name that reports leave out. */
  hidden(text: string, type?: Type): Draft<Leaf> {
    return this.linker.name(`${this.routine?.text ?? ""}.${text}`, type, true);
  }

  /** The temporary of that number, for a value of `type` or else for an integer. */
  temporary(index: number, type?: Type): Name {
    const names = this.#temporaries[index] ??= [];
    const holds = holdsOf(type);
    for (const name of names) if (name.holds === holds) return name;
    return names[names.length] = this.hidden(`t${index}${holds === undefined ? "" : `_${holds}`}`, type);
  }

  /** The temporaries with a number below `count`. */
  temporaries(count: number): Name[] {
    return Array.from({ length: count }, (_, index) => this.#temporaries[index] ?? this.temporary(index)).flat();
  }

  /** A new variable that is declared at the token `at`. It is not yet in scope. */
  variable(text: string, at: number, meaning: Qualified, lasting: boolean, isAddressed: boolean): Variable {
    const { linker, tokens } = this;
    const { type, volatile, readOnly, alignment } = meaning;
    const hidden = this.unit.isLibrary;
    const inMemory = isAddressed || !isScalar(type);
    const origin = inMemory ? linker.origin(text, lasting ? "static" : "automatic", type, hidden) : undefined;
    const name = !inMemory
      ? linker.name(text, type, hidden)
      : lasting
      ? undefined
      : this.hidden(`&${text}`, { kind: "pointer", target: meaning });
    const variable: Variable = {
      kind: "variable",
      type,
      volatile,
      readOnly,
      alignment,
      inMemory,
      name,
      origin,
      tokens,
      at,
      lasting,
      mentioned: false,
    };
    if (lasting) linker.lasting.push(variable);
    if (lasting && origin) linker.statics.set(origin, variable);
    return variable;
  }

  /** States an assumption, if a run can reach this function. */
  assume(kind: string, message: string, { first, last }: Extent): void {
    this.assumptions.push({ span: this.tokens.span(first, last), kind, message });
  }

  /** Records that the current part of an expression reads a variable by its name. */
  reads(variable: Variable): void {
    this.#touches(variable);
    if (variable.inMemory) this.#noted().reads.push(variable);
  }

  /** Records that it writes one. */
  writes(variable: Variable): void {
    if (variable.lasting) this.routine?.written.add(variable);
    for (let index = 0; index < this.enclosures.length; index++) this.enclosures[index].written.add(variable);
    this.#touches(variable);
    if (variable.inMemory) this.#noted().writes.push(variable);
  }

  /** Records that it calls a function. */
  calls(callee: Effects): void {
    if (this.routine) callee.callers.add(this.routine);
    for (const enclosure of this.enclosures) callee.callers.add(enclosure);
    this.runs(callee);
  }

  /** Records that it runs some code whose effects the function already has. */
  runs(code: Effects): void {
    this.#noted().runs.push(code);
  }

  /** Gives the function some `Hazard`s. */
  risks(hazards: number): void {
    if (this.routine) this.routine.hazards |= hazards;
    for (let index = 0; index < this.enclosures.length; index++) this.enclosures[index].hazards |= hazards;
  }

  #touches(variable: Variable): void {
    if (variable.lasting) this.routine?.touched.add(variable);
    for (let index = 0; index < this.enclosures.length; index++) this.enclosures[index].touched.add(variable);
  }

  #noted(): Note {
    return this.note ??= { hazards: 0, reads: [], writes: [], runs: [] };
  }
}
