// Skel, in both dialects. It builds the tree of syntax_tree.ts.
// start: File, Closed
//
// No rule reads more than a name twice. Each token takes the blanks after it. A syntax error lists only the named
// rules that failed, other than "-", so a token is named where a user may have left it out.
{{
const isCapital = (text) => text[0] !== text[0].toLowerCase();
}}
{
const { source, keywords, nestingLimit } = options;
// One for each skeleton, pattern or type being read: the height of its tallest part, and what its own rows add.
const levels = [{ inner: 0, row: 0 }];
let openComments = 0;

function span(start, end) {
  return { source, start, end };
}
function between(first, last) {
  return { source, start: first.span.start, end: last.span.end };
}
function fail(message, start, end) {
  error(message, { start: { offset: start }, end: { offset: end } });
}
function checkDepth(depth) {
  if (depth > nestingLimit) fail(`nested more than ${nestingLimit} deep`, offset(), offset() + 1);
}
function enter() {
  checkDepth(levels.length);
  levels.push({ inner: 0, row: 0 });
  return true;
}
function leave(matched) {
  const { inner, row } = levels.pop();
  const outer = levels[levels.length - 1];
  if (matched && inner + row >= outer.inner) outer.inner = inner + row + 1;
  return matched;
}
/** Arrows, parameters and suffixes are read in a row, but each is a level of the tree. */
function countRow(length) {
  const level = levels[levels.length - 1];
  level.row = Math.max(level.row, length);
  checkDepth(levels.length - 2 + level.row + level.inner);
}
/** Each member is one constructor deeper than the one before it, so each has entered a level. */
function list(items, start, end) {
  items.forEach(() => leave(true));
  return { kind: "list", items, span: span(start, end) };
}

function tuple(items, start, end) {
  const whole = span(start, end);
  return items.length === 1 ? { ...items[0], span: whole } : { kind: "tuple", items, span: whole };
}
function annotate(inner, type) {
  return type === null ? inner : { kind: "annotated", inner, type, span: between(inner, type) };
}
function lambda(parameters, body, start) {
  countRow(parameters.length - 1);
  return parameters.reduceRight(
    (body, parameter, index) =>
      ({ kind: "lambda", parameter, body, span: span(index === 0 ? start : parameter.span.start, body.span.end) }),
    body,
  );
}
}

File = _ @Declaration* EndOfText
Closed = _ @Skeleton EndOfText

// Declarations

Declaration
  = "type" Boundary name:Name parameters:TypeParameters definition:(Defines @Definition)?
    { return { kind: "type", name, parameters, definition: definition ?? { kind: "unspecified" } }; }
  / "val" Boundary name:Name parameters:TypeParameters patterns:PatternAtom* Colon type:Type body:(Defines @Skeleton)?
    { return { kind: "value", name, parameters, patterns, type, body }; }
  / "binder" Boundary name:Symbol Defines target:(Reference / NoName) { return { kind: "binder", name, target }; }
  / kind:("require" / "open") Boundary name:(Word / NoModule) { return { kind, name }; }
  / NoDeclaration

TypeParameters = names:("<" _ @Name|1.., Comma| CloseAngle)? { return names ?? []; }

Definition
  = ("|" _)? members:Variant|1.., "|" _| { return { kind: "variant", members }; }
  / "|" _ { return { kind: "variant", members: [] }; }
  / &("(" _ Word ":" !":") "(" _ members:FieldType|1.., Comma| Close { return { kind: "record", members }; }
  / type:Type { return { kind: "alias", type }; }

Variant = name:Constructor type:(&TypeStart @Type)? { return { name, type }; }
FieldType = name:Name Colon type:Type { return { name, type }; }

// Types

Type
  = Deeper parts:TypeAtom|.., Arrow|
    &{ if (parts.length > 1) countRow(parts.length - 1); return leave(parts.length > 0); }
    { return parts.reduceRight((to, from) => ({ kind: "arrow", from, to, span: between(from, to) })); }

TypeStart = "(" / Word

TypeAtom
  = reference:Reference { return { kind: "named", reference, span: reference.span }; }
  / "(" _ items:Type|.., Comma| end:Close { return tuple(items, offset(), end); }
  / NoType

// Patterns

