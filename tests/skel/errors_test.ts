import { assert } from "../assert.ts";
import { assertRefused, FILES, load, refusal, skeletonIn, textsIn } from "./load.ts";

const MODULES = textsIn(FILES).set("left.sk", "type l = Same").set("right.sk", "type r = Same");

const PRELUDE = `type nat = Z | S nat  type bit = O | I  type list<a> = Nil | Cons (a, list<a>)
type point = (abscissa: nat, ordinate: nat)
val add : (nat, nat) -> nat  val length<a> : list<a> -> nat  val origin : point
val bind<a, b> : (list<a>, a -> list<b>) -> list<b>  binder @ = bind
`;

/** Each follows the prelude. */
const ILL_FORMED = [
  ['«#»include "other.sk"', "syntax error: `#include` is not Skel"],
  ["«(*» open (* closed *)", "this comment is never closed"],
  ["«let» x = Z", "expected a declaration or the end of the text but found `let`"],
  ["type «Upper»", "expected a lower-case name but found `Upper`"],
  ["val «match» : nat", "found `match`, which is a keyword"],
  ["type t = | A | «b»", "expected a constructor but found `b`"],
  ["val x : «»", "expected a type but found the end of the text"],
  ["val x : list<nat «=» Nil", "expected `->`, `,` or `>` but found `=`"],
  ["val f (x: nat) «=» x", "expected `:` but found `=`"],
  ["val x : nat = «42»", "Skel has no literals"],
  ["val x : nat = «\u0007»", "found the character U+0007"],
  ["val f (): nat = let x = Z\n«val» g : nat", "expected `in` but found `val`"],
  ["val f (): nat = let x = Z in «end»", "expected a term or a skeleton but found `end`"],
  ["val f (): nat = match Z with Z -> Z «or» Z end", "expected `|` or `end` but found `or`"],
  ["val f (): nat = match Z with Z «=»> Z end", "expected `->` but found `=`"],
  ["val f (): nat = branch Z «»", "expected `or` or `end` but found the end"],
  ["val f (): nat = add (Z, Z«»", "expected `,` or `)`"],
  ["val f (): nat = let «m::x» = Z in Z", "a pattern binds a plain name"],
  ["val f (): nat = let g (x: nat) =«@» Z in Z", "a local function takes no binder"],
  ["val x : «nta»", "type error: unknown type `nta`; did you mean `nat`?"],
  ["val x : «list»", "`list` takes 1 type argument but is given none"],
  ["val x<a> : «a<nat>»", "`a` takes no type arguments but is given 1"],
  ["type t<_> = A «_»", "unknown type `_`"],
  ["type «bit»", "the type `bit` is already declared, on line 1"],
  ["val «add» : nat", "the value `add` is already declared, on line 3"],
  ["type t = A | «A» nat", "the constructor `A` is already declared"],
  ["type t = (f: nat, «f»: bit)", "the field `f` is already declared"],
  ["type t<a, «a»>", "the type parameter `a` is already declared"],
  ["binder «@» = bind", "the binder `@` is already declared"],
  ["type t = list<u>  type u = nat -> «t»", "an alias cannot stand for itself (t -> u -> t)"],
  ["val x : nat = S y  val y : nat = «x»", "a constant cannot be defined by itself (x -> y -> x)"],
  ["val x : nat = «add (Z, Z)»", "a value without parameters must be a term"],
  ["val f («x», (y: nat)): nat = y", "a parameter needs its type"],
  ["val f (count: nat): nat = «cuont»", "unknown name `cuont`; did you mean `count`?"],
  ["val f (): nat = (let x = Z in x); «x»", "unknown name `x`"],
  ["val f (): nat = let g (x: nat) = «g» x in Z", "unknown name `g`"],
  ["val f (b: bit): nat = add «(Z, b)»", "`add` takes (nat, nat) but is given (nat, bit)"],
  ["val f (): nat = «add (Z, Z) Z»", "so it takes 1 argument but is given 2"],
  ["val f (x: nat): nat = «x Z»", "`x` has type nat, so it takes no arguments"],
  ["val f (): bit = «add (Z, Z)»", "this call gives nat but bit is expected"],
  ["val f (): nat = S «(add (Z, Z))»", "a term can hold no call"],
  ["val f (): nat = branch Z or «O» end", "`O` has type bit but nat is expected"],
  ["val f (): nat = «(Z : bit)»", "this has type bit but nat is expected"],
  ["val f<a, b> (x: a): b = «x»", "`x` has type a but b is expected"],
  ["val f (): nat = length<bit> «Nil<nat>»", "`length` takes list<bit> but is given list<nat>"],
  ["val f (): nat = «length<nat, nat>» Nil", "takes 1 type argument but is given 2"],
  ["val f (): nat = let l = Nil in length (Cons «(l, l)»)", "`Cons` takes (list<_>, list<list<_>>) but is given"],
  ["val x : nat = «S»", "`S` takes nat but is given ()"],
  ["val x : list<nat> = «Cons Z Nil»", "a constructor takes one argument but is given 2"],
  ["val x : list<nat> = «Nill»", "the type list has no constructor `Nill`; did you mean `Nil`?"],
  ["val f (): () = «Cosn»; ()", "unknown constructor `Cosn`; did you mean `Cons`?"],
  ["type t = O  val f (): () = «O»; ()", "the constructor `O` may belong to bit or t"],
  [
    "val f (n: nat): nat = match n with «O» -> Z end",
    "this pattern has type bit but the value that it matches has type nat",
  ],
  ["val f (n: nat): nat = match n with «S» -> Z end", "`S` takes nat; write `S _`"],
  [
    "val f (): nat = let «(a, b, c)» = (Z, Z) in a",
    "has type (_, _, _) but the value that it matches has type (nat, nat)",
  ],
  ["val f (): nat = let (a, «a») = (Z, Z) in a", "`a` is bound twice"],
  ["val f (n: nat): nat = let S p | «Z» = n in p", "`p` must be bound on every side of `|`"],
  ["val f (): () = let (x, O) | (Z, «x») = (Z, O) in ()", "`x` has type bit here but nat before the `|`"],
  ["val p : point = «(abscissa = Z)»", "the field `ordinate` of point is missing"],
  ["val p : point = (abscissa = Z, «abscissa» = Z)", "the field `abscissa` is given twice"],
  ["val p : point = origin <- (ordinate = «O»)", "`ordinate` takes nat but is given bit"],
  ["val x : nat = origin.«ordinat»", "the type point has no field `ordinat`; did you mean `ordinate`?"],
  ["val f (n: nat): nat = «n».ordinate", "`ordinate` is a field of point but this has type nat"],
  ["val x : nat = «(Z, Z).0»", "has 2 components, counted from 1"],
  ["val x : nat = «origin.1»", "`origin` has type point, which is no tuple"],
  ["binder ! = «add»", "a binder needs a function of type"],
  ["val f (): list<nat> = let x =«?» Nil in Nil", "unknown binder `?`"],
  ["val f (): list<nat> = let x =@ «Z» in Nil", "`Z` has type nat but list<_> is expected"],
  ["val f (): nat = Nil ;«@» Z", "this binder gives list<_> but nat is expected"],
  ["require «absent»", "module error: there is no file absent.sk beside main.sk"],
  ["val x : «peano::nat»", "unknown module `peano`; add `require peano`"],
  ["require peano  val x : peano::nat = «two»", "unknown name `two`; did you mean `peano::two`?"],
  ["require peano  val x : peano::nat = «peano::tow»", "the module `peano` has no name `tow`; did you mean `two`?"],
  ["require peano  val x : nat = «peano::Z»", "has type peano::nat but nat is expected"],
  ["require left require right  val f (): () = «Same»; ()", "may belong to left::l or right::r"],
];

for (const [marked, cause] of ILL_FORMED) {
  Deno.test(`refused: ${JSON.stringify(marked)}`, () =>
    assertRefused((text) => load(text, MODULES), PRELUDE + marked, cause));
}

Deno.test("a cycle of modules is named, at the line that closes it", () => {
  const modules = new Map([["a.sk", "require b"], ["b.sk", "\nopen a"]]);
  const { message, file, line, column } = refusal(() => load("require a", modules));
  assert.match(message, /cycle \(a -> b -> a\)/);
  assert.deepEqual([file, line, column], ["b.sk", 2, 6]);
});

Deno.test("an error in a module or in a closed skeleton is shown in its own text", () => {
  assert.equal(refusal(() => load("require m", new Map([["m.sk", "val x : t"]]))).file, "m.sk");
  assert.equal(
    refusal(() => skeletonIn(load(PRELUDE), "add (Z, O)")).render(),
    "skeleton:1:5: type error: `add` takes (nat, nat) but is given (nat, bit)\n    1 | add (Z, O)\n      |     ^^^^^^",
  );
});
