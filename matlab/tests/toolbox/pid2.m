classdef pid2
    %PID2 What the front end uses of MATLAB's class of this name, which Octave does not have.
    properties
        Kp
        Ki
        Kd
        Tf
        b
        c
        Ts = 0
        IFormula = ''
        DFormula = ''
        TimeUnit = 'seconds'
        InputName = {''; ''}
        OutputName = {''}
    end
    methods
        function sys = pid2(varargin)
            [sys.Kp, sys.Ki, sys.Kd, sys.Tf, sys.b, sys.c] = varargin{:};
        end
    end
end
