; "MOKP Explorer.exe": a program with our name and icon, which only starts the window in the bundled Python.
!include common.nsh
!include FileFunc.nsh
VIAddVersionKey FileDescription "${TITLE}"
Icon "${ICON}"
SilentInstall silent

Section
  ${GetParameters} $0
  ClearErrors
  Exec '"$EXEDIR\${RUNTIME}\pythonw.exe" -m mokp_gui $0'
  IfErrors 0 +2
    MessageBox MB_ICONSTOP "${TITLE} could not start $EXEDIR\${RUNTIME}\pythonw.exe.$\n$\nIf it came as a zip, extract the whole zip first. Otherwise install it again, or ask your IT department to allow that program."
SectionEnd