Pattern
  = Deeper choices:SimplePattern|.., "|" _| &{ return leave(choices.length > 0); }
    { return choices.length === 1 ? choices[0] : { kind: "or", choices, span: between(choices[0], choices.at(-1)) }; }

SimplePattern
  = head:PatternAtom payload:(&{ return head.kind === "construct" && head.payload === null; } @PatternAtom)?
    { return payload === null ? head : { ...head, payload, span: span(offset(), payload.span.end) }; }
  / NoPattern

PatternAtom
  = reference:Reference
    {
      const { module, name, typeArgs, span } = reference;
      if (isCapital(name)) return { kind: "construct", reference, payload: null, span };
      if (module !== null || typeArgs !== null) fail("a pattern binds a plain name", span.start, span.end);
      return name === "_" ? { kind: "wildcard", span } : { kind: "variable", name, span };
    }
  / "(" _ &FieldStart fields:FieldPattern|1.., Comma| end:Close
    { return { kind: "record", fields, span: span(offset(), end) }; }
  / "(" _ items:AnnotatedPattern|.., Comma| end:Close { return tuple(items, offset(), end); }
  / OpenList items:(NoMember / (Deeper @Pattern)|1.., Between|) end:CloseList { return list(items, offset(), end); }

AnnotatedPattern = inner:Pattern type:Annotation? { return annotate(inner, type); }
FieldPattern = field:FieldName Equals value:AnnotatedPattern { return { field, value }; }

// Skeletons and terms. The checker tells them apart. A chain of `let` and `;` is flat.

Skeleton = Deeper @chain:Chain? &{ return leave(chain !== null); }

Chain
  = steps:Let* last:Simple rest:(Then Let* Simple)*
    {
      for (const [binder, lets, next] of rest) {
        const { span } = last;
        steps.push({ pattern: { kind: "wildcard", span }, binder, bound: last, span });
        for (const step of lets) steps.push(step);
        last = next;
      }
      return steps.length === 0 ? last : { kind: "chain", steps, last, span: between(steps[0], last) };
    }

Then = ";" _ @Binder?

Let
  = "let" Boundary pattern:Pattern parameters:(&{ return pattern.kind === "variable"; } @PatternAtom+)?
    type:Annotation?
    value:(Equals @Binder? @Skeleton / &{ return parameters === null && (type ?? pattern.type) !== undefined; }) In
    {
      const [binder, bound] = value ?? [null, { kind: "exists", span: between(pattern, type ?? pattern) }];
      const whole = span(offset(), bound.span.end);
      if (parameters === null) return { pattern: annotate(pattern, type), binder, bound, span: whole };
      if (binder !== null) fail("a local function takes no binder", binder.span.start, binder.span.end);
      const body = type === null ? bound : { kind: "annotated", inner: bound, type, span: bound.span };
      return { pattern, binder, bound: lambda(parameters, body, pattern.span.start), span: whole };
    }

Binder
  = &[%!?&*⊤⊥@$^∀∃+/~-] @(
      "%" _ target:(Reference / NoName)
      { return { kind: "function", target, span: span(offset(), target.span.end) }; }
    / symbol:Symbol { return { kind: "symbol", name: symbol.text, span: symbol.span }; }
  )

Simple
  = callee:Atom args:Atom*
    {
      if (args.length === 0) return callee;
      const whole = span(offset(), args.at(-1).span.end);
      // `(f a) b` is `f a b`.
      if (callee.kind === "apply") return { ...callee, args: callee.args.concat(args), span: whole };
      return { kind: "apply", callee, args, span: whole };
    }
  / "match" Boundary scrutinee:Skeleton With ("|" _)? arms:Arm|.., Bar| end:End
    { return { kind: "match", scrutinee, arms, span: span(offset(), end) }; }
  / "branch" Boundary branches:Skeleton|.., Or| end:End
    { return { kind: "branch", branches, span: span(offset(), end) }; }
  / NoSkeleton

Arm = pattern:Pattern Arrow body:Skeleton { return { pattern, body }; }

Atom
  = head:(Reference / Bracketed / Lambda) suffixes:(&[.<←] @Suffix+)?
    {
      if (suffixes === null) return head;
      countRow(suffixes.length);
      return suffixes.reduce((target, suffix) => ({ ...suffix, target, span: span(offset(), suffix.span.end) }), head);
    }

