const ENTITIES = new Map([["&", "&amp;"], ["<", "&lt;"], [">", "&gt;"], ['"', "&quot;"], ["'", "&#39;"]]);

/** Markup characters, then all that XML forbids or a reader cannot see: control codes and lone surrogates. */
const UNSAFE = /[&<>"']|(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Text that stays text in HTML and SVG, between tags or in a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(UNSAFE, (character) => ENTITIES.get(character) ?? "\ufffd");
}

/** JSON that can stand in a `<script>` element: with no `<`, it can neither end the element nor open a comment. */
export function embeddedJson(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}
