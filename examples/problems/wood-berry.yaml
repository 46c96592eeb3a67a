# intersample redesign FILE
# A distillation column with a dead time in each entry, under two PI loops.
# The model is that of Wood and Berry (1973). Time is counted in minutes throughout.
plant:
  - [12.8exp(-s)/(16.7s+1), -18.9exp(-3s)/(21s+1)]
  - [6.6exp(-7s)/(10.9s+1), -19.4exp(-3s)/(14.4s+1)]
controller:
  - [0.375(1 + 1/(8.29s)), 0]
  - [0, -0.075(1 + 1/(23.6s))]
period: 1
computation_delay: 0.5
