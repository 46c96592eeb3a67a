# A PI loop with a dead time of 94 periods, on which Tustin is good enough.
plant: exp(-9.4s)/(5s+1)
controller: 0.3 + 0.05/s
period: 0.1
