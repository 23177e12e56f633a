import { Random } from "../../lib/model/random.ts";

/** What an expression is meant to give. A list holds integers; "fn" is from an integer to one, "fn2" from two. */
type Type = "int" | "bool" | "list" | "fn" | "fn2" | "any";
type Scope = readonly (readonly [name: string, type: Type])[];

const TYPES: readonly Type[] = ["int", "int", "int", "bool", "list", "list", "fn", "fn", "fn2", "any"];
const NAMES = ["a", "b", "c", "f", "g", "k", "n", "x", "y", "z"];

/** Calls that give each type. `$type` stands for an expression, and `[a b]` for one of the words. */
const CALLS: Readonly<Record<Type, readonly string[]>> = {
  int: [
    "([+ - * + - min max] $int $int)",
    "([+ - *] $int $int $int)",
    "([quotient remainder modulo] $int [$int 3 -2 7])",
    "([- add1 sub1 abs] $int)",
    "($fn $int)",
    "($fn $int)",
    "($fn2 $int $int)",
    "(length $list)",
    "([car cadr] (cons $int $list))",
    "(let ((l $list)) (if ([null? pair?] l) [$int (car l)] [$int (car l)]))",
    "(let ((v $any)) (if (number? v) v $int))",
    "(let ((i $int) (j $int)) (if ([< <= = > >= eq?] i j) [i j] [i j]))",
    "(let ((p (cons $int $int))) ([set-car! set-cdr!] p $int) $any ([car cdr] p))",
    "(let* ((m (lambda (i) (cons i 0))) (p (m $int)) (q (m $int))) (set-car! (if $bool p q) $int) (car [p q]))",
    "(let* ((m (lambda (i) (lambda (j) (set! i (+ i j)) i))) (p (m $int)) (q [p (m $int)])) (p $int) ([p q] 1))",
    "(let ((w (vector $int $int $int))) (vector-set! w [0 2 (modulo $int 3)] $int) (vector-ref w [0 1 2]))",
    "(let ((w (make-vector 20 $int))) (do ((i 15 (+ i 1))) ((= i 18)) (vector-set! w i $int)) (vector-ref w [3 16 19]))",
    "(apply [+ max (lambda (i . l) (length l))] $int $list)",
    "(apply $fn2 (list $int $int))",
    "(call/cc (lambda (out) (for-each (lambda (i) (if $bool (out i))) $list) $int))",
    "(let* ((again #f) (m 0) (i (call/cc (lambda (h) (set! again h) $int)))) (set! m (+ m 1)) (if (< m 3) (again $int) i))",
    "(case $int ((0 1) $int) ((2) => $fn) (else $int))",
    "(exact ([floor round truncate] (/ $int [2 -3 2.5])))",
    "(string-length (string-append (number->string $int) (symbol->string '[p qq])))",
    "(char->integer (string-ref (number->string $int) 0))",
    "(force (delay $int))",
    "(let ((i $int)) (if (not ([zero? positive? negative?] i)) (quotient 12 i) i))",
  ],
  bool: [
    "([< <= = > >=] $int $int)",
    "([< <= = > >=] $int $int $int)",
    "([zero? even? odd? positive? negative?] $int)",
    "([not null? pair? list? number? boolean? symbol? procedure?] $any)",
    "([eq? eqv? equal?] $any $any)",
    "([and or] $bool $bool)",
    "(not $bool)",
  ],
  list: [
    "(cons $int $list)",
    "(list $int $int)",
    "(cdr (cons $int $list))",
    "(append '(8) $list (list $int))",
    "(reverse $list)",
    "(map $fn $list)",
    "`(,$int ,@$list 4)",
    "(vector->list (list->vector $list))",
    "(let ((l (cons $int $list))) (set-cdr! l $list) l)",
    "((lambda l l) $int $int)",
  ],
  fn: ["((lambda (h i) (lambda (j) (h (+ i j)))) $fn $int)", "((lambda (h) h) $fn)", "(car (list $fn $any))"],
  fn2: ["(cdr (cons $any $fn2))"],
  any: [
    "(cons $any $any)",
    "([and or] $any $any $any)",
    "([when unless] $any $any)",
    "(cond ($any) ($bool $any))",
    "(let ((v $any)) (if [v (pair? v) (eq? v $any)] v (list v)))",
    "(let ((v $any)) (if (pair? v) ([car cdr] v) v))",
    "(let ((v $any) (leaf? (lambda (w) (not (pair? w))))) (if (leaf? v) v (car v)))",
    "([+ * / max] $int [1/2 0.5 -2/3])",
    "([memv member] $int $list)",
    "(cond ((assq $any '((p . 1) (q . 2))) => cdr))",
  ],
};

const ATOMS: Readonly<Record<Type, string>> = {
  int: "[0 1 1 2 3 5 -1 -4 10 9007199254740993]",
  bool: "[#t #f]",
  list: "'[() (1) (3 -2 5) (1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)]",
  fn: "[add1 sub1 - abs]",
  fn2: "[+ - * max]",
  any: "[#f #t '() 'p 'q '(1 . #f) '((p) q) 0 car (void) 1.5 2/3 #\\a (string) (vector)]",
};

