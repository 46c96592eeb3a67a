% Writes the fixtures with objects of Octave's control package. Run it in this folder.
pkg load control
save_header_format_string('# Created by Octave');
A = [0 1 0; 0 0 1; -10 -9 -4]; B = [0; 0; 1]; C = [6 3 0]; D = 0;
G = tf([3 6], [1 4 9 10]);
bag = {ss(G), 1}; trials(2).sys = G;
rig = struct('plant', ss(A, B, C, D), 'bag', {bag}, 'trials', trials, 'lead', zpk(-1, -5, 2));
matrix = tf({1, 2; [3 0], 0}, {[1 1], [1 2]; [1 3], 1});
sampled = tf(2, [1 -0.5], 0.1);
open = struct('A', 0.5, 'B', true, 'C', 2, 'D', 3, 'dt', true);
for format = {'-v6', '-v7', '-text'}
  save(format{1}, ['octave' format{1} '.mat'], 'G', 'bag', 'trials', 'rig', 'matrix', 'sampled', 'open');
  save(format{1}, ['octave-beside' format{1} '.mat'], 'bag', 'A', 'B', 'C', 'D', 'G');
end
system('gzip -nf octave*.mat');
