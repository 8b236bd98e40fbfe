@echo off
if not exist "%~dp0python\python.exe" goto packed
"%~dp0python\python.exe" -X utf8 -m threadgauge %*
exit /b %errorlevel%

:packed
echo Unpack the whole zip first: right-click it, and choose Extract All. 1>&2
exit /b 3
