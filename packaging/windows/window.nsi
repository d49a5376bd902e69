; The program that opens the window: it has the icon and no console, and speaks up when Python cannot.
!include common.nsh
VIAddVersionKey FileDescription "${NAME}"
Icon "${ICON}"
SilentInstall silent

!define /math LONGEST_COMMAND ${NSIS_MAX_STRLEN} - 1
; workbench/windowed.py has shown a message of its own.
!define TOLD 2

Section
    ${GetParameters} $0
    StrCpy $0 '"$EXEDIR\${RUNTIME}\pythonw.exe" -m workbench.windowed $0'
    StrLen $1 $0
    StrLen $2 $CMDLINE
    ${If} $1 >= ${LONGEST_COMMAND}
    ${OrIf} $2 >= ${LONGEST_COMMAND}
        ; NSIS has dropped the rest of the names.
        MessageBox MB_ICONEXCLAMATION "These are too many files to open this way. Start ${NAME}, and drop them on its window."
        SetErrorLevel ${TOLD}
        Quit
    ${EndIf}

    ClearErrors
    ExecWait $0 $1
    ${If} ${Errors}
        MessageBox MB_ICONSTOP "${NAME} cannot start $EXEDIR\${RUNTIME}\pythonw.exe.$\n$\nIf it came as a zip, extract \
            the whole of it first. Otherwise install it again, or ask whether this computer's rules block it."
        StrCpy $1 ${TOLD}
    ${ElseIf} $1 <> 0
    ${AndIf} $1 <> ${TOLD}
        ReadEnvStr $2 ${HOME_VARIABLE}
        ${IfThen} $2 == "" ${|} StrCpy $2 "$LOCALAPPDATA\marc-workbench" ${|}
        MessageBox MB_ICONSTOP "${NAME} stopped unexpectedly, with code $1. Your decisions so far are saved. If it does \
            not start at all, install it again.$\n$\nThe log is $2\${LOG}"
    ${EndIf}
    SetErrorLevel $1
SectionEnd
