plant: {file: position_loop.m, name: P}
controller: {file: position_loop.m, name: C}
period: 5 ms
computation_delay: 1 ms
variants:
  loaded: 0.5/(s*(3e-3*s + 4e-3))
