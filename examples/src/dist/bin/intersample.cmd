@echo off
rem Runs Intersample. JAVA_HOME picks the Java runtime, and JAVA_OPTS adds options such as -Xmx8g.
setlocal DisableDelayedExpansion
for %%H in ("%~dp0..") do set "IS_HOME=%%~fH"
for %%J in (java.exe) do set "IS_JAVA=%%~$PATH:J"
if not defined IS_JAVA set "IS_JAVA=java"
if defined JAVA_HOME set "IS_JAVA=%JAVA_HOME%\bin\java.exe"

rem The user's options, in all the variables that Java reads, without quotes and spaces.
setlocal EnableDelayedExpansion
set "IS_OWN=x!JAVA_OPTS!!JAVA_TOOL_OPTIONS!!JDK_JAVA_OPTIONS!!_JAVA_OPTIONS!"
set "IS_OWN=%IS_OWN:"=%"
endlocal & set "IS_OWN=%IS_OWN: =%"

set "IS_DEFAULTS="
set "IS_GIVEN="
for /f "usebackq eol=# tokens=1,*" %%A in ("%IS_HOME%\bin\java-options.txt") do call :default "%%A" "%%B"
set "IS_SHARED="
call :user_sets "-Xshare Archive"
if not defined IS_GIVEN call :prepare_classes
"%IS_JAVA%" %IS_DEFAULTS% %IS_SHARED% %JAVA_OPTS% -cp "%IS_HOME%\lib\*" org.intersample.cli.Main %*
exit /b %ERRORLEVEL%

rem Takes a line of the file of options, as its first word and the rest.
:default
if "%~1"=="unless" call :user_sets %2
if not "%~1"=="unless" if not defined IS_GIVEN set "IS_DEFAULTS=%IS_DEFAULTS% %~1 %~2"
exit /b 0

rem Sets IS_GIVEN if the user's options hold one of these words. A file of options may hold anything.
:user_sets
set "IS_GIVEN="
if "%IS_OWN%"=="x" exit /b 0
for %%W in (%~1 @ XX:Flags VMOptionsFile) do call :holds "%%W"
exit /b 0

:holds
call set "IS_REST=%%IS_OWN:%~1=%%"
if not "%IS_REST%"=="%IS_OWN%" set "IS_GIVEN=1"
exit /b 0

rem Names an archive of ready-made classes, which shortens the start. It is made on first use for this Java and these jars, in the user's
rem own folder. The file beside it says what it was made for, and alone it marks a Java that cannot make one.
:prepare_classes
if not defined LOCALAPPDATA exit /b 0
set "IS_SIZE=0"
for /r "%IS_HOME%\lib" %%F in (*.jar) do set /a "IS_SIZE+=%%~zF"
for %%J in ("%IS_JAVA%") do set "IS_KEY=%%~fJ %%~zJ %%~tJ"
for /r "%IS_HOME%\lib" %%F in (cli-*.jar) do set "IS_KEY=%IS_KEY% %%~fF %%~tF"
set "IS_CLASSES=%LOCALAPPDATA%\intersample\classes-%IS_SIZE%"
set IS_MADE_FOR="none"
if exist "%IS_CLASSES%.txt" set /p IS_MADE_FOR=<"%IS_CLASSES%.txt"
if not %IS_MADE_FOR%=="%IS_KEY%" call :make_classes >nul 2>&1 <nul
rem Java passes over an archive that does not fit its options, and must not say so on standard output.
if exist "%IS_CLASSES%.jsa" set IS_SHARED="-XX:SharedArchiveFile=%IS_CLASSES%.jsa" "-Xlog:cds*=off"
exit /b 0

:make_classes
setlocal
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="
set "NEW=%IS_CLASSES%-%RANDOM%"
mkdir "%LOCALAPPDATA%\intersample"
rem The note comes first, so that a second command does not start the same work.
echo "%IS_KEY%">"%IS_CLASSES%.txt"
if not exist "%IS_CLASSES%.txt" exit /b 0
rem Letters outside the console's code page do not survive in a file, so the note may be the old one after all.
set NOTE="none"
set /p NOTE=<"%IS_CLASSES%.txt"
if %NOTE%==%IS_MADE_FOR% exit /b 0
del /f "%IS_CLASSES%.jsa"
"%IS_JAVA%" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=%NEW%.list" -cp "%IS_HOME%\lib\*" org.intersample.cli.StartupTraining "%NEW%.yaml"
if not errorlevel 1 "%IS_JAVA%" -Xshare:dump "-XX:SharedClassListFile=%NEW%.list" "-XX:SharedArchiveFile=%NEW%.jsa" -cp "%IS_HOME%\lib\*"
if not errorlevel 1 move /y "%NEW%.jsa" "%IS_CLASSES%.jsa"
del /f "%NEW%.list"
exit /b 0
