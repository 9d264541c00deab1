/** Knowledge bases that both pages are tried on. */

/** If any of it became markup, an image would fail to load and open a dialog. */
export const NASTY = "</script><img src=x onerror=alert(1)><!--&amp;$&";

export const NASTY_FILE = `// ${NASTY}
vocabulary V { type Name  Picked(Name)  Best:Name }
theory T:V { Picked(Best). Picked("${NASTY}"). ~Picked("=1+1"). }
structure S:V { Name = {"${NASTY}"; "=1+1"; "Zoë, \\"Z\\""} }
`;

/** A spin glass: any choice is a model, and a proof of the optimum takes ages. */
export const ENDLESS_FILE = `vocabulary V { type N = {1..60} isa int  Up(N) }
theory T:V { }
term Score:V { sum{a b: a < b & (Up(a) <=> Up(b)): (a * a * b * 31 + b * b * 17) % 101 - 50} }
`;

export const HUGE_FILE = `vocabulary V { type N = {1..30000} isa int  P(N,N) }
theory T:V { !x y: P(x,y) | P(y,x). }
`;
