# intersample synthesize FILE
# Disturbance rejection on 1/(s(s+1)), from K. Polyakov's DirectSD manual.
generalized_plant:
  A: [-1 0; 1 0]
  B: [1 1; 0 0]
  C: [0 1; 0 -1]
controls: 1
measurements: 1
period: 0.1
