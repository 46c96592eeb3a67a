function [K, result] = intersample_redesign(plant, controller, period, varargin)
%INTERSAMPLE_REDESIGN Find the digital controller that best replaces an analog one.
%   K = INTERSAMPLE_REDESIGN(PLANT, CONTROLLER, PERIOD) returns the recommended
%   controller for the loop u = CONTROLLER*(r - y), as a discrete model of the
%   same class as CONTROLLER. PERIOD is in seconds, or a text such as '20 ms'.
%
%   A model is a tf, zpk, ss or pid object, or whatever a problem file takes: a
%   matrix, an expression, a struct such as struct('file', 'rig.mat'), or a cell
%   array of entries. struct('model', G, 'delay', 0.5) adds a dead time. A plant may
%   also be an frd. The plant and the controller of a diagram are equations, as a
%   text or a cell array of lines, and K is then a struct with a model for each task.
%
%   [K, RESULT] = INTERSAMPLE_REDESIGN(..., NAME, VALUE, ...) takes the keys of a
%   problem file, such as filter, variants or noise_limit, and the flags method,
%   solver, objective, out, precision, limits and input_range. The value of
%   'flags' is a cell array of any further arguments of the command.
%
%   RESULT holds all that the command prints with --json. RESULT.advice explains
%   the choice, and RESULT.figures holds the figures of the recommended design.
%   Each of RESULT.designs has its controller as a model in the field model.
%
%   Example:
%     [K, result] = intersample_redesign(tf(10, [1 1 0]), tf([0.416 1], [0.139 1]), 0.157);
%     disp(result.advice)
%
%   This function only converts models and calls the command intersample. It
%   runs in MATLAB and in Octave. See docs/front-ends.md.

if nargin < 3 || mod(numel(varargin), 2) ~= 0
    refuse('give the plant, the controller, the period, and then pairs of a name and a value');
end
if exist('OCTAVE_VERSION', 'builtin') && ~exist('tf', 'file')
    pkg('load', 'control');
end
pairs = [{'plant', plant, 'controller', controller, 'period', period}, varargin];
units = {time_unit(unwrapped(controller)), time_unit(unwrapped(plant))};
folder = tempname;
[made, ~] = mkdir(folder);
if ~made
    error('intersample:failed', 'the folder %s cannot be written; choose another in TMPDIR', tempdir);
end
cleanup = onCleanup(@() remove(folder));
members = {};
words = {};
for k = 1:2:numel(pairs)
    if ~is_text(pairs{k})
        refuse('argument %d is not a name; after the period, give pairs of a name and a value', k - 3);
    end
    name = strrep(lower(char(pairs{k})), '-', '_');
    value = pairs{k + 1};
    if strcmp(name, 'flags')
        words = [words, reshape(cellstr(value), 1, [])]; %#ok<AGROW>
    elseif any(strcmp(name, {'method', 'solver', 'objective', 'out', 'precision', 'limits', 'input_range'})) && ~is_named(value)
        words{end + 1} = ['--' strrep(name, '_', '-') '=' flag_value(value)]; %#ok<AGROW>
    elseif any(strcmp(name, {'period', 'computation_delay'})) && holds_number(value) && ~all(strcmp(units, 'seconds'))
        % c2d would take the number in the model's unit, and the command takes it in seconds.
        refuse('%s: the models do not count time in seconds; give it with its unit, as in ''30 s'' or ''0.5 min''', name);
    else
        if any(strcmp(name, {'inputs', 'error', 'tune'}))
            value = listed(value);
        end
        is_value = ~any(strcmp(name, {'variants', 'parameters', 'blocks'}));
        members{end + 1} = [jsonencode(name) ':' encode(with_tables(value, name, folder), name, is_value)]; %#ok<AGROW>
    end
end
result = run_command(words, ['{' strjoin(members, ',') '}'], folder);

like = unwrapped(controller);
if ~is_model(like)
    like = unwrapped(plant);
end
K = [];
result.figures = [];
for k = 1:numel(result.designs)
    result.designs(k).model = controller_of(result.designs(k), like, controller);
    if strcmp(result.designs(k).method, result.recommendation)
        result.figures = result.designs(k);
        K = result.figures.model;
    end
end
warn_about(result, K);
end

