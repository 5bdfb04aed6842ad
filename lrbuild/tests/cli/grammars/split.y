/* LALR merges the two states after 'c', and so has one conflict where canonical LR(1) has two. */
%expect 1
%%
s: 'a' x 'd' | 'b' x 'd' | 'b' x 'e';
x: 'c' | 'c' 'd';
