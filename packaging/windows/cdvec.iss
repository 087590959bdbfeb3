; Inno Setup 6.3 or later; build.py runs it. UNTRIED: it has never been run on Windows.

[Setup]
AppId=cdvec
AppName=cdvec
AppVersion={#Version}
AppPublisher=The cdvec contributors
DefaultDirName={autopf}\cdvec
DisableProgramGroupPage=yes
; For the user alone, so that a managed laptop asks for no administrator.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=commandline
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
LicenseFile=..\..\LICENSE
UninstallDisplayIcon={app}\cdvec-window.exe
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; An older version's libraries must not mix with the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\..\dist\cdvec\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\cdvec"; Filename: "{app}\cdvec-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.cdvec"; ValueType: string; ValueData: "cdvec.Study"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\cdvec.Study"; ValueType: string; ValueData: "cdvec study"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\cdvec.Study\DefaultIcon"; ValueType: string; ValueData: "{app}\cdvec-window.exe,0"
Root: HKA; Subkey: "Software\Classes\cdvec.Study\shell\open\command"; ValueType: string; ValueData: """{app}\cdvec-window.exe"" ""%1"""

[Run]
Filename: "{app}\cdvec-window.exe"; Description: "Open cdvec"; Flags: postinstall nowait skipifsilent
