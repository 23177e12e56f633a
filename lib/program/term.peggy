// The tokens of a program written as a Skel term. No rule recurses: each token goes to `options.take`, and
// term_parser.ts keeps the stack.
{
// How many comments, and how many lists of type arguments, are open.
let comments = 0;
let angles = 0;

function take(kind, text) {
  const { start, end } = range();
  options.take({ kind, text, start, end });
}
function refuse(message, width) {
  error(message, { start: { offset: offset() }, end: { offset: offset() + width } });
}
}

Tokens = Gap (Token Gap)* !.

Token "a term"
  = kind:[(),] { take(kind, kind); }
  / name:Qualified &{ return name[0] !== name[0].toLowerCase(); } (Gap TypeArguments)? { take("constructor", name); }
  / name:Qualified Gap "=" { take("field", name); }
  / name:Name { take("name", name); }
  / [+-]? [0-9]+ rest:$(Letter / [0-9'.])* { rest === "" ? take("integer", text()) : error(`\`${text().slice(0, 40)}\` is not a decimal integer`); }
  / '"' ([^"\\\r\n]+ / "\\" [^\r\n])* closed:'"'? { closed ? take("string", text()) : refuse("this string is not closed on its line", 1); }

Qualified = (Name "::")? @Name
Name = $(Letter (Letter / [0-9'₀-₉])*)
Letter = [a-zA-Z_À-ÖØ-öø-ɏΑ-Ωα-κμ-ω]

TypeArguments
  = OpenAngle (&{ return angles > 0; } Gap (Name / "->" / "::" / [(),→] / OpenAngle / ">" { angles--; }))*
    { if (angles > 0) refuse("these type arguments are not closed by `>`", 1); }
OpenAngle = "<" { angles++; }

Gap "-" = ([ \t-\r\u00a0\u2000-\u200b\u2028\u2029\u202f\u3000\ufeff]+ / Comment)*

Comment
  = OpenComment (&{ return comments > 0; } (OpenComment / "*)" { comments--; } / [^(*]+ / .))*
    { if (comments > 0) refuse("this comment is never closed by `*)`", 2); }
OpenComment = "(*" { comments++; }
