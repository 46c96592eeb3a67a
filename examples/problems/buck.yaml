# intersample redesign FILE
# A buck converter whose type III compensator moves into firmware at 400 kHz.
# The values are typical ones, and are no real device.
parameters: {Vin: 12, L: 4.7u, C: 100u, ESR: 5m, RL: 20m, R: 1.1}
plant: Vin*R*(1 + s*ESR*C)/(L*C*(R + ESR)*s^2 + (L + C*(R*ESR + RL*R + RL*ESR))*s + R + RL)
controller: 7270*(1 + s/23250)*(1 + s/45900)/(s*(1 + s/1.257e6)*(1 + s/2e6))
period: 400 kHz
computation_delay: 1.25 us
