{ at(M,P) : place(P) } = 1 :- mark(M).
:- not at(1,0).
:- at(M,P), at(M+1,Q), Q <= P.
used(P) :- at(_,P).
gap(P,Q-P) :- used(P), used(Q), P < Q.
:- place(D), 2 { gap(P,D) }.
reaches(P) :- last(M), at(M,P).
reaches(P-1) :- reaches(P), P > 0.
#minimize { 1,P : reaches(P), P > 0 }.