function K = controller_of(design, like, analog)
% A model, or for equations a struct with a model for each task. Signals keep their names, by which connect wires them.
tasks = optional(design, 'tasks');
if ~isempty(optional(design, 'controller')) || isempty(tasks)
    K = model_like(like, optional(design, 'controller'));
else
    K = structfun(@(task) model_like(like, task.controller), tasks, 'UniformOutput', false);
    names = fieldnames(K);
    for name = names.'
        K.(name{1}).InputName = tasks.(name{1}).inputs;
        K.(name{1}).OutputName = name;
    end
    if isscalar(names) && ~are_equations(analog)
        K = K.(names{1});
    end
end
analog = unwrapped(analog);
if is_model(analog) && is_model(K) && ~all(cellfun(@isempty, [cellstr(analog.InputName); cellstr(analog.OutputName)]))
    K.InputName = cellstr(analog.InputName);
    K.OutputName = cellstr(analog.OutputName);
end
end

function warn_about(result, K)
if isempty(result.figures)
    warning('intersample:noRecommendation', 'no design can be recommended. %s', optional(result, 'advice'));
    return
end
faults = optional(result.figures, 'faults');
if ~isempty(faults)
    warning('intersample:faults', 'the recommended design, %s, has faults. %s', result.recommendation, strjoin(faults, ' '));
end
if isempty(optional(result.figures, 'controller'))
    return
end
% Past a relative change of 1e-4 in the response, rounded polynomials no longer stand for the controller that was checked.
poles = eig(result.figures.controller.A);
circle = exp(1i * result.bandwidth * result.period * logspace(-2, 0, 9));
if isa(K, 'tf') && eps * sum(abs(poly(poles))) > 1e-4 * min(prod(abs(circle - poles(:)), 1))
    warning('intersample:rounding', ['polynomials cannot hold this controller accurately; ' ...
        'pass the analog controller as ss(C), and the digital one comes back in that form']);
end
end

function value = optional(fields, name)
value = '';
if isfield(fields, name)
    value = fields.(name);
end
end

function refuse(varargin)
error('intersample:badInput', varargin{:});
end

function yes = is_text(value)
yes = (ischar(value) && size(value, 1) <= 1) || (isa(value, 'string') && isscalar(value));
end

function yes = is_named(value)
yes = isstruct(value) || isa(value, 'containers.Map');
end

function yes = holds_number(value)
yes = isnumeric(value) || (isstruct(value) && any(structfun(@isnumeric, value))) ...
    || (isa(value, 'containers.Map') && any(cellfun(@isnumeric, values(value))));
end

function yes = are_equations(value)
yes = (ischar(value) || iscellstr(value) || isa(value, 'string')) ...
    && ~all(cellfun(@isempty, regexp(reshape(cellstr(value), 1, []), '^[ \t]*\w+[ \t]*=[ \t]*\S', 'once', 'lineanchors')));
end

function value = listed(value)
% Several texts as one row, which is a list and not a matrix.
if ~is_text(value) && (ischar(value) || iscellstr(value) || isa(value, 'string'))
    value = reshape(cellstr(value), 1, []);
end
end

%% The command

function result = run_command(words, problem, folder)
files = fullfile(folder, {'problem', 'output', 'errors', 'command'});
write_text(files{1}, problem);
words = cellfun(@quoted, [{'redesign', '-', '--json', '--quiet'}, words], 'UniformOutput', false);
command = sprintf('%s %s < %s > %s 2> %s', launcher(), strjoin(words, ' '), quoted(files{1}), quoted(files{2}), quoted(files{3}));
if ~ispc
    % MATLAB runs a command in the user's own shell. tcsh has no 2>, and acts on a ! even inside quotes.
    write_text(files{4}, [command newline]);
    command = ['sh ' strrep(quoted(files{4}), '!', '''\!''')];
end
status = system(command);
output = read_text(files{2});
errors = read_text(files{3});
% The user wrote no file, so its name and line would only confuse.
lines = regexprep(regexp(strrep(errors, [folder filesep], ''), '[^\r\n]+', 'match'), '^intersample: |standard input(, line \d+)?[,:] ', '');
warnings = strncmp(lines, 'Warning: ', 9);
for k = find(warnings)
    warning('intersample:doubtfulModel', '%s', lines{k}(10:end));