Bracketed
  = "(" _ &FieldStart fields:Field|1.., Comma| end:Close
    { return { kind: "record", fields, span: span(offset(), end) }; }
  / "(" _ items:Annotated|.., Comma| end:Close { return tuple(items, offset(), end); }
  / OpenList items:(NoMember / (Deeper @Simple)|1.., Between|) end:CloseList { return list(items, offset(), end); }

Annotated = inner:Skeleton type:Annotation? { return annotate(inner, type); }
Field = field:FieldName Equals value:Annotated { return { field, value }; }
FieldStart = Word ("::" _ Word)? "="

Lambda = ([\\λ] / "𝜆") _ parameters:LambdaParameter+ Arrow body:Skeleton { return lambda(parameters, body, offset()); }
LambdaParameter = inner:SimplePattern type:(":" _ @TypeAtom)? { return annotate(inner, type); }

Suffix
  = "." _ digits:Digits _ { return { kind: "component", position: Number(digits.text), span: digits.span }; }
  / "." _ field:FieldName { return { kind: "field", field, span: field.span }; }
  / ("<-" / "←") _ Open fields:Field|1.., Comma| end:Close
    { return { kind: "update", fields, span: span(offset(), end) }; }

Annotation = ":" _ @Type

// Names

Reference
  = first:Word rest:(&[:<] @("::" _ @(Word / NoName))? @("<" !"-" _ @Type|1.., Comma| @CloseAngle)?)?
    {
      if (rest === null) return { kind: "reference", module: null, name: first.text, typeArgs: null, span: first.span };
      const [second, args] = rest;
      const last = second ?? first;
      const whole = span(offset(), args?.[1] ?? last.span.end);
      const module = second && first.text;
      return { kind: "reference", module, name: last.text, typeArgs: args && args[0], span: whole };
    }

FieldName "a field name" = @field:Reference &{ return field.typeArgs === null && !isCapital(field.name); }
Name "a lower-case name" = @word:Word &{ return !isCapital(word.text); }
Constructor "a constructor" = @word:Word !"::" &{ return isCapital(word.text); }

Word "-"
  = text:$([a-zA-Z_À-ÖØ-öø-ɏΑ-Ωα-κμ-ω] WordPart*) !{ return keywords.has(text); } _
    { return { text, span: span(offset(), offset() + text.length) }; }
WordPart = [a-zA-Z0-9_'À-ÖØ-öø-ɏΑ-Ωα-κμ-ω₀-₉]
Boundary = !WordPart _

Symbol "a binder symbol"
  = text:$(SymbolPart (SymbolPart / WordPart)*) _ { return { text, span: span(offset(), offset() + text.length) }; }
SymbolPart = [!?&*⊤⊥@$^∀∃+/~-]
Digits "a position" = text:$[0-9]+ { return { text, span: span(offset(), offset() + text.length) }; }

// Tokens. Those that end a node give the offset after themselves.

Arrow "`->`" = ("->" / "→") _
Bar "`|`" = "|" _
Between "`;`" = [;,] _
Close "`)`" = ")" _ { return offset() + 1; }
CloseAngle "`>`" = ">" _ { return offset() + 1; }
CloseList "`]`" = "]" _ { return offset() + 1; }
Colon "`:`" = ":" _
Comma "`,`" = "," _
Defines "`=`" = (":=" / "=") _
End "`end`" = "end" Boundary { return offset() + 3; }
EndOfText "the end of the text" = !.
Equals "`=`" = "=" _
In "`in`" = "in" Boundary
Open "`(`" = "(" _
OpenList "-" = "[" _
Or "`or`" = "or" Boundary
With "`with`" = "with" Boundary

NoDeclaration "a declaration" = Never
NoModule "a module name" = Never
NoName "a name" = Never
NoPattern "a pattern" = Never
NoSkeleton "a term or a skeleton" = Never
NoType "a type" = Never
Never = &{ return false; } .

Deeper = &{ return enter(); }

NoMember = &"]" { return []; }

_ "-" = Blank* (Comment Blank*)*
Blank = [ \t-\r\u00a0\u2000-\u200b\u2028\u2029\u202f\u3000\ufeff]

Comment
  = CommentOpen (&{ return openComments > 0; } ([^(*]+ / CommentOpen / "*)" { openComments--; } / .))*
    { if (openComments > 0) fail("this comment is never closed by `*)`", offset(), offset() + 2); }
CommentOpen = "(*" { openComments++; }
