"""From the downloaded packages to the few files that a site serves. They are compressed here, since a host may not."""

import io
import json
import re
import shutil
import tarfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath

_UNUSED_FOLDERS = {"tests", "benchmarks", "include", "_examples", "_pyinstaller", "pydoc_data"}
_UNUSED_SUFFIXES = {".pyi", ".pxd", ".a"}
_LICENCE = re.compile("licen[cs]e|copying", re.IGNORECASE)
_EDITOR = ("index.js", "extensions/commands/index.js", "languages/python.js", "prism/languages/python.js", "layout.css")


def _extract(archive: Path, folder: Path) -> None:
    with zipfile.ZipFile(archive) as opened:
        paths = {name: PurePosixPath(name) for name in opened.namelist()}
        for name, path in paths.items():
            if _UNUSED_FOLDERS.isdisjoint(path.parts) and path.suffix not in _UNUSED_SUFFIXES:
                opened.extract(name, folder)


def unpack(downloads: list[Path], folder: Path) -> None:
    """Each npm package goes into npm/, and each Python library into libraries/. mpmath joins sympy, which needs it."""
    for file in downloads:
        if file.suffix == ".whl":
            _extract(file, folder / "libraries" / file.name.partition("-")[0].replace("mpmath", "sympy"))
            continue
        with tarfile.open(file) as opened:
            opened.extraction_filter = getattr(tarfile, "data_filter", None)  # which Python has since 3.11.4
            opened.extractall(folder / "npm")
        (folder / "npm/package").rename(folder / "npm" / file.name.rpartition("-")[0])
    _extract(folder / "npm/pyodide/python_stdlib.zip", folder / "libraries/stdlib")


def _zipped(library: Path) -> bytes:
    """The library without its source. It is compressed afterwards as a whole, which makes it smaller."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(library.rglob("*")):
            name = path.relative_to(library).as_posix()
            if path.is_dir():
                archive.writestr(zipfile.ZipInfo(f"{name}/"), b"")
            elif path.suffix != ".py":
                archive.writestr(zipfile.ZipInfo(name), path.read_bytes())
    return buffer.getvalue()


def _copy_with_imports(script: Path, source: Path, target: Path) -> None:
    copy = target / script.relative_to(source)
    if copy.exists():
        return
    text = script.read_text(encoding="utf-8")
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(re.sub(r"//# sourceMappingURL.*", "", text), encoding="utf-8")
    for name in re.findall(r'^(?:import|export) .*"(\.[^"]+)";$', text, re.MULTILINE):
        _copy_with_imports((script.parent / name).resolve(), source, target)


def _notices(folder: Path) -> str:
    text = Path(__file__).with_name("notice.txt").read_text(encoding="utf-8")
    for path in sorted([*folder.glob("npm/*/*"), *folder.glob("libraries/*/*.dist-info/**/*")]):
        if path.is_file() and _LICENCE.search(path.name):
            name = "/".join(path.relative_to(folder).parts[1:])
            text += f"\n\n===== {name} =====\n\n{path.read_text(encoding='utf-8', errors='replace')}"
    return text


def pack(folder: Path) -> Path:
    """Returns the folder of the files to serve. Not every host knows .mjs or .zlib, so they end in .js and .bin."""
    served = folder / "served"
    served.mkdir()
    for library in (folder / "libraries").iterdir():
        (served / f"{library.name}.zip.bin").write_bytes(zlib.compress(_zipped(library)))
    pyodide = folder / "npm/pyodide"
    highs = folder / "npm/highs/build"
    for script in (pyodide / "pyodide.mjs", pyodide / "pyodide.asm.mjs", highs / "highs.mjs"):
        shutil.copyfile(script, served / script.with_suffix(".js").name)
    for program in (pyodide / "pyodide.asm.wasm", highs / "highs.wasm"):
        (served / f"{program.name}.bin").write_bytes(zlib.compress(program.read_bytes()))
    lock = json.loads((pyodide / "pyodide-lock.json").read_text(encoding="utf-8"))
    (served / "lock.json").write_text(json.dumps(lock | {"packages": {}}))  # so that it never looks for any elsewhere
    editor = (folder / "npm/prism-code-editor/dist").resolve()
    for name in _EDITOR:
        _copy_with_imports(editor / name, editor, served / "editor")
    (served / "licences.txt").write_text(_notices(folder), encoding="utf-8")
    return served
