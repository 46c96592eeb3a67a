# intersample redesign FILE
# A dead time of 200 periods.
plant: exp(-20s)/(5s+1)
controller: 0.2 + 0.025/s
period: 0.1
