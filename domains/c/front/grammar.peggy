// start: File, QuietFile, Expression
//
// C after preprocessing. The input has one character for each token, so an offset is a token's index:
//
//   a name      0 number    c character   s string     b long infix operator   p ++ --    . . ->    e ...
//   I if        E else      W while       D do         F for       S switch    C case     O default
//   R return    G goto      B break continue           Z sizeof _Alignof       N enum     U struct union
//   T int, void, ...        Q const, static, ...       A __attribute__         X _Static_assert
//   L _Alignas  P typeof    H _Generic    M asm        K __label__  Y __real__ __imag__
//   V a built-in function that takes a type
//   @ $ the two ends of an ACSL annotation             k its `assert`, `check` or `admit`
//
// Other punctuation stands for itself. The trees are those of tree.ts. No choice is undone once it has read a nested
// construct: that keeps the parser linear, and lets actions keep the depth and the typedef names.

{{
import { Bindings } from "./bindings.ts";
import { Precedence } from "./precedence.ts";
import { expression } from "./tree.ts";
}}

{
  const { tokens, nestingLimit } = options;
  const { texts } = tokens;
  const bindings = new Bindings(texts);
  const precedence = new Precedence(tokens, (name) => bindings.takeAddress(name));
  let depth = 0;

  const last = () => range().end - 1;
  const whole = (kind, operands, type, detail) =>
    expression(kind, texts[offset()], offset(), offset(), last(), operands, type, detail);
  const unsupported = (construct) => expression("unsupported", construct, offset(), offset(), last());
  const isNext = (text) => texts[offset()] === text;
}

// Collects no expectations, and so is faster. `File` is for explaining a failure.
QuietFile "file" = File

// Assembly outside a function can only define what C sees as having no body.
File = items:(Nothing* @External)* Nothing* { return { items, addressed: bindings.addressed }; }

Nothing = ";" / "M" Parentheses

