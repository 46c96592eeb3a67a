# intersample redesign FILE
# The same buck converter over its parts' tolerances and its operating range.
parameters:
  Vin: 12 (9..15)
  L: 4.7u ±20%
  C: 100u ±30%
  R: 1.1 (1.1..33)
  ESR: 5m
  RL: 20m
plant: Vin*R*(1 + s*ESR*C)/(L*C*(R + ESR)*s^2 + (L + C*(R*ESR + RL*R + RL*ESR))*s + R + RL)
controller: 7270*(1 + s/23250)*(1 + s/45900)/(s*(1 + s/1.257e6)*(1 + s/2e6))
period: 400 kHz
computation_delay: 1.25 us
