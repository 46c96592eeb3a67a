# The controller's time constant is 1,000 periods, so the error of an FIR filter still falls at 2,048 taps.
plant: 1/(s+1)^2
controller: 4(5s+1)/(50s+1)
period: 0.05
