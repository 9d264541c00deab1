{ open(D) } :- depot(D).
:- town(T), not open(D) : serves(D,T).
#minimize { C,D : open(D), cost(D,C) }.
