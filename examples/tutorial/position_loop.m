% A position loop: motor current in amperes to shaft angle in radians.
J = 2e-3; b = 4e-3; Kt = 0.5;
s = tf('s');
P = Kt/(s*(J*s + b));
C = pid(20, 250, 0.36, 2e-3);
margin(C*P)
