# PyInstaller's recipe. build.py runs it, in an environment where cdvec is installed.

import re
import sys
from importlib import metadata
from pathlib import Path

from PyInstaller.building import build_main
from PyInstaller.utils.hooks import copy_metadata
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

import cdvec
from cdvec.model import folders

sys.path.insert(0, SPECPATH)
import notices

UNWANTED_MODULES = [
    *("tkinter", "pytest", "pip", "setuptools", "hatchling", "matplotlib.backends.qt_compat"),
    # A bundle has no GPU support, and on a CPU the other engine is faster.
    *("jax", "jaxlib"),
    # The application uses no network.
    "PySide6.QtNetwork",
    # These link to libraries under the GPL.
    *("readline", "_gdbm", "_dbm"),
]
UNWANTED_FILES = re.compile(
    # Under the GPL alone.
    r"virtualkeyboard|DarkGarden"
    # It records the folder that the bundle was built in.
    r"|direct_url\.json"
    # Mesa's software OpenGL. cdvec draws without OpenGL.
    r"|opengl32sw"
    r"|Qt/translations|PySide6/translations|sample_data",
    re.IGNORECASE,
)
# Qt's other plug-ins serve embedded screens, servers and formats that cdvec never shows.
QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|qsvg|qico|qjpeg|compose|ibus"
    r"|xdgdesktopportal|wayland-(decoration|shell)"
)
# Graphics drivers and font settings belong to the user's system, and need its own libraries.
SYSTEM_LIBRARIES = re.compile(r"lib(stdc\+\+|gcc_s|mvec|X11|X11-xcb|fontconfig|freetype)\.so")


def modules_of(distribution):
    """Every module, for packages that import their parts by name."""
    files = (file.as_posix() for file in metadata.files(distribution))
    found = (re.fullmatch(r"([\w/]+?)(/__init__)?\.(py|so|pyd)", file) for file in files)
    names = (match[1].replace("/", ".") for match in found if match)
    return [name for name in names if not re.search(r"\.(lib\w+|__main__)$", name)]


def is_wanted(name):
    name = Path(name).as_posix()
    if "PySide6" in name and "/plugins/" in name:
        return bool(QT_PLUGINS.search(name))
    return not UNWANTED_FILES.search(name) and not SYSTEM_LIBRARIES.match(name)


def without_unwanted_plugins(find_dependencies):
    """Dropped later, a plug-in would leave behind the libraries that only it needs."""

    def find(binaries, *arguments, **options):
        wanted = [each for each in binaries if is_wanted(each[0])]
        return find_dependencies(wanted, *arguments, **options)

    return find


def draw_icon():
    """PyInstaller turns a PNG into each system's own kind of icon."""
    reader = QImageReader(str(folders.resource("icon.svg")))
    reader.setScaledSize(QSize(1024, 1024))
    icon = str(Path(workpath) / "icon.png")
    if not reader.read().save(icon):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    return icon


build_main.find_binary_dependencies = without_unwanted_plugins(build_main.find_binary_dependencies)

libraries = notices.libraries(without=("jax", "jaxlib"))
metadata_files = [each for name in ("cdvec", *(one.name for one in libraries)) for each in copy_metadata(name)]
# The front reads its list of names when it is imported.
front = (str(Path(cdvec.__file__).with_name("front.pyi")), "cdvec")
analysis = Analysis(
    [str(Path(SPECPATH) / "start.py")],
    hiddenimports=modules_of("cdvec"),
    datas=[(str(folders.manual().parent), "cdvec_data"), front, *metadata_files],
    excludes=UNWANTED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "pdf", "svg"]}},
)
binaries = [each for each in analysis.binaries if is_wanted(each[0])]
datas = [each for each in analysis.datas if is_wanted(each[0])]

licences = Path(workpath) / "licences"
notices.gather_licences(licences, libraries, [Path(source) for _, source, _ in binaries])
datas += Tree(str(licences), prefix="licences")

icon = None if sys.platform == "linux" else draw_icon()
archive = PYZ(analysis.pure)
# On Windows, a program either has a console or cannot print, so there is one of each.
consoles = {"cdvec": True, "cdvec-window": False} if sys.platform == "win32" else {"cdvec": False}
# Output that is sent to a file keeps its arrows, whatever the system's code page.
contents = (archive, analysis.scripts, [("X utf8", None, "OPTION")])
programs = [
    EXE(*contents, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, binaries, datas, name="cdvec")

if sys.platform == "darwin":
    STUDY = "org.cdvec.study"
    BUNDLE(
        folder,
        name="cdvec.app",
        icon=icon,
        bundle_identifier="org.cdvec.cdvec",
        version=cdvec.__version__,
        info_plist={
            "LSMinimumSystemVersion": "12.3",
            "NSHighResolutionCapable": True,
            "NSRequiresAquaSystemAppearance": False,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "cdvec study",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [STUDY],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": STUDY,
                    "UTTypeDescription": "cdvec study",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["cdvec"]},
                }
            ],
        },
    )