end
if status ~= 0 || ~strncmp(output, '{', 1)
    kinds = {'intersample:failed', 'intersample:badInput', 'intersample:noSolution'};
    message = strtrim([strjoin(lines(~warnings), newline) newline output(1:min(end, 500))]);
    if isempty(message)
        message = sprintf('the command ended with status %d', status);
    end
    error(kinds{1 + (status == 2) + 2 * (status == 3)}, '%s', message);
end
result = decode(output);
doubts = optional(result, 'warnings');
for k = 1:numel(doubts)
    if isempty(strfind(errors, doubts{k})) %#ok<STREMP>
        warning('intersample:doubtfulLoop', '%s', doubts{k});
    end
end
end

function command = launcher()
% The command named by INTERSAMPLE, or that of the archive or checkout around this file, or the one on the PATH.
home = fileparts(fileparts(mfilename('fullpath')));
if ispc
    [prefix, nearby] = deal('call ', {fullfile(home, 'bin', 'intersample.cmd')});
else
    % Some ways of unpacking an archive lose the permission to execute.
    [prefix, nearby] = deal('sh ', {fullfile(home, 'bin', 'intersample'), fullfile(home, 'intersample')});
end
nearby = nearby(cellfun(@isfile, nearby));
if ~isempty(getenv('INTERSAMPLE'))
    command = [repmat(prefix, 1, ispc) quoted(getenv('INTERSAMPLE'))];
elseif ~isempty(nearby)
    command = [prefix quoted(nearby{1})];
else
    command = 'intersample';
end
end

