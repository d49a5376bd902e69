; Installs for one user, without an administrator. It never touches the data folder, and in the program's folder it
; removes only what it put there.
SetCompressor /SOLID lzma
!include common.nsh
!include MUI2.nsh
!include WinVer.nsh
VIAddVersionKey FileDescription "${NAME} Setup"
BrandingText "${NAME} ${VERSION}"
AllowSkipFiles off

!define UNINSTALLER "Uninstall.exe"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\marc-workbench"
!define EXTENSION "Software\Classes\.marcproj"
!define FILE_TYPE "MARCWorkbench.Project"
!define SHORTCUT "$SMPROGRAMS\${NAME}.lnk"
!define EARLIER "$INSTDIR\${RUNTIME}.earlier"

Var EarlierIsSetAside

InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs ${NAME} ${VERSION} for you alone, and needs no administrator.$\r$\n$\r$\nIt \
    replaces any earlier version. Your projects, settings and local dictionaries stay as they are."
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_PRE KeepFolderOfEarlierVersion
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WINDOW}"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes ${NAME}. Your projects, settings and local dictionaries are kept."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro GiveUp message
    MessageBox MB_ICONSTOP "${message}" /SD IDOK
    SetErrorLevel 2
    Abort
!macroend

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed program
    ${DoWhile} ${FileExists} "${program}"
        ClearErrors
        FileOpen $0 "${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${NAME} is running. Close it, then choose Retry." \
                /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Abort "${NAME} is running. Nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

!macro WaitUntilAllClosed
    !insertmacro WaitUntilClosed "$INSTDIR\${RUNTIME}\pythonw.exe"
    !insertmacro WaitUntilClosed "$INSTDIR\${RUNTIME}\python.exe"
    !insertmacro WaitUntilClosed "$INSTDIR\${WINDOW}"
!macroend

!macro EditSearchPath action
    ${GetParent} "$INSTDIR\${COMMAND}" $0
    ClearErrors
    ExecWait '"$INSTDIR\${RUNTIME}\pythonw.exe" -B "$INSTDIR\${RUNTIME}\search_path.py" ${action} "$0"' $1
    ${If} ${Errors}
    ${OrIf} $1 <> 0
        MessageBox MB_ICONEXCLAMATION "Your PATH could not be changed. For the command line, ${action} $0 yourself." /SD IDOK
    ${EndIf}
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        !insertmacro GiveUp "${NAME} needs Windows 10 or newer."
    ${EndIf}
FunctionEnd

Function KeepFolderOfEarlierVersion
    ${IfThen} ${FileExists} "$INSTDIR\${UNINSTALLER}" ${|} Abort ${|}
FunctionEnd

Section
    !insertmacro WaitUntilAllClosed
    ClearErrors
    CreateDirectory $INSTDIR
    GetTempFileName $0 $INSTDIR
    ${If} ${Errors}
        !insertmacro GiveUp "$INSTDIR cannot be written to. Choose a folder of your own."
    ${EndIf}
    Delete $0

    ; A module left from an earlier version could be imported by mistake. That version is set aside until this is whole.
    RMDir /r "${EARLIER}"
    ${If} ${FileExists} "$INSTDIR\${RUNTIME}\*.*"
        ClearErrors
        Rename "$INSTDIR\${RUNTIME}" "${EARLIER}"
        ${If} ${Errors}
            !insertmacro GiveUp "Another program is using $INSTDIR\${RUNTIME}. Close it, and run this again."
        ${EndIf}
        StrCpy $EarlierIsSetAside yes
    ${EndIf}
    SetOutPath $INSTDIR
    ClearErrors
    File /r "${FOLDER}/*"
    WriteUninstaller "$INSTDIR\${UNINSTALLER}"
    ${If} ${Errors}
        !insertmacro GiveUp "Not all files could be written to $INSTDIR. The disk may be full."
    ${EndIf}
    RMDir /r "${EARLIER}"

    ; The shortcut starts here, so that no file dialog offers to save a project among the program's files.
    SetOutPath $DOCUMENTS
    CreateShortcut "${SHORTCUT}" "$INSTDIR\${WINDOW}" "" "$INSTDIR\${WINDOW}" 0

    WriteRegStr HKCU "${EXTENSION}" "" "${FILE_TYPE}"
    WriteRegStr HKCU "Software\Classes\${FILE_TYPE}" "" "${NAME} project"
    WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\${WINDOW},0"
    WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\${WINDOW}" "%1"'
    ${RefreshShellIcons}

    WriteRegStr HKCU "${LISTING}" DisplayName "${NAME}"
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\${WINDOW},0"
    WriteRegStr HKCU "${LISTING}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
    WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1

    !insertmacro EditSearchPath add
SectionEnd

Function .onInstFailed
    ${If} $EarlierIsSetAside == yes
        RMDir /r "$INSTDIR\${RUNTIME}"
        Rename "${EARLIER}" "$INSTDIR\${RUNTIME}"
    ${EndIf}
FunctionEnd

Section Uninstall
    !insertmacro WaitUntilAllClosed
    !insertmacro EditSearchPath remove

    ; A later installation in another folder has taken these over.
    ReadRegStr $0 HKCU "${LISTING}" InstallLocation
    ${If} $0 == $INSTDIR
        Delete "${SHORTCUT}"
        ReadRegStr $0 HKCU "${EXTENSION}" ""
        ${IfThen} $0 == "${FILE_TYPE}" ${|} DeleteRegKey HKCU "${EXTENSION}" ${|}
        DeleteRegKey HKCU "Software\Classes\${FILE_TYPE}"
        DeleteRegKey HKCU "${LISTING}"
        ${RefreshShellIcons}
    ${EndIf}

    RMDir /r "$INSTDIR\${RUNTIME}"
    RMDir /r "${EARLIER}"
    Delete "$INSTDIR\${COMMAND}"
    ${GetParent} "$INSTDIR\${COMMAND}" $0
    RMDir $0
    Delete "$INSTDIR\${WINDOW}"
    Delete "$INSTDIR\${NOTICES}"
    Delete "$INSTDIR\${UNINSTALLER}"
    RMDir $INSTDIR
SectionEnd
