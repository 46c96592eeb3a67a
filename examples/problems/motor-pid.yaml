# intersample redesign FILE
# A stiff DC motor under PID control, keeping the integrator.
# The motor is that of the Control Tutorials for MATLAB and Simulink.
plant: 0.0274/(s((3.2284e-6s + 3.5077e-6)(2.75e-6s + 4) + 0.0274^2))
controller: 21 + 500/s + 0.15s/(0.0005s + 1)
period: 3 ms
taps: 8
keep_dc_gain: true
