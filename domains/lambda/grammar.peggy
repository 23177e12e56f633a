// The lambda calculus. Applications and chains of binders are flat repetitions; only parentheses nest.
{
  const { syntax, nestingLimit } = options;
  // How many binders of each name are open.
  const bound = new Map();
  let depth = 0;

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
      for (const { name, start } of item.binders?.reverse() ?? []) {
        count(name, -1);
        operands = [{ node: syntax("Lam", [name, application()], start, end), start, end }];
      }
    }
    return application();
  }
}

Program = _ @Term

Term = items:(@(Binders / Operand) _)+ (&{ return items.at(-1).node !== undefined; } / Operand) { return term(items); }

Binders
  = Lambda _ binders:(@Binder _)+ Dot {
      binders[0].start = offset();
      for (const { name } of binders) count(name, 1);
      return { binders };
    }

Binder = name:Name { return { name, start: offset() }; }

Operand
  = name:Name {
      if (!bound.get(name)) error(`the variable \`${name}\` is unbound`);
      const { start, end } = range();
      return { node: syntax("Var", [name], start, end), start, end };
    }
  / Open Deeper _ node:Term Close { depth--; return { node, ...range() }; }

Deeper = "" { if (++depth > nestingLimit) error(`the program is nested more than ${nestingLimit} deep`); }

Lambda "`λ`" = [\\λ] / "𝜆" / "𝛌" / "𝝀"

Dot "`.`" = "."

Open "`(`" = "("

Close "`)`" = ")"

Name "a name" = $(Letter (Letter / [0-9'\u2080-\u2089])*)

// Any letter but λ.
Letter = [a-zA-Z_\u00C0-\u03BA\u03BC-\u1FFF]

_ "-" = ([ \t\r\n\f\u00A0\uFEFF]+ / ("--" / "//" / "#") [^\r\n]* / Comment)*

Comment
  = "(*" (!"*)" .)* ("*)" / Unclosed)
  / "/*" (!"*/" .)* ("*/" / Unclosed)

Unclosed = "" { error("a comment is not closed"); }
