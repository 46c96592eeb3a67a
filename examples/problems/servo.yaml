# intersample redesign FILE
# A position servo with a lead compensator, sampled too slowly for Tustin.
# The loop is the usual redesign example, as given in K. Polyakov's DirectSD manual.
plant: 10/(s(s+1))
controller: (0.416s+1)/(0.139s+1)
period: 0.314
taps: 8