function word = quoted(word)
if ~ispc
    word = ['''' strrep(word, '''', '''\''''') ''''];
elseif any(word == '"' | word == '%')
    refuse('Windows cannot pass on the " or %% in %s; rename it', word);
else
    word = ['"' word '"'];
end
end

function text = flag_value(value)
if isnumeric(value)
    text = regexprep(sprintf('%.17g,', value), ',$', '');
else
    text = strjoin(reshape(cellstr(value), 1, []), ',');
end
end

function text = read_text(file)
text = '';
id = fopen(file, 'r');
if id >= 0
    bytes = fread(id, [1 Inf], '*uint8');
    fclose(id);
    if ~isempty(bytes)
        text = native2unicode(bytes, 'UTF-8');
    end
end
end

function write_text(file, text)
id = fopen(file, 'w');
fwrite(id, unicode2native(text, 'UTF-8'));
fclose(id);
end

function remove(folder)
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
[~, ~] = rmdir(folder, 's');
end

%% Models

function yes = is_model(value)
yes = is_pid(value) || any(cellfun(@(name) isa(value, name), {'tf', 'zpk', 'ss'}));
end

function yes = is_pid(value)
yes = any(cellfun(@(name) isa(value, name), {'pid', 'pidstd', 'pid2', 'pidstd2'}));
end

function text = pid_call(sys)
% The call keeps the gains by name, which tune needs.
names = {'Kp', 'Ki', 'Kd', 'Tf', 'Ti', 'Td', 'N', 'b', 'c', 'Ts'};
numbers = cellfun(@(name) sys.(name), names(ismember(names, properties(sys))));
text = sprintf('%s(%s''TimeUnit'', ''%s''', class(sys), sprintf('%.17g, ', numbers), sys.TimeUnit);
if sys.Ts ~= 0
    formulas = {'IFormula', sys.IFormula; 'DFormula', sys.DFormula};
    formulas = formulas(~cellfun(@isempty, formulas(:, 2)), :).';
    text = [text strjoin(cellfun(@(word) [', ''' word ''''], formulas(:).', 'UniformOutput', false), '')];
end
text = [text ')'];
end

function value = with_tables(value, key, folder, knows_sampling)
% With each frd written to a CSV file, and that file in its place.
if isa(value, 'frd')
    if isprop(value, 'TimeUnit')
        value = chgFreqUnit(absorbDelay(value), 'rad/s');
    end
    [response, w, period] = frdata(value);
    if numel(response) ~= numel(w)
        refuse('%s: the frd has several inputs or outputs; give one channel, as in G(1, 1)', key);
    elseif period ~= 0 && period ~= -2 && (nargin < 4 || ~knows_sampling)
        refuse(['%s: the frd is discrete; if it holds the hold and the computation delay, give ' ...
            'struct(''model'', G, ''sampled'', true), and otherwise give the continuous response'], key);
    end
    value = struct('file', fullfile(folder, sprintf('frd%d.csv', numel(dir(fullfile(folder, '*.csv'))) + 1)));
    write_text(value.file, ['Frequency (rad/s),Real,Imaginary' sprintf('\n%.17g,%.17g,%.17g', [w(:), real(response(:)), imag(response(:))].')]);
elseif isstruct(value) && isscalar(value)
    for name = fieldnames(value).'
        value.(name{1}) = with_tables(value.(name{1}), [key '.' name{1}], folder, isfield(value, 'sampled'));
    end
elseif isa(value, 'containers.Map') && value.Count > 0
    value = containers.Map(keys(value), cellfun(@(item) with_tables(item, key, folder), values(value), 'UniformOutput', false), 'UniformValues', false);
end
end

function value = unwrapped(value)
if isstruct(value) && isscalar(value) && isfield(value, 'model')
    value = value.model;
end
end

function yes = has_delays_and_units(sys)
% MATLAB's models have them, and Octave's do not.
yes = is_model(sys) && isprop(sys, 'TimeUnit');
end

function unit = time_unit(sys)
unit = 'seconds';
if has_delays_and_units(sys)
    unit = sys.TimeUnit;
end
end

function keys = keys_of(sys, key)
% A model object in the terms of a problem file.
keys = struct();
if has_delays_and_units(sys)
    if ndims(sys) > 2
        refuse('%s: this is an array of models; pick one, as in sys(:,:,1), and give the others as variants', key);
    end
    if is_pid(sys)
        keys.tf = pid_call(sys);
        return
    end
    sys = chgTimeUnit(sys, 'seconds');
    if sys.Ts ~= 0
        sys = absorbDelay(sys);
    elseif isa(sys, 'ss') && ~isempty(sys.InternalDelay)
        refuse('%s: the model has internal delays; give its dead time as InputDelay, or give pade(sys, 4)', key);
    else
        keys.IODelay = totaldelay(sys);
    end
end
if isa(sys, 'ss')
    [keys.A, keys.B, keys.C, keys.D, E, period] = dssdata(sys);
    if ~isequal(E, eye(size(keys.A)))
        keys.E = E;
    end
elseif isa(sys, 'zpk')
    [z, p, k, period] = zpkdata(sys);
    keys.tf = cellfun(@(z, p, k) struct('zeros', z(:).', 'poles', p(:).', 'gain', k), z, p, num2cell(k), 'UniformOutput', false);
else
    [num, den, period] = tfdata(sys);
    keys.tf = cellfun(@(num, den) struct('num', num, 'den', den), num, den, 'UniformOutput', false);
end
if isfield(keys, 'tf') && isscalar(keys.tf)
    keys = joined(rmfield(keys, 'tf'), keys.tf{1}, key);
end
% Octave gives a static gain the period -2, which suits both time domains.
if period ~= -2
    keys.Ts = period;
end
end

function keys = joined(keys, others, key)
for name = fieldnames(others).'
    if isfield(keys, name{1})
        refuse('%s: %s is given twice; keep one of the two', key, name{1});
    end
    keys.(name{1}) = others.(name{1});
end
end

function sys = model_like(like, saved)
% The saved matrices as a model of the class and in the unit of time of another. A pid cannot hold every design, so it becomes a tf.
sys = [];
if isempty(saved)
    return
end
[outputs, inputs] = size(saved.D);
n = size(saved.A, 1);
[A, B, C, D] = deal(saved.A, reshape(saved.B, n, inputs), reshape(saved.C, outputs, n), saved.D);
if isa(like, 'ss') || (~is_model(like) && ~isscalar(D))
    sys = ss(A, B, C, D, saved.period);
elseif isa(like, 'zpk')
    sys = zpk(ss(A, B, C, D, saved.period));
else
    % Each numerator is the denominator times the pulse response D, CB, CAB, ..., which keeps taps and small gains exact.
    den = real(poly(eig(A)));
    pulse = D(:).';
    for k = 1:n
        pulse(k + 1, :) = reshape(C * B, 1, []);
        B = A * B;
    end
    num = num2cell(filter(den, 1, pulse, [], 1).', 2);
    sys = tf(reshape(num, size(D)), repmat({den}, size(D)), saved.period);
end
% Octave's constructors drop the period of a static gain.
sys.Ts = saved.period;
if ~strcmp(time_unit(like), 'seconds')
    sys = chgTimeUnit(sys, time_unit(like));
end
end

%% JSON. The built-in functions round numbers in Octave, so they are used only for text.

function text = encode(value, key, is_value)
% The fields of a struct are the user's own names unless IS_VALUE is true.
if is_model(value)
    fields = keys_of(value, key);
    if is_pid(value)
        fields = fields.tf;
    end
    text = encode(fields, key, true);
elseif is_text(value)
    text = jsonencode(char(value));
elseif are_equations(value)
    text = row(listed(value), key);
elseif isa(value, 'containers.Map')
    text = object(cellfun(@num2str, keys(value), 'UniformOutput', false), values(value), key);
elseif isstruct(value) && isscalar(value)
    if is_value && isfield(value, 'model')
        value = joined(as_keys(value.model, key), rmfield(value, 'model'), key);
    end
    text = object(fieldnames(value), struct2cell(value), key);
elseif ~(isnumeric(value) || islogical(value) || iscell(value)) || ~ismatrix(value)
    refuse('%s: this %s cannot be used; give a tf, zpk or ss model, a matrix, a text, a cell array or one struct', key, class(value));
elseif size(value, 1) > 1 && ~isempty(value)
    text = list(arrayfun(@(i) row(value(i, :), key), 1:size(value, 1), 'UniformOutput', false));
elseif isscalar(value) && ~iscell(value) && isreal(value)
    text = row(value, key);
    text = text(2:end - 1);
else
    text = row(value, key);
end
end

function keys = as_keys(model, key)
if is_model(model)
    keys = keys_of(model, key);
elseif isstruct(model)
    keys = model;
else
    keys = struct('tf', {model});
end
end

function text = row(items, key)
if isempty(items)
    text = '[]';
elseif iscell(items)
    text = list(cellfun(@(item) encode(item, key, true), items, 'UniformOutput', false));
elseif islogical(items) && isscalar(items)
    text = list({jsonencode(items)});
elseif any(imag(items))
    text = row(arrayfun(@(x) struct('re', real(x), 'im', imag(x)), items, 'UniformOutput', false), key);
else
    text = list({strrep(flag_value(full(double(real(items)))), 'Inf', 'Infinity')});
end
end

function text = list(items)
text = ['[' strjoin(items, ',') ']'];
end

function text = object(names, items, key)
members = cellfun(@(name, item) [jsonencode(name) ':' encode(item, [key '.' name], true)], names, items, 'UniformOutput', false);
text = ['{' strjoin(reshape(members, 1, []), ',') '}'];
end

function value = decode(text)
% A token is a text, a whole row of numbers, a bracket, or a word or number. Commas and colons are left out.
value = parse(regexp(text, '"[^"\\]*(?:\\.[^"\\]*)*"|\[[-+.,\deE\s]*\]|[\[\]{}]|[-+.\w]+', 'match'), 1);
end

function [value, next] = parse(tokens, at)
token = tokens{at};
next = at + 1;
if any(strcmp(token, {'[', '{'}))
    items = {};
    while ~any(strcmp(tokens{next}, {']', '}'}))
        [items{end + 1}, next] = parse(tokens, next); %#ok<AGROW>
    end
    next = next + 1;
    value = collected(items, token == '{');
elseif strcmp(token, '[]')
    value = [];
elseif token(1) == '['
    value = sscanf(strrep(token(2:end - 1), ',', ' '), '%f').';
elseif any(token(1) == '"tfn')
    value = jsondecode(token);
else
    value = sscanf(token, '%f');
end
end

function value = collected(items, is_object)
% Rows become a matrix, and objects a struct array that has the fields of all.
if is_object
    value = struct();
    names = matlab.lang.makeUniqueStrings(matlab.lang.makeValidName(items(1:2:end)));
    for k = 1:numel(names)
        value.(names{k}) = items{2 * k};
    end
elseif all(cellfun(@isnumeric, items)) && all(cellfun(@numel, items) == numel(items{1}))
    value = vertcat(items{:});
elseif all(cellfun(@isstruct, items))
    value = repmat(struct(), size(items));
    for k = 1:numel(items)
        for name = fieldnames(items{k}).'
            value(k).(name{1}) = items{k}.(name{1});
        end
    end
else
    value = items;
end
end
