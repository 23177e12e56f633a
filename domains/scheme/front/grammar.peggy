// Scheme's data. What is outside the subset is read too, so that `#;` can hide it and the expander can name it.
{
  const { atom, character, string, nestingLimit } = options;
  const CLOSERS = { "(": ")", "[": "]" };
  const PREFIXES = { "'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing" };
  let depth = 0;

  function fail(message, start, end = start + 1) {
    error(message, { start: { offset: start }, end: { offset: end } });
  }

  function undotted(items) {
    const dot = items.find(({ kind }) => kind === "dot");
    if (dot !== undefined) fail("a `.` stands only before the last of two or more items of a list", dot.start);
    return items;
  }

  function list(items, { start, end }) {
    const isDotted = items.length > 2 && items.at(-2).kind === "dot";
    const tail = isDotted ? undotted(items.splice(-2).slice(1))[0] : undefined;
    if (tail?.kind === "list") return { ...tail, items: undotted(items).concat(tail.items), start, end };
    return { kind: "list", items: undotted(items), tail, start, end };
  }

  function refused(what) {
    return { kind: "refused", what, ...range() };
  }
}

Program = _ LanguageLine? data:(@Datum _)* { return undotted(data); }

LanguageLine "a datum" = "#lang" [ \t]+ [^\r\n]* _

Datum
  = open:Open Deeper _ items:(@Datum _)* close:(Close / !. { return null; }) {
      depth--;
      if (close === null) fail(`this \`${open}\` is not closed`, offset());
      if (close !== CLOSERS[open]) fail(`expected \`${CLOSERS[open]}\` but found \`${close}\``, range().end - 1);
      return list(items, range());
    }
  / prefix:Prefix Deeper _ datum:Datum {
      depth--;
      const start = offset();
      return list([{ kind: "symbol", name: PREFIXES[prefix], start, end: start + prefix.length }, ...undotted([datum])], range());
    }
  / Atom
  / tag:Tagged Deeper datum:Datum {
      depth--;
      if (tag !== "#") return refused(tag === "#u8" ? "a byte vector" : "a syntax object");
      if (datum.tail !== undefined) fail("a vector cannot have a `.`", datum.tail.start);
      return { kind: "vector", items: datum.items, ...range() };
    }

Open "a datum" = [([]

Close "a closing bracket" = [)\]]

Prefix "a datum" = ",@" / ['`,]

Tagged "a datum" = $("#" ("u8"? &Open / ['`,]))

Atom "a datum"
  = '"' body:$([^"\\]+ / "\\" .)* closed:'"'? {
      return closed ? { ...string(body), ...range() } : fail("this string is not closed", offset());
    }
  / "#\\" name:$(Letter+ / .) { return { ...character(name), ...range() }; }
  / "|" [^|]* "|" { return refused("a symbol between bars"); }
  / !Tagged !"#;" word:$Letter+ { return { ...atom(word), ...range() }; }

Letter = [^\0- ()[\]{}";'`,|\x7F-\xA0\u2000-\u200F\u2028-\u202F\u3000\uFEFF\uFFFD]

Deeper = "" { if (++depth > nestingLimit) error(`the program is nested more than ${nestingLimit} deep`); }

_ "-" = ([ \t\r\n\f\v\u00A0\uFEFF]+ / ";" [^\r\n]* / BlockComment / DatumComment)*

BlockComment
  = "#|" Deeper ([^#|]+ / BlockComment / !"|#" .)* closed:"|#"? {
      depth--;
      if (!closed) fail("this comment is not closed", offset(), offset() + 2);
    }

DatumComment
  = "#;" Deeper _ datum:Datum? {
      depth--;
      if (datum === null) fail("expected a whole datum after `#;`", offset(), offset() + 2);
    }
