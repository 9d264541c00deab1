wins(X) :- move(X,Y), not wins(Y).
#minimize { 1,X : wins(X) }.
