% The model of make_fixtures.m, as someone might type it.
clear all; clc
%{
A = 1;
%}
w = 3; damping = 2*2;   % it's a comment; A = 2
A = [ 0,  1   0         % a row ends with its line
      0   0 ...
              1.
     -1e1 -w^2  2 - damping - 2 ];
B = [0 0 1]'; C = [6 +3 0];
D = zeros(1, 1);
title('100% sure; D = 5')
sys = ss(A, B, C, D);
