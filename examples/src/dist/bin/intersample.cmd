@echo off
rem Runs Intersample. JAVA_HOME picks the Java runtime, and JAVA_OPTS adds options such as -Xmx8g.
setlocal DisableDelayedExpansion
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"

rem Each default yields to the user's options of its kind: Java refuses two collectors, and a first heap larger than the largest.
set "DEFAULTS="
call :default "-XX:+UseSerialGC" "XX:.Use.*GC AggressiveHeap"
call :default "-Xms96m" "Xm[nsx] m[sx][0-9] XX:.*Heap XX:.*RAM XX:.*NewSize"
call :default "-XX:MaxRAMPercentage=50" "MaxRAMPercentage MaxRAMFraction"
rem From Java 24 on, the library that writes .mat files would print a warning; older versions ignore that option.
"%JAVA%" -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow %DEFAULTS% %JAVA_OPTS% -cp "%~dp0..\lib\*" org.intersample.cli.Main %*
exit /b %ERRORLEVEL%

rem Adds an option, unless a variable that Java reads matches one of the patterns. A file of options may hold anything.
:default
for %%V in (JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS) do if defined %%V (
  set %%V | findstr /r "%~2 @ XX:Flags= XX:VMOptionsFile=" >nul && exit /b 0
)
set "DEFAULTS=%DEFAULTS% %~1"
exit /b 0
