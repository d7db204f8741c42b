; Installs for the current user alone, so it needs no administrator. /S is silent, and /D=FOLDER, last, sets the place.
!include common.nsh
SetCompressor zlib ; for a quick build and a quick install
!include LogicLib.nsh
!include MUI2.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh

!define PROGRAM "$INSTDIR\${TITLE}.exe"
!define UNINSTALLER "$INSTDIR\Uninstall ${TITLE}.exe"
!define SHORTCUT "$SMPROGRAMS\${TITLE}.lnk"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\${WINDOWS_ID}"
!define FILE_TYPE "${WINDOWS_ID}.Project"

VIAddVersionKey FileDescription "${TITLE} setup"
Caption "${TITLE} ${VERSION} setup"
BrandingText "${TITLE} ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\${TITLE}"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
AllowSkipFiles off

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "${TITLE} ${VERSION} will be installed for you alone. It needs no administrator and no network.$\n$\nAn earlier version in this folder is replaced. Your projects and settings are kept."
!define MUI_FINISHPAGE_TITLE "${TITLE} is installed"
!define MUI_FINISHPAGE_TEXT "You will find it in the Start menu. A double click on a .mokp file opens it too."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_FINISHPAGE_RUN_TEXT "Open ${TITLE} now"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${TITLE} will be removed. Your projects, settings and recovery copies are kept."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A library that is in use cannot be opened for writing.
!macro WaitUntilClosed
  ${DoWhile} ${FileExists} "$INSTDIR\${RUNTIME}\python311.dll"
    ClearErrors
    FileOpen $0 "$INSTDIR\${RUNTIME}\python311.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${TITLE} is running. Save your work, close it, and press Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro ChangePath ACTION
  ExecWait '"$INSTDIR\${RUNTIME}\pythonw.exe" "$INSTDIR\${RUNTIME}\user_path.py" ${ACTION} "$INSTDIR"'
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

; With the window's own id on the shortcut, pinning the window to the taskbar pins the shortcut, and not Python.
Function MarkShortcut
  !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IPersistFile} r0 ""
  ${If} $0 P<> 0
    ${IPersistFile::Load} $0 '("${SHORTCUT}", 2).r4'
    ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}", .r1)'
    ${If} $4 = 0
    ${AndIf} $1 P<> 0
      System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r2'
      System::Call '*(&w128 "${WINDOWS_ID}")p.r4'
      System::Call '*(&i2 ${VT_LPWSTR}, &i2 0, &i4 0, p r4, p 0)p.r3'
      ${IPropertyStore::SetValue} $1 '($2, $3)'
      ${IPropertyStore::Commit} $1 ""
      ${IPersistFile::Save} $0 '("${SHORTCUT}", 1)'
      ${IUnknown::Release} $1 ""
      System::Free $2
      System::Free $3
      System::Free $4
    ${EndIf}
    ${IUnknown::Release} $0 ""
  ${EndIf}
FunctionEnd

Section
  !insertmacro WaitUntilClosed
  SetDetailsPrint textonly
  RMDir /r "$INSTDIR\${RUNTIME}"
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  WriteUninstaller "${UNINSTALLER}"

  SetOutPath "$DOCUMENTS" ; where the shortcut starts, and so where Open and Save look first
  CreateDirectory "$SMPROGRAMS"
  CreateShortcut "${SHORTCUT}" "${PROGRAM}"
  Call MarkShortcut

  WriteRegStr HKCU "Software\Classes\.mokp" "" "${FILE_TYPE}"
  WriteRegStr HKCU "Software\Classes\${FILE_TYPE}" "" "${TITLE} project"
  WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "${PROGRAM},0"
  WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"${PROGRAM}" "%1"'
  !insertmacro AnnounceFileTypes
  !insertmacro ChangePath add

  WriteRegStr HKCU "${LISTING}" DisplayName "${TITLE}"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "${PROGRAM}"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"${UNINSTALLER}"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KB}
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
SectionEnd

; Only what was installed goes, so a project that was saved into the program's folder stays.
Section Uninstall
  !insertmacro WaitUntilClosed
  SetDetailsPrint textonly
  !insertmacro ChangePath remove
  Delete "${SHORTCUT}"
  ReadRegStr $0 HKCU "Software\Classes\.mokp" ""
  ${If} $0 == "${FILE_TYPE}"
    DeleteRegKey HKCU "Software\Classes\.mokp"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${FILE_TYPE}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro AnnounceFileTypes

  RMDir /r "$LOCALAPPDATA\mokp-explorer\Cache" ; the compiled solver
  RMDir /r "$INSTDIR\${RUNTIME}"
  Delete "${PROGRAM}"
  Delete "$INSTDIR\mokp.exe"
  Delete "$INSTDIR\Licences.txt"
  Delete "${UNINSTALLER}"
  RMDir "$INSTDIR"
SectionEnd
