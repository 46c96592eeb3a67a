# intersample analyze FILE
# A lag in a slowly sampled loop, from the MathWorks documentation of sdhinfnorm.
# Inputs are [w, u] and outputs [z, y], with u = +K y.
generalized_plant:
  A: [-30 0; 1 0]
  B: [1 1; 0 0]
  C: [0 30; 0 30]
controls: 1
measurements: 1
digital_controller: -0.950212931632136/(z - 0.049787068367863944)
period: 0.75
