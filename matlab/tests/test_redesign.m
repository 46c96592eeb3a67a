function test_redesign()
%TEST_REDESIGN Run the front end on the real command, in Octave with its control package.
%   intersample_redesign is taken from the path; .ci/check-archive names the archive's.
pkg load control
warning('off', 'intersample:faults');
P = tf(10, [1 1 0]);
C = tf([pi/7 1], [1/7 1]);
h = 0.05;
tustin = @(varargin) intersample_redesign(varargin{1:2}, h, 'method', 'tustin', varargin{3:end});

% Each class comes back with every digit.
w = [0.2 10 60];
wanted = freqresp(C, 2 / h * tan(w * h / 2));
for form = {@tf, @ss}
    K = tustin(form{1}(P), form{1}(C));
    assert(class(K), func2str(form{1}));
    assert(K.Ts, h);
    assert(freqresp(K, w), wanted, -1e-13);
end
assert(freqresp(tustin(P * 1e16, C * 1e-16), w), wanted * 1e-16, -1e-13);
assert(dcgain(tustin(struct('poles', [-1+2i, -1-2i], 'gain', 5), tf(0.1))), 0.1);

% Models in keys and files equal their expressions, in a folder whose name needs quoting.
[~, typed] = tustin('exp(-0.02s)*10/(s(s+1))', C, 'filter', '1/(0.01s+1)', 'computation_delay', '10 ms');
before = pwd;
place = [tempname ' it''s here'];
mkdir(place);
cd(place);
cleanup = onCleanup(@() leave(place, before));
F = ss(-100, 100, 1, 0);
save('-v7', 'my filter.mat', 'F');
[~, held] = tustin(struct('model', dss([0 2; 0 -4], [0; 4], [10 0], 0, diag([2 4])), 'delay', 0.02), C, ...
    'filter', struct('file', 'my filter.mat'), 'computation_delay', 0.01, 'keep_dc_gain', false, ...
    'digital_controller', typed.designs(1).model, 'out', 'it''s $done', 'precision', 'float', 'limits', [-1 1]);
assert(arrayfun(@(design) design.error.upper, held.designs), [1 1] * typed.designs(1).error.upper, -1e-6);
assert(~isempty(strfind(fileread('it''s $done/redesign/tustin.h'), 'float')));

% A matrix keeps each entry in its place.
gains = tf({1, [0.25 0.1]; 0, 2}, {1, [1 1]; 1, 1});
K = tustin({tf(1, [1 1]), 0; '0.5/(s+2)', tf(1, [1 1])}, gains);
assert(freqresp(K, w), freqresp(gains, 2 / h * tan(w * h / 2)), 1e-13);

% A variant has the figures of its own loop.
slow = struct('model', tf(13, [1 1 0]), 'delay', 0.01);
[~, both] = tustin(P, C, 'variants', struct('slow', slow));
[~, alone] = tustin(slow, C);
assert(both.figures.variants.slow.degradation, alone.figures.degradation, -1e-4);
assert(ischar(both.advice) && both.analog.peak_sensitivity >= 1);

% Signals keep their names, and a frequency response is fitted.
[K, fitted] = tustin(frd(P, logspace(-1.5, 2, 60)), tf([pi/7 1], [1/7 1], 'inname', 'e', 'outname', 'u'));
assert([K.InputName, K.OutputName], {'e', 'u'});
assert(fitted.analog.peak_sensitivity, max(abs(freqresp(1 / (1 + P * C), logspace(0, 1.5, 2000)))), -1e-3);

% Each task of a diagram comes back at its own period, with its signals.
K = intersample_redesign({'w = motor*(v - load)'; 'x = w/s'}, sprintf('wanted = kx*(r - x)\nv = (3 + 10/s)*(wanted - w)'), ...
    struct('wanted', '20 ms', 'v', 0.01), 'inputs', {'r'; 'load'}, 'error', 'r - x', 'parameters', struct('kx', 2), ...
    'blocks', struct('motor', tf(4, [1 1])), 'limits', struct('v', [-5 5]), 'method', 'tustin');
assert({K.wanted.Ts, K.v.Ts, K.v.InputName, K.v.OutputName}, {0.02, 0.01, {'wanted'; 'w'}, {'v'}});
assert(freqresp(K.v, 7), (3 + 10 / (200i * tan(0.035))) * [1 -1], -1e-12);

% Errors and warnings are Octave's own.
raises('intersample:badInput', '^filter.Ts: .*discrete', @() tustin(P, C, 'filter', tf(1, [1 0.5], h)));
raises('intersample:badInput', '^tapps: unknown key', @() tustin(P, C, 'tapps', 3));
raises('intersample:badInput', '^weight: .*cannot be used', @() tustin(P, C, 'weight', @sin));
warning('error', 'intersample:noRecommendation');
raises('intersample:noRecommendation', 'no design', @() intersample_redesign(P, C, 1, 'method', 'tustin'));

% A stand-in for the command keeps the problem, and answers with a design that has a fault.
id = fopen('command', 'w');
fputs(id, ['#!/bin/sh' newline 'cat >problem.json; echo ''{"recommendation": "tuned", "bandwidth": 1, "period": 0.05, ' ...
    '"designs": [{"method": "tuned", "faults": ["It is \"noisy\"."], "variants": {"a b": null}, ' ...
    '"controller": {"A": [], "B": [], "C": [[]], "D": [[2]], "period": 0.05}}]}''']);
fclose(id);
system('chmod +x command');
setenv('INTERSAMPLE', fullfile(pwd, 'command'));
warning('error', 'intersample:faults');
variants = containers.Map({'a b', 'model'}, {struct('model', '1/s', 'delay', 0.25), P});
raises('intersample:faults', 'tuned, has faults. It is "noisy"', ...
    @() intersample_redesign('k/s', 1, h, 'variants', variants, 'parameters', struct('k', '2 ±30%')));
assert(~isempty(strfind(fileread('problem.json'), ['"variants":{"a b":{"tf":"1/s","delay":0.25},' ...
    '"model":{"num":10,"den":[1,1,0],"Ts":0}},"parameters":{"k":"2 ±30%"}'])), fileread('problem.json'));
end

function raises(identifier, pattern, call)
try
    call();
catch fault
    assert(fault.identifier, identifier);
    assert(~isempty(regexp(fault.message, pattern, 'once')), fault.message);
    return
end
error('%s was not raised', identifier);
end

function leave(place, before)
cd(before);
confirm_recursive_rmdir(false);
rmdir(place, 's');
end
