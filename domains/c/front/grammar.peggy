// start: File, QuietFile, Expression
//
// C after preprocessing. The input has one character for each token, so an offset is a token's index:
//
//   a name      0 number    c character   s string     b long infix operator   p ++ --    . . ->    e ...
//   I if        E else      W while       D do         F for       S switch    C case     O default
//   R return    G goto      B break continue           Z sizeof    N enum      U struct union
//   T int, void, ...        Q const, static, ...       A __attribute__         X _Static_assert
//   @ $ the two ends of an ACSL annotation             k its `assert`, `check` or `admit`
//
// Other punctuation stands for itself. The trees are those of tree.ts. No choice is undone once it has read a nested
// construct: that keeps the parser linear, and lets actions keep the depth and the typedef names.

{{
import { Precedence } from "./precedence.ts";
import { expression } from "./tree.ts";
}}

{
  const { tokens, nestingLimit } = options;
  const { texts } = tokens;
  const precedence = new Precedence(tokens);
  const typeNames = new Set(["bool"]);
  // The names that entered or left `typeNames`, and how many had done so when each open scope began.
  const toggled = [];
  const scopes = [];
  let depth = 0;

  function toggle(name) {
    if (!typeNames.delete(name)) typeNames.add(name);
  }

  function declare(at, isType) {
    if (at === null || typeNames.has(texts[at]) === isType) return;
    toggle(texts[at]);
    toggled.push(texts[at]);
  }

  function closeScope() {
    for (const count = scopes.pop(); toggled.length > count;) toggle(toggled.pop());
  }

  function declares(specifiers, declarator) {
    declare(declarator.name, specifiers.some(({ at }) => texts[at] === "typedef"));
    return true;
  }

  const last = () => range().end - 1;
  const foreign = (construct) => expression("foreign", construct, offset(), offset(), last());
}

// Collects no expectations, and so is faster. `File` is for explaining a failure.
QuietFile "file" = File

File = items:(";"* @External)* ";"* { return items; }

