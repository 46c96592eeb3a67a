# A lag controller whose FIR design needs all its taps.
plant: 1/(s+1)^2
controller: 4(5s+1)/(50s+1)
period: 0.05
taps: 2048
