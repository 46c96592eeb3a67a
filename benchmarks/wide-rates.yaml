# A speed loop at 100 Hz around a current loop at 100 kHz, so that a frame has 1,000 ticks.
parameters: {L: 1.2e-3, R: 0.6, Kt: 0.08, J: 1.5e-4, b: 1.0e-4, kpi: 45, kii: 22600, kpw: 0.09, kiw: 1}
inputs: [r, load]
plant: |
  i = (v - Kt*w)/(L*s + R)
  w = (Kt*i - load)/(J*s + b)
  wf = w/(0.002*s + 1)
controller: |
  iref = (kpw + kiw/s)*(r - wf)
  v = (kpi + kii/s)*(iref - i)
error: r - w
period: {iref: 100 Hz, v: 100 kHz}
computation_delay: {iref: 5 ms, v: 10 us}
tune: [kpi, kii, kpw, kiw]
