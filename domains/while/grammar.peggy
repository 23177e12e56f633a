// While. Sequences, operators and chains of `else if` are flat repetitions; only brackets and bodies nest.
{
  const { syntax, sequence, integer, nestingLimit, need } = options;
  // Each with its constructor, and how tightly it binds.
  const OPERATORS = {
    "*": ["Times", 3],
    "+": ["Plus", 2], "-": ["Minus", 2],
    "<": ["Lt", 1], "<=": ["Le", 1], ">": ["Gt", 1], ">=": ["Ge", 1],
    "==": ["Equal", 0], "!=": ["NotEqual", 0],
  };
  let depth = 0;

  function node(tag, args) {
    const { start, end } = range();
    return syntax(tag, args, start, end);
  }

  // The operator that has just been read.
  function operator() {
    const [tag, strength] = OPERATORS[text()];
    return { tag: need(tag, range()), strength, start: offset() };
  }

  // One rule reads all the operators, so that a bracket costs little of the stack. Each associates to the left.
  function grouped(first, rest) {
    const operands = [first];
    const waiting = [];
    const reduce = (strength) => {
      while (waiting.length > 0 && waiting.at(-1).strength >= strength) {
        const [left, right] = operands.splice(-2);
        operands.push(syntax(waiting.pop().tag, [left, right], left.start, right.end));
      }
    };
    for (const [next, operand] of rest) {
      reduce(next.strength);
      waiting.push(next);
      operands.push(operand);
    }
    reduce(0);
    return operands[0];
  }

  function block(statements) {
    return statements.length === 0 ? syntax("Skip", [], offset()) : sequence("Seq", statements);
  }
}

Program = _ statements:Statements _ { return block(statements); }

Statements = @Statement|.., Separator| (_ ";")?

// A statement that ends with a brace needs no semicolon.
Separator = _ ";" _ / &{ return input[offset() - 1] === "\x7d"; } _

Statement
  = "skip" !Letter { return node("Skip", []); }
  / Conditional
  / "while" _ "(" _ test:Expression _ ")" _ body:Body { return node("While", [test, body]); }
  / "{" _ Deeper statements:Statements _ "}" { depth--; return block(statements); }
  / tag:Assert _ test:Expression { return node(tag, [test]); }
  / name:Name _ ":=" _ value:Expression { return node("Assign", [name, value]); }

// The word is not reserved, so it may also name a variable.
Assert = "assert" !Letter !(_ ":=") { return need("Assert", range()); }

// No alternative reads again what an earlier one failed on, so an error costs no backtracking.
Conditional
  = arms:Arm|1.., Else| otherwise:(Else !("if" !Letter) @Body / !Else { return null; }) {
      const { end } = range();
      let rest = otherwise ?? syntax("Skip", [], end);
      for (const { start, test, body } of arms.reverse()) rest = syntax("If", [test, body, rest], start, end);
      return rest;
    }

Arm = "if" _ "(" _ test:Expression _ ")" _ body:Body { return { start: offset(), test, body }; }

Else = _ (";" _)? "else" !Letter _

Body = &"{" @Statement / !"{" Deeper body:Statement? &{ depth--; return body !== null; } { return body; }

Expression = first:Factor rest:(_ @Operator _ @Factor)* { return rest.length === 0 ? first : grouped(first, rest); }

Operator "an operator" = ([*+-] / [<>] "="? / "==" / "!=") { return operator(); }

// A sign before a digit is part of a literal. Any other `-e` is `0 - e`.
Factor
  = Operand
  / signs:(@("-" ![0-9] { return operator(); }) _)+ operand:Operand {
      const { end } = range();
      return signs.reduceRight((e, { tag, start }) => syntax(tag, [syntax("Const", [0], start), e], start, end), operand);
    }

Operand
  = value:Literal { return node("Const", [value]); }
  / "rand" _ "(" _ low:Literal _ "," _ high:Literal _ ")" { return node("Rand", [low, high]); }
  / name:Name { return node("Var", [name]); }
  / "(" _ Deeper inner:Expression _ ")" { depth--; return inner; }

Deeper = "" { if (++depth > nestingLimit) error(`the program is nested more than ${nestingLimit} deep`); }

Literal "integer" = digits:$([+-]? [0-9]+) !Letter { return integer(digits.length < 15 ? Number(digits) : digits); }

Name "name" = !(("skip" / "if" / "else" / "while" / "rand") !Letter) @$([a-zA-Z_\u00C0-\u1FFF] Letter*)

Letter = [a-zA-Z0-9_'\u00C0-\u1FFF]

_ "white space" = ([ \t\r\n\f\u00A0\uFEFF]+ / "//" [^\r\n]* / "/*" (!"*/" .)* "*/" / "(*" (!"*)" .)* "*)")*
