# intersample invert FILE
# A fast move of a flexible stage (plant of van Zundert et al. 2019).
plant: 0.3125(s^2+15s+1500)/(s^2(s^2+37.5s+3750))
period: 0.02
duration: 1.2
reference:
  move: {start: 0.4, duration: 0.06, distance: 0.001, smoothness: 3}
