# intersample zeros FILE
# A minimum-phase plant that sampling gives an unstable zero (Sogo 2008).
plant: 100(s+5)/((s+1)(s+2)(s+3)(s+4))
period: 0.5