External
  = StaticAssertion
  / "@" "k" { tokens.refuse("an annotation outside a function", offset()); }
  / specifiers:(Specifiers / &"a" { return []; })
    item:(
      ";" { return { kind: "declaration", items: [] }; }
      / declarator:Named &{ return bindings.declare(declarator.name, specifiers); }
        rest:(
          &{ return declarator.derivations[0]?.kind === "function"; } &[{TQNUPa] Open
          &{ return declarator.derivations[0].parameters.every(({ declarator }) => bindings.declare(declarator.name)); }
          oldStyle:Declaration* body:Compound
          { bindings.close(); return { kind: "definition", declarator, oldStyle, body }; }
          / value:("=" @Initializer)?
            more:("," next:Named &{ return bindings.declare(next.name, specifiers); } initial:("=" @Initializer)? {
              return { declarator: next, value: initial };
            })* ";"
          { return { kind: "declaration", items: [{ declarator, value }, ...more] }; }
        ) { return rest; }
    ) { return { ...item, specifiers, first: offset(), last: last() }; }

// Declarations

Declaration
  = specifiers:Specifiers
    items:(declarator:Named &{ return bindings.declare(declarator.name, specifiers); } value:("=" @Initializer)? {
      return { declarator, value };
    })|.., ","| ";"
  { return { kind: "declaration", specifiers, items, first: offset(), last: last() }; }

StaticAssertion = "X" "(" value:Assignment ("," "s"+)? ")" ";" {
  return { kind: "static assertion", value, first: offset(), last: last() };
}

Initializer = Assignment / List

List = "{" Enter items:(Designation Initializer)|.., ","| ","? Leave "}" {
  return whole("list", items.map((item) => item[1]), undefined, { designators: items.map((item) => item[0]) });
}

Designation
  = ![.[] !("a" ":") { return []; }
  / at:Name ":" { return [{ at, index: null, last: null }]; }
  / @Designator+ "="?

Designator
  = "." at:Name { return { at, index: null, last: null }; }
  / "[" Enter index:Assignment end:("e" @Assignment)? Leave "]" { return { at: offset(), index, last: end }; }

TypeAhead = &([TQNUALP] / TypedefName)

TypedefName = &"a" &{ return bindings.isType(texts[offset()]); } "a" { return { kind: "alias", at: offset() }; }

Specifiers = TypeAhead before:Qualifier* rest:(TypedefName Qualifier* / (TypeSpecifier / Qualifier)*) {
  return [before, rest].flat(3);
}

Qualifier
  = !AtomicOf "Q" { return { kind: "qualifier", at: offset() }; }
  / Attribute
  / "L" value:(type:TypeName { return whole("alignof", [], type); } / Argument)
    { return { kind: "attribute", at: offset(), value }; }

AtomicOf = &"Q" &{ return isNext("_Atomic"); } "Q" &"("

Argument = "(" !TypeAhead Enter @Expression Leave ")"

TypeSpecifier
  = "T" { return { kind: "type", at: offset() }; }
  / "U" before:Attribute* tag:Name?
    body:("{" Enter Enter @(";"* @Member)* ";"* Leave Leave "}" @Attribute* / !"{" &{ return tag !== null; } { return [null, []]; })
    { return { kind: "aggregate", at: offset(), tag, members: body[0], attributes: [before, body[1]].flat(2) }; }
  / "N" before:Attribute* tag:Name?
    body:("{" @Enumerator|1.., ","| ","? "}" @Attribute* / !"{" { return [null, []]; })
    { return { kind: "enum", at: offset(), tag, members: body[0], attributes: [before, body[1]].flat(2) }; }
  / ("P" / AtomicOf) operand:(type:TypeName { return { type, value: null }; } / value:Argument { return { type: null, value }; })
    { return { kind: "typeof", at: offset(), ...operand }; }

Member
  = StaticAssertion
  / specifiers:Specifiers
    items:(![;}] declarator:Declarator value:(":" @Assignment)? after:Attribute* {
      return { declarator: { ...declarator, attributes: [...declarator.attributes, ...after.flat()] }, value };
    })|.., ","| ";"
    { return { kind: "declaration", specifiers, items, first: offset(), last: last() }; }

Enumerator = name:Name Attribute* value:("=" Enter @Assignment Leave)? { bindings.declare(name); return { name, value }; }

Attribute = "A" "(" "(" items:(AttributeItem?)|.., ","| ")" ")" { return items.filter((item) => item !== null); }

AttributeItem
  = &{ return isNext("aligned") || isNext("__aligned__"); } "a" value:Argument?
    { return { kind: "attribute", at: offset(), value }; }
  / &{ return !isNext("aligned") && !isNext("__aligned__"); } [aA-Z] Parentheses?
    { return { kind: "attribute", at: offset(), value: null }; }

Named = declarator:Declarator &{ return declarator.name !== null; } { return declarator; }

Declarator
  = before:Attribute* pointers:Pointer*
    core:(
      name:Name { return { name, derivations: [], attributes: [] }; }
      / Inner "(" Enter @Declarator Leave ")"
      / !Inner { return { name: null, derivations: [], attributes: [] }; }
    )
    suffixes:DeclaratorSuffix* after:(Label / Attribute)*
  {
    const derivations = [...core.derivations, ...suffixes, ...pointers.reverse()];
    const within = pointers.flatMap(({ qualifiers }) => qualifiers.filter(({ kind }) => kind === "attribute"));
    return { name: core.name, derivations, attributes: [...before, within, core.attributes, ...after].flat() };
  }

Label = "M" Parentheses { return { kind: "attribute", at: offset(), value: null }; }

// A parenthesis that opens a declarator, and not a list of parameters.
Inner = &("(" ("A" Parentheses)* ([*([] / !TypedefName "a"))

Pointer = "*" qualifiers:Qualifier* { return { kind: "pointer", at: offset(), qualifiers: qualifiers.flat() }; }

DeclaratorSuffix
  = "[" Enter "Q"* length:("*" &"]" { return null; } / Assignment)? Leave "]" { return { kind: "array", at: offset(), length }; }
  / "(" Enter Enter parameters:Parameter|.., ","| more:("," "e")? Leave Leave ")"
    { return { kind: "function", at: offset(), parameters, isVariadic: more !== null }; }

Parameter = specifiers:(Specifiers / !TypeAhead &"a" { return []; }) declarator:Declarator {
  return { first: offset(), specifiers, declarator };
}

Type = TypeAhead Enter type:Parameter &{ return type.declarator.name === null; } Leave { return type; }

TypeName = "(" @Type ")"

// What is inside these is never translated: they belong to attributes and to assembly.
Parentheses = "(" Enter ([^()] / Parentheses)* Leave ")"

// Statements

Compound = "{" Open items:(Plain / Marker / !TypeAhead @Statement / Declaration)* "}" {
  bindings.close();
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
  / "C" value:Assignment end:("e" @Assignment)? ":" { return { kind: "case", value, end, first: offset(), last: last() }; }
  / "O" ":" { return { kind: "case", value: null, end: null, first: offset(), last: last() }; }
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
  / Assembly
  / "K" Name|1.., ","| ";" { return { kind: "empty", first: offset(), last: last() }; }

// With no instruction and no operand, it only restrains the compiler.
Assembly = "M" [QG]* Parentheses ";" {
  const inside = texts.slice(texts.indexOf("(", offset()) + 1, last() - 1);
  const isBarrier = /^(?:"")+(?::[^(]*)?$/.test(inside.join(""));
  return { kind: isBarrier ? "empty" : "assembly", first: offset(), last: last() };
}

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
  bindings.close();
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
  / "G" "*" Expression ";" { return { kind: "expression", value: unsupported("a computed goto"), first: offset(), last: last() }; }

// Expressions

Expression = head:Operand links:(
    Link
    / "," operand:Operand { return { at: offset(), middle: null, operand }; }
  )*
  { return links.length === 0 ? head : precedence.infix(head, links); }

Assignment = head:Operand links:Link* { return links.length === 0 ? head : precedence.infix(head, links); }

Link
  = [-+*/%&|^<>=b] operand:Operand { return { at: offset(), middle: null, operand }; }
  / "?" ":" operand:Operand { return { at: offset(), middle: null, operand }; }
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
      / &"{" &{ return prefixes.at(-1)?.type !== undefined; } @List
    )
    suffixes:Suffix*
  { return precedence.affixes(prefixes, core, suffixes); }

Prefix
  = [-+!~*&pY] { return { at: offset() }; }
  / "Z" !("(" TypeAhead) { return { at: offset() }; }
  / type:TypeName { return { at: offset(), type }; }

Primary
  = "a" { return expression("name", texts[offset()], offset()); }
  / "0" { return expression("number", texts[offset()], offset()); }
  / "c" { return expression("character", texts[offset()], offset()); }
  / "s"+ { return whole("string"); }
  / "Z" type:TypeName literal:(List Suffix*)? {
    const kind = isNext("sizeof") ? "sizeof" : "alignof";
    if (literal === null) return whole(kind, [], type);
    return whole(kind, [precedence.affixes([{ at: offset() + 1, type }], ...literal)]);
  }
  / "(" &"{" Enter Enter body:Compound Leave Leave ")" { return whole("statements", [], undefined, { body }); }
  / "H" "(" Enter subject:Assignment choices:("," @(Type / "O" { return null; }) ":" @Assignment)+ Leave ")" {
    const types = choices.map((choice) => choice[0]);
    return whole("generic", [subject, ...choices.map((choice) => choice[1])], undefined, { types });
  }
  / &"V" @BuiltIn
  / &"b" &{ return isNext("&&"); } "b" "a" { return unsupported("the address of a label"); }

BuiltIn
  = &{ return isNext("__builtin_va_arg"); } "V" "(" Enter list:Assignment Leave "," type:Type ")"
    { return whole("va_arg", [list], type); }
  / &{ return isNext("__builtin_offsetof"); } "V" "(" type:Type "," at:Name rest:Designator* ")"
    { return whole("offsetof", [], type, { designators: [[{ at, index: null, last: null }, ...rest]] }); }
  / &{ return isNext("__builtin_types_compatible_p"); } "V" "(" types:Type|2, ","| ")"
    { return whole("compatible", [], undefined, { types }); }

Suffix
  = "(" Enter operands:Assignment|.., ","| Leave ")" { return { at: offset(), last: last(), operands }; }
  / "[" Enter index:Expression Leave "]" { return { at: offset(), last: last(), operands: [index] }; }
  / ("p" / "." "a") { return { at: offset(), last: last() }; }

Name = "a" { return offset(); }

Open = "" { bindings.open(); }

// Members, parameters and statement expressions count twice, since their translation takes stack too.
Enter = "" {
  if (++depth > nestingLimit) tokens.fail("limit", `the text is nested more than ${nestingLimit} deep`, offset());
}

Leave = "" { depth--; }
