@echo off
rem Runs Intersample. JAVA_HOME picks the Java runtime, and JAVA_OPTS adds options such as -Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+IgnoreUnrecognizedVMOptions --sun-misc-unsafe-memory-access=allow -XX:+UseSerialGC -Xms96m -XX:MaxRAMPercentage=50 %JAVA_OPTS% -cp "%~dp0..\lib\*" org.intersample.cli.Main %*
exit /b %ERRORLEVEL%
