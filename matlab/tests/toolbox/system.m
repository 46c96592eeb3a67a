function status = system(command)
%SYSTEM Run a command as MATLAB does for a user whose shell is tcsh. Octave's own function always uses sh.
setenv('COMMAND', command);
status = builtin('system', 'exec tcsh -f -c "$COMMAND"');
end
