{ works(N,D,S) : shift(S) } 1 :- nurse(N), day(D), not leave(N,D).
:- day(D), shift(S), need(K), not K { works(N,D,S) } K.
:- works(N,D,S), works(N,D+1,R), R < S.
:- nurse(N), not 14 { works(N,D,S) } 19.
