@echo off
rem Runs qweft from the folder above this one. It writes nothing there.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" "@%~dp0java-options" %QWEFT_JAVA_OPTIONS% -cp "%~dp0..\lib\*" org.qweft.host.Main %*
exit /b %ERRORLEVEL%