External
  = StaticAssertion
  / "@" "k" { tokens.refuse("an annotation outside a function", offset()); }
  / specifiers:(Specifiers / &"a" { return []; })
    item:(
      ";" { return { kind: "declaration", items: [] }; }
      / declarator:Named &{ return declares(specifiers, declarator); }
        rest:(
          &{ return declarator.derivations[0]?.kind === "function"; } &[{TQNa] Open
          &{
            for (const parameter of declarator.derivations[0].parameters) declare(parameter.declarator.name, false);
            return true;
          }
          oldStyle:Declaration* body:Compound
          { closeScope(); return { kind: "definition", declarator, oldStyle, body }; }
          / value:Initializer?
            more:("," next:Named &{ return declares(specifiers, next); } initial:Initializer? {
              return { declarator: next, value: initial };
            })* ";"
          { return { kind: "declaration", items: [{ declarator, value }, ...more] }; }
        ) { return rest; }
    ) { return { ...item, specifiers, first: offset(), last: last() }; }

// Declarations

Declaration
  = specifiers:Specifiers
    items:(declarator:Named &{ return declares(specifiers, declarator); } value:Initializer? {
      return { declarator, value };
    })|.., ","| ";"
  { return { kind: "declaration", specifiers, items, first: offset(), last: last() }; }

StaticAssertion = "X" "(" value:Assignment ("," "s"+)? ")" ";" {
  return { kind: "static assertion", value, first: offset(), last: last() };
}

Initializer = "=" @(Assignment / Braces { return foreign("an initialiser list, for an array or a struct,"); })

TypeAhead = &([TQNUA] / TypedefName)

TypedefName = &"a" &{ return typeNames.has(texts[offset()]); } "a" { return { kind: "alias", at: offset() }; }

Specifiers = TypeAhead before:Qualifier* rest:(TypedefName Qualifier* / (TypeSpecifier / Qualifier)*) {
  return [before, rest].flat(3);
}

Qualifier = "Q" { return { kind: "qualifier", at: offset() }; } / Attribute

TypeSpecifier
  = "T" { return { kind: "type", at: offset() }; }
  / "U" Attribute* "a"? "{" { tokens.refuse(`a ${texts[offset()]}`, offset()); }
  / "U" "a" { return { kind: "aggregate", at: offset() }; }
  / "N" attributes:Attribute* tag:Name? members:("{" @Enumerator|1.., ","| ","? "}" / !"{" { return null; })
    { return [{ kind: "enum", at: offset(), tag, members }, ...attributes.flat()]; }

Enumerator = name:Name value:("=" Enter @Assignment Leave)? { declare(name, false); return { name, value }; }

Attribute = "A" "(" "(" names:(@([aA-Z] { return offset(); }) Parentheses?)|.., ","| ")" ")" {
  return names.map((at) => ({ kind: "attribute", at }));
}

Named = declarator:Declarator &{ return declarator.name !== null; } { return declarator; }

Declarator
  = before:Attribute* pointers:Pointer*
    core:(
      name:Name { return { name, derivations: [], attributes: [] }; }
      / "(" &([*(] / !TypedefName "a") Enter @Declarator Leave ")"
      / !("(" ([*(] / !TypedefName "a")) { return { name: null, derivations: [], attributes: [] }; }
    )
    suffixes:DeclaratorSuffix* after:Attribute*
  {
    const derivations = [...core.derivations, ...suffixes, ...pointers.reverse()];
    return { name: core.name, derivations, attributes: [...before, core.attributes, ...after].flat() };
  }

Pointer = "*" Qualifier* { return { kind: "pointer", at: offset() }; }

DeclaratorSuffix
  = Brackets { return { kind: "array", at: offset() }; }
  / "(" Enter parameters:Parameter|.., ","| ("," "e")? Leave ")" { return { kind: "function", at: offset(), parameters }; }

Parameter = specifiers:(Specifiers / !TypeAhead &"a" { return []; }) declarator:Declarator {
  return { first: offset(), specifiers, declarator };
}

TypeName = "(" TypeAhead Enter type:Parameter &{ return type.declarator.name === null; } Leave ")" { return type; }

// What is inside these is never translated: they belong to attributes, unused prototypes or refused constructs.
Parentheses = "(" Enter Balanced* Leave ")"
Brackets = "[" Enter Balanced* Leave "]"
Braces = "{" Enter Balanced* Leave "}"
Balanced = [^()[\]{}] / Parentheses / Brackets / Braces

// Statements

Compound = "{" Open items:(Plain / Marker / !TypeAhead @Statement / Declaration)* "}" {
  closeScope();
  return items.some(Array.isArray) ? items.flat() : items;
}

// The commonest statement, such as `x = y + 1;`. Building its tree only when it is translated spares the collector.
Plain = &("a" [=b]) [a0]|2.., [-+*/%&|^<>=b]| ";" { return { kind: "plain", first: offset(), last: last() }; }

// Braces right after `if`, `while` and the like add no level of nesting.
Body = Enter markers:Marker* body:(Compound / !"{" only:Statement { return [only]; }) Leave {
  if (markers.length === 0) return body;
  return [...markers.flat(), { kind: "block", body, first: offset(), last: last() }];
}

Marker
  = "a" ":" { return { kind: "label", name: texts[offset()], first: offset(), last: last() }; }
  / "C" value:Assignment (":" / "e" { tokens.refuse("a case range", offset()); })
    { return { kind: "case", value, first: offset(), last: last() }; }
  / "O" ":" { return { kind: "case", value: null, first: offset(), last: last() }; }
  / ("@" { precedence.inAnnotation = true; }) clauses:Clause+ "$" { precedence.inAnnotation = false; return clauses; }

Clause = "k" ("a" ":")* test:Assignment ";" {
  const kind = texts[offset()] === "@admit" ? "assume" : texts[offset()].slice(1);
  const value = expression(kind, kind, offset(), offset(), last(), [test]);
  return { kind: "annotation", value, first: offset(), last: last() };
}

Statement
  = &"I" @If
  / While
  / Simple
  / &"{" Enter body:Compound Leave { return { kind: "block", body, first: offset(), last: last() }; }
  / For
  / Do
  / Switch
  / Jump
  / StaticAssertion

Simple
  = value:Expression ";" { return { kind: "expression", value, first: offset(), last: last() }; }
  / ";" { return { kind: "empty", first: offset(), last: offset() }; }

If
  = clauses:("I" "(" test:Expression ")" body:Body { return { first: offset(), test, body }; })|1.., "E"|
    otherwise:("E" !"I" @Body / !"E" { return null; })
  { return { kind: "if", clauses, otherwise, first: offset(), last: last() }; }

While = "W" "(" test:Expression ")" body:Body {
  return { kind: "loop", test, step: null, body, first: offset(), last: last() };
}

For = "F" "(" Open start:(Declaration / !TypeAhead @Simple) test:Expression? ";" step:Expression? ")" body:Body {
  closeScope();
  const extent = { first: offset(), last: last() };
  const loop = { kind: "loop", test, step, body, ...extent };
  return start.kind === "empty" ? loop : { kind: "for", start, loop, ...extent };
}

Do = "D" body:Body "W" "(" test:Expression ")" ";" {
  return { kind: "do", test, step: null, body, first: offset(), last: last() };
}

Switch = "S" "(" value:Expression ")" body:Body { return { kind: "switch", value, body, first: offset(), last: last() }; }

Jump
  = "R" value:Expression? ";" { return { kind: "return", value, first: offset(), last: last() }; }
  / "B" ";" { return { kind: texts[offset()], first: offset(), last: last() }; }
  / "G" name:Name ";" { return { kind: "goto", name: texts[name], first: offset(), last: last() }; }
  / "G" "*" { tokens.refuse("a computed goto", offset()); }

// Expressions

Expression = head:Operand links:(
    Link
    / "," operand:Operand { return { at: offset(), middle: null, operand }; }
  )*
  { return links.length === 0 ? head : precedence.infix(head, links); }

Assignment = head:Operand links:Link* { return links.length === 0 ? head : precedence.infix(head, links); }

Link
  = [-+*/%&|^<>=b] operand:Operand { return { at: offset(), middle: null, operand }; }
  / "?" ":" { tokens.refuse("`?:` without a middle operand", offset()); }
  / "?" Enter middle:Expression Leave ":" operand:Operand { return { at: offset(), middle, operand }; }

Operand
  = "a" ![([.p] { return expression("name", texts[offset()], offset()); }
  / "0" ![([.p] { return expression("number", texts[offset()], offset()); }
  / prefixes:Prefix*
    core:(
      "(" !"{" !TypeAhead Enter inner:Expression Leave ")" {
        return expression("group", "(", offset(), offset(), last(), [inner]);
      }
      / Primary
    )
    suffixes:Suffix*
  { return precedence.affixes(prefixes, core, suffixes); }

Prefix
  = [-+!~*&p] { return { at: offset() }; }
  / "Z" !("(" TypeAhead) { return { at: offset() }; }
  / type:TypeName ("{" { tokens.refuse("a compound literal", offset()); })? { return { at: offset(), type }; }

Primary
  = "a" { return expression("name", texts[offset()], offset()); }
  / "0" { return expression("number", texts[offset()], offset()); }
  / "c" { return expression("character", texts[offset()], offset()); }
  / "s"+ { return expression("string", texts[offset()], offset(), offset(), last()); }
  / "Z" type:TypeName { return expression("sizeof", "sizeof", offset(), offset(), last(), [], type); }
  / "(" Braces ")" { return foreign("a statement expression"); }

Suffix
  = "(" Enter operands:Assignment|.., ","| Leave ")" { return { at: offset(), last: last(), operands }; }
  / ("p" / "." "a" / Brackets) { return { at: offset(), last: last() }; }

Name = "a" { return offset(); }

Open = "" { scopes.push(toggled.length); }

Enter = "" {
  if (++depth > nestingLimit) tokens.fail("limit", `the text is nested more than ${nestingLimit} deep`, offset());
}

Leave = "" { depth--; }
