@echo off
if not exist "%~dp0python\python.exe" goto packed
title threadgauge: leave this open, and end with Quit in the browser
"%~dp0python\python.exe" -X utf8 -m threadgauge ui %*
if errorlevel 1 pause
exit /b

:packed
echo Unpack the whole zip first: right-click it, and choose Extract All.
pause
