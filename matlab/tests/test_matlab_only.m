function test_matlab_only()
%TEST_MATLAB_ONLY Run the parts of the front end that only MATLAB reaches, on stand-ins for its classes and for a user's tcsh.
%   Run it in an Octave that has not loaded the control package.
warning('off', 'Octave:shadowed-function');
addpath(fullfile(fileparts(mfilename('fullpath')), 'toolbox'));
warning('off', 'intersample:faults');
setenv('TMPDIR', [tempname ' it''s here!now']);
mkdir(getenv('TMPDIR'));
P = tf({2}, {[5 1]}, 0);
P.TimeUnit = 'minutes';
P.InputDelay = 0.5;
C = tf({[5 1]}, {[5 0]}, 0);
C.TimeUnit = 'minutes';

[K, held] = intersample_redesign(P, C, '0.25 min', 'method', 'tustin');
[~, typed] = intersample_redesign('2exp(-30s)/(300s+1)', '1 + 1/(300s)', 15, 'method', 'tustin');
assert(held.designs(1).error.upper, typed.designs(1).error.upper, -1e-6);
assert({K.Ts, K.TimeUnit}, {0.25, 'minutes'});
assert([K.num{1}; K.den{1}], [1.025 -0.975; 1 -1], 1e-14);
fail('intersample_redesign(P, C, 0.25)', 'period: .*with its unit');

% A pid2 keeps its gains, so they can be retuned. Its inputs are the reference and the measurement.
[K, tuned] = intersample_redesign(tf({10}, {[1 1 0]}, 0), pid2(0.3, 0.1, 0, 0, 0.5, 0), 0.2, 'tune', {'Kp', 'Ki'}, 'method', 'retuned');
gains = tuned.figures.parameters;
assert(K.InputName, {'r', 'y'});
assert([K.num{1}; K.num{2}], [0.5; -1] * gains.Kp * [1 -1] + [0.1; -0.1] * gains.Ki * [1 1], 1e-12);

% This fails if the front end has left a file behind.
rmdir(getenv('TMPDIR'));
end
