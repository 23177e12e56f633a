/** A user's text as LaTeX that pdfLaTeX sets with no package, and the width that it takes. */

function pairs(list: string, form: (command: string) => string): [string, string][] {
  return list.trim().split(/\s+/).map((pair) => [pair[0], form(pair.slice(1))]);
}

const SYMBOLS = `∈in ∉notin ≤le ≥ge ≠ne ≡equiv ≈approx ∞infty ∧wedge ∨vee ¬neg ⊤top ⊥bot ×times ÷div ±pm ∓mp
  →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ⇓Downarrow ↑uparrow ↓downarrow ↦mapsto ∅emptyset
  ∪cup ∩cap ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊑sqsubseteq ⊒sqsupseteq ⊔sqcup ⊓sqcap ∇nabla ∆Delta △bigtriangleup
  ∀forall ∃exists ⊢vdash ⊨models ∘circ ∗ast ⋅cdot ·cdot ♯sharp ⟨langle ⟩rangle ‹langle ›rangle ✓surd ✗times ∑Sigma ∏Pi ℓell
  αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma
  ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega`;

const WORDS = `\\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar
  …dots ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S ¶P †dag`;

const COMMANDS = new Map([
  ...pairs(SYMBOLS, (name) => `$\\${name}$`),
  ...pairs(WORDS, (name) => `\\${name}{}`),
  ...[..."#$%&_{}"].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((sign, digit): [string, string] => [sign, `$_{${digit}}$`]),
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((sign, digit): [string, string] => [sign, `$^{${digit}}$`]),
  ...Object.entries({ "–": "--", "—": "---", "−": "$-$", "‘": "`{}", "’": "'{}", "“": "``", "”": "''", "`": "{`}" }),
  // After `\\`, these two would be read as its options.
  ...Object.entries({ "[": "{[}", "*": "{*}" }),
]);

/** The commands of combining accents. */
const ACCENTS = new Map(
  pairs("\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030Ar \u030BH \u030Cv \u0327c", String),
);

/** The widths of the printable ASCII characters in Computer Modern at 10 points, by tenths of a point, rounded up. */
const WIDTHS: readonly (readonly [characters: string, width: number])[] = [
  ["il.,:;!'`[]|", 28],
  [" fj-", 34],
  ["rst()I", 40],
  ["cez", 45],
  ['ago0123456789/*?$"{}\\~^·–', 50],
  ["bdhknpquvxyJS", 56],
  ["ABCDEFGHKLNOPQRTUVXYZw+=<>&@_", 79],
  ["m#%M", 92],
  ["W", 103],
];

/** The width of any other symbol. */
const WIDEST = 101;

/** One character as LaTeX, with its width at 10 points. */
interface Glyph {
  readonly latex: string;
  readonly width: number;
}

function glyphOf(character: string): Glyph {
  const width = (WIDTHS.find(([characters]) => characters.includes(character))?.[1] ?? WIDEST) / 10;
  const latex = COMMANDS.get(character) ?? (character <= "~" ? character : undefined);
  if (latex !== undefined) return { latex, width };
  const [letter, accent, ...more] = character.normalize("NFD");
  if (/[a-z]/i.test(letter) && ACCENTS.has(accent) && more.length === 0) {
    return { latex: `\\${ACCENTS.get(accent)}{${letter}}`, width: glyphOf(letter).width + 0.5 };
  }
  // The standard fonts lack the rest. A variant of a character that they have stands as that, and any other by its code.
  const plain = character.normalize("NFKC");
  const code = `[U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]`;
  const text = plain === character ? code : plain;
  return { latex: latexText(text), width: latexWidth(text) };
}

/** The text as LaTeX. With `longest`, a run of characters that is wider than so many points may break anywhere. */
export function latexText(text: string, longest = Infinity): string {
  return text.normalize("NFC").split(" ").map((word) => {
    // Two hyphens in a row would be set as one dash.
    const glyphs = [...word].map((each, i, all) => each === "-" && all[i + 1] === "-" ? "-{}" : glyphOf(each).latex);
    if (longest === Infinity || latexWidth(word) <= longest) return glyphs.join("");
    // The penalties make TeX prefer to break after a sign.
    return [...word].map((each, i) => `${glyphs[i]}\\penalty${/[+*/_,-]/.test(each) ? 0 : 900}{}`).join("");
  }).join(" ");
}

/** At least the width of a text, in points, in Computer Modern at 10 points. */
export function latexWidth(text: string): number {
  // TeX puts more space after punctuation.
  const extra = 1.2 * (text.match(/[.:?!] /g)?.length ?? 0);
  return [...text.normalize("NFC")].reduce((sum, character) => sum + glyphOf(character).width, extra);
}
