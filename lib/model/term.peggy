// The tokens of a program written as a Skel term. No rule recurses: each token goes to `options.take`, and
// term_parser.ts keeps the stack.
{
// How many comments, and how many lists of type arguments, are open.
let comments = 0;
let angles = 0;

function take(kind, text, end = offset() + text.length) {
  const start = offset();
  options.take({ kind, text, start, end });
}
function refuse(message, width) {
  error(message, { start: { offset: offset() }, end: { offset: offset() + width } });
}
}

Tokens = Gap Token* !.

// Each takes the gap after it.
Token "a term"
  = kind:[(),;[\]] Gap { take(kind, kind); }
  / first:Name second:("::" Gap @Name)? mark:(@TypeArguments Gap / "=" Gap { return "="; })?
    {
      const { text, end } = second ?? first;
      const capital = text[0] !== text[0].toLowerCase();
      if (capital && mark !== "=") take("constructor", text, mark ?? end);
      else if (!capital && mark === "=") take("field", text, end);
      else if (second === null && mark === null) take("name", text, end);
      else if (capital) refuse("a field's name starts with a lower-case letter", end - offset());
      else refuse("only a constructor can have a module or type arguments here", end - offset());
    }
  / digits:$([+-]? [0-9]+) rest:$(Letter / [0-9'.])* Gap
    { rest === "" ? take("integer", digits) : refuse("this is not a decimal integer", digits.length + rest.length); }
  / open:$('"' ([^"\\\r\n]+ / "\\" [^\r\n])*) close:'"'? Gap
    { close === null ? refuse("this string is not closed on its line", 1) : take("string", open + close); }

Name = text:$(Letter (Letter / [0-9'₀-₉])*) Gap { return { text, end: offset() + text.length }; }
Letter = [a-zA-Z_À-ÖØ-öø-ɏΑ-Ωα-κμ-ω]

TypeArguments
  = OpenAngle (&{ return angles > 0; } Gap (Name / "->" / "::" / [(),→] / OpenAngle / ">" { angles--; }))*
    { if (angles > 0) refuse("these type arguments are not closed by `>`", 1); return range().end; }
OpenAngle = "<" { angles++; }

Gap "-" = ([ \t-\r\u00a0\u2000-\u200b\u2028\u2029\u202f\u3000\ufeff] / Comment)*

Comment
  = OpenComment (&{ return comments > 0; } (OpenComment / "*)" { comments--; } / [^(*]+ / .))*
    { if (comments > 0) refuse("this comment is never closed by `*)`", 2); }
OpenComment = "(*" { comments++; }
