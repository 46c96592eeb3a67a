classdef tf
    %TF What the front end uses of MATLAB's class of this name. Octave's own has no delays and no unit of time.
    properties
        num
        den
        Ts = 0
        InputDelay = 0
        TimeUnit = 'seconds'
        InputName = {''}
        OutputName = {''}
    end
    methods
        function sys = tf(num, den, Ts)
            sys.num = num;
            sys.den = den;
            sys.Ts = Ts;
        end

        function [num, den, Ts] = tfdata(sys)
            [num, den, Ts] = deal(sys.num, sys.den, sys.Ts);
        end

        function delay = totaldelay(sys)
            delay = sys.InputDelay;
        end

        function sys = chgTimeUnit(sys, unit)
            seconds = struct('seconds', 1, 'minutes', 60);
            ratio = seconds.(sys.TimeUnit) / seconds.(unit);
            if sys.Ts == 0
                scaled = @(p) {p{1} .* ratio .^ (numel(p{1}) - 1:-1:0)};
                sys.num = scaled(sys.num);
                sys.den = scaled(sys.den);
                sys.InputDelay = sys.InputDelay * ratio;
            end
            sys.Ts = sys.Ts * ratio;
            sys.TimeUnit = unit;
        end
    end
end
