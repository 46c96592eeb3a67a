# intersample discretize FILE
# A PID controller with a derivative filter.
controller: 4 + 10/s + 0.25s/(0.02s + 1)
period: 100 Hz
