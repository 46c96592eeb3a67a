# intersample redesign FILE
# A motor drive: a current loop at 10 kHz inside a speed loop at 1 kHz, with gains to type in.
parameters: {L: 1.2 mH, R: 0.6, Kt: 0.08, J: 1.5e-4, b: 1e-4, kpi: 4.5, kii: 2260, kpw: 0.75, kiw: 75}
inputs: [r, load]
plant: |
  i = (v - Kt*w)/(L*s + R)
  w = (Kt*i - load)/(J*s + b)
  wf = w/(0.0005*s + 1)
controller: |
  iref = (kpw + kiw/s)*(r - wf)
  v = (kpi + kii/s)*(iref - i)
error: r - w
period: {iref: 1 ms, v: 100 us}
computation_delay: {iref: 500 us, v: 100 us}
tune: [kpi, kii, kpw, kiw]
