% Writes the Octave fixtures, each holding (3s + 6)/(s^3 + 4s^2 + 9s + 10). Run it in this folder.
pkg load control
save_header_format_string('# Created by Octave');
A = [0 1 0; 0 0 1; -10 -9 -4]; B = [0; 0; 1]; C = [6 3 0]; D = 0;
model = struct('A', A, 'B', B, 'C', C, 'D', D);

% Variables that stand beside a model and must not disturb it.
note = sprintf('Größe\n# name: A\n# type: scalar\n5'); cube = ones(2, 2, 2); runs = {1, 'two'; [3 4], {}};
e = 1:7; trials(2).gain = 1;
save('-v6', 'v6.mat', 'A', 'B', 'C', 'D', 'note', 'cube', 'runs', 'e', 'trials');
save('-v7', 'v7.mat', 'A', 'B', 'C', 'D', 'note', 'cube', 'runs', 'e', 'trials');
f = @(x) A * x;
save('-text', 'text.txt', 'f', 'A', 'B', 'C', 'D', 'note', 'cube', 'runs', 'trials');

both = @(name, s) cellfun(@(format, file) save_struct(format, file, s), {'-v7', '-text'}, {[name '.mat'], [name '.txt']});
function save_struct(format, file, s)
  save(format, file, '-struct', 's');
end
both('storage', struct('A', sparse(A), 'B', sparse(logical(B)), 'C', int16(C), 'D', sparse(1, 1), 'E', eye(3)));
E = [2 1 0; 0 4 0; 0 0 1e-20];
both('descriptor', struct('a', E * A, 'b', E * B, 'c', single(C), 'd', [], 'e', E));
both('cells', struct('num', {{[0 0 3 6]}}, 'den', {{[1 4 9 10]}}));
both('roots', struct('z', -2, 'p', [-2; -1+2i; -1-2i], 'k', 3));
both('struct', struct('rig', struct('mass', 2, 'plant', model), 'tf', 10));
both('several', struct('plant', model, 'num', 1, 'den', [1 1], 'lead', struct('num', [1 1], 'den', [1 5], 'InputDelay', 0.25)));
both('discrete', struct('A', 0.5, 'B', 1, 'C', 2, 'D', 3, 'Ts', 0.1, 'num', 1, 'den', 1));

sys = ss(A, B, C, D);
save('-text', 'ss-object.txt', 'sys');
sys = tf([3 6], [1 4 9 10]);
save('-text', 'tf-object.txt', 'sys');
sys = ss(0.5, 1, 2, 3, 0.1);
save('-text', 'discrete-object.txt', 'sys');
