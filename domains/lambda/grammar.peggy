// The lambda calculus. Applications and chains of binders are flat repetitions; only parentheses and the term
// that a `let` binds nest.
{
  const { syntax, nestingLimit, hasLet } = options;
  // How many binders of each name are open.
  const bound = new Map();
  // For each open parenthesis or `let`, whether `in` ends it. Elsewhere `in` is a name.
  const endsAtIn = [false];

  function enter(isLet) {
    if (endsAtIn.push(isLet) > nestingLimit + 1) error(`the program is nested more than ${nestingLimit} deep`);
  }

  // Under a semantics without `Let`, `let x = t in u` is `(λx. u) t`.
  function binding({ name, start, value }, body, end) {
    if (value === undefined) return syntax("Lam", [name, body], start, end);
    if (hasLet) return syntax("Let", [name, value, body], start, end);
    return syntax("App", [syntax("Lam", [name, body], start, end), value], start, end);
  }

  function count(name, change) {
    bound.set(name, (bound.get(name) ?? 0) + change);
  }

  // A binder's body runs to the end of its term, so a term is put together from the right.
  function term(items) {
    const { end } = items.at(-1);
    let operands = [];
    const application = () =>
      operands.reduceRight((left, right) => ({
        node: syntax("App", [left.node, right.node], left.start, right.end),
        start: left.start,
      })).node;
    for (const item of items.reverse()) {
      if (item.node !== undefined) operands.push(item);
      for (const binder of item.binders?.reverse() ?? []) {
        count(binder.name, -1);
        operands = [{ node: binding(binder, application(), end), start: binder.start, end }];
      }
    }
    return application();
  }
}

Program = _ @Term

Term = items:(@(Binders / Let / Operand) _)+ (&{ return items.at(-1).node !== undefined; } / Operand) { return term(items); }

Binders
  = Lambda _ binders:(@Binder _)+ Dot {
      binders[0].start = offset();
      for (const { name } of binders) count(name, 1);
      return { binders };
    }

// `let` is a name too, unless names and `=` follow it.
Let
  = &LetAhead "let" _ name:Name _ parameters:Parameters "=" _ value:Term In {
      endsAtIn.pop();
      for (const { name } of parameters) count(name, -1);
      count(name, 1);
      const lambda = parameters.reduceRight((body, parameter) => binding(parameter, body, value.end), value);
      return { binders: [{ name, start: offset(), value: lambda }] };
    }

LetAhead = "let" !NamePart _ (!("let" !NamePart) Name _)+ "="

Parameters
  = parameters:(@Binder _)* {
      enter(true);
      for (const { name } of parameters) count(name, 1);
      return parameters;
    }

Binder = name:Name { return { name, start: offset() }; }

Operand
  = !(&{ return endsAtIn.at(-1); } In) !LetAhead name:Name {
      if (name === "let" && !bound.get(name)) error("a `let` is written `let x = t in u`");
      if (!bound.get(name)) error(`the variable \`${name}\` is unbound`);
      const { start, end } = range();
      return { node: syntax("Var", [name], start, end), start, end };
    }
  / Open Deeper _ node:Term Close { endsAtIn.pop(); return { node, ...range() }; }

Deeper = "" { enter(false); }

Lambda "`λ`" = [\\λ] / "𝜆" / "𝛌" / "𝝀"

Dot "`.`" = "."

In "`in`" = "in" !NamePart

Open "`(`" = "("

Close "`)`" = ")"

Name "a name" = $(Letter NamePart*)

NamePart = Letter / [0-9'\u2080-\u2089]

// Any letter but λ.
Letter = [a-zA-Z_\u00C0-\u03BA\u03BC-\u1FFF]

_ "-" = ([ \t\r\n\f\u00A0\uFEFF]+ / ("--" / "//" / "#") [^\r\n]* / Comment)*

Comment
  = "(*" (!"*)" .)* ("*)" / Unclosed)
  / "/*" (!"*/" .)* ("*/" / Unclosed)

Unclosed = "" { error("a comment is not closed"); }