/** A program in the Scheme subset. Most run to a value; some raise an error, and some never end. */
export function generateScheme(seed: number): string {
  const random = new Random(seed);
  const mistakes = random.pick([0, 0, 0.02, 0.06]);

  function filled(template: string, depth: number, scope: Scope): string {
    const chosen = template.replace(
      /\[(.*?)\]/g,
      (_, words) => random.pick(words.match(/'?\((?:[^()]|\(.*?\))*\)|\S+/g)),
    );
    return chosen.replace(/\$(\w+)/g, (_, type) => expression(type, depth - 1, scope));
  }

  function within(scope: Scope, added: Scope): Scope {
    return [...scope.filter(([name]) => !added.some(([other]) => other === name)), ...added];
  }

  function fresh(types: readonly Type[]): Scope {
    const start = random.below(NAMES.length);
    return types.map((type, i) => [NAMES[(start + i) % NAMES.length], type]);
  }

  function someVariables(most: number): Scope {
    return fresh(Array.from({ length: 1 + random.below(most) }, () => random.pick(TYPES)));
  }

  function lambda(type: Type, depth: number, scope: Scope): string {
    const parameters = fresh(type === "fn" ? ["int"] : ["int", "int"]);
    return `(lambda (${parameters.map(([name]) => name).join(" ")}) ${
      body("int", depth - 1, within(scope, parameters))
    })`;
  }

  /** The values of variables that are in one another's scope. Only a procedure, or a mistake, looks ahead. */
  function recursive(variables: Scope, depth: number, scope: Scope): string[] {
    const inner = within(scope, variables);
    return variables.map(([name, type], i) => {
      const earlier = inner.slice(0, inner.length - variables.length + i);
      const visible = random.fraction() < 4 * mistakes ? inner : earlier;
      if (!type.startsWith("fn")) return `${name} ${expression(type, depth - 1, visible)}`;
      return `${name} ${lambda(type, depth, random.below(3) === 0 ? inner : visible)}`;
    });
  }

  function statement(depth: number, scope: Scope): string {
    if (scope.length === 0 || random.below(3) === 0) return expression("any", depth, scope);
    const [name, type] = random.pick(scope);
    return `(set! ${name} ${expression(type, depth, scope)})`;
  }

  function body(type: Type, depth: number, scope: Scope, definitions = random.below(6) === 0 ? 2 : 0): string {
    const variables = definitions > 0 && depth > 0 ? someVariables(definitions) : [];
    const inner = within(scope, variables);
    return [
      ...recursive(variables, depth, scope).map((each) => `(define ${each})`),
      ...random.below(4) === 0 ? [statement(depth - 1, inner)] : [],
      expression(type, depth, inner),
    ].join("\n");
  }

  function binding(type: Type, depth: number, scope: Scope): string {
    const variables = someVariables(2);
    const keyword = random.pick(["let", "let", "let*", "letrec"]);
    const values = keyword === "letrec"
      ? recursive(variables, depth, scope)
      : variables.map(([name, own], i) =>
        `${name} ${expression(own, depth - 1, within(scope, keyword === "let" ? [] : variables.slice(0, i)))}`
      );
    return `(${keyword} (${values.map((each) => `(${each})`).join(" ")}) ${
      body(type, depth - 1, within(scope, variables))
    })`;
  }

  function loop(type: Type, depth: number, scope: Scope): string {
    const inner = within(scope, [["so-far", type]]);
    const [initial, step] = [
      expression(type, depth - 1, scope),
      expression(type, depth - 1, within(inner, [["at", "int"]])),
    ];
    return random.pick([
      `(let loop ((at 0) (so-far ${initial})) (if (< at ${random.below(5)}) (loop (+ at 1) ${step}) so-far))`,
      `(let loop ((at ${random.below(4)})) (if (<= at 0) ${initial} (let ((so-far (loop (- at 1)))) ${step})))`,
      `(let loop ((rest ${expression("list", depth - 2, scope)}) (so-far ${initial}))
         (if (null? rest) so-far (loop (cdr rest) (let ((at (car rest))) ${step}))))`,
    ]);
  }

  function expression(wanted: Type, depth: number, scope: Scope): string {
    if (random.fraction() < mistakes / 4) {
      return filled("[(error 'p) ($fn) ($int 1) (car $any) (length $any)]", 0, scope);
    }
    const isLoose = random.fraction() < (wanted === "any" ? 0.6 : mistakes);
    const type = isLoose ? random.pick(TYPES) : wanted;
    const roll = depth <= 0 ? 0 : random.below(16);
    if (roll < 3) {
      const names = scope.filter(([, own]) => own === type || type === "any");
      return names.length > 0 && random.below(5) > 0 ? random.pick(names)[0] : filled(ATOMS[type], 0, scope);
    }
    if (roll < 10) {
      return type.startsWith("fn") && roll < 8
        ? lambda(type, depth, scope)
        : filled(random.pick(CALLS[type]), depth, scope);
    }
    if (roll < 12) return filled(`(if [$bool $bool $any] $${type} $${type})`, depth, scope);
    if (roll < 14) return binding(type, depth, scope);
    return roll < 15
      ? loop(type, depth, scope)
      : `(begin ${statement(depth - 1, scope)} ${expression(type, depth - 1, scope)})`;
  }

  return body(random.pick(TYPES), 3 + random.below(2), [], 5);
}
