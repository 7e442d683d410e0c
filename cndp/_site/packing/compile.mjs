// Compiles the Python libraries under a folder. Only Pyodide itself writes bytecode that it can read.
// A browser would need longer to compile them than for everything else together, and would do so on every page.
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { loadPyodide } = await import(pathToFileURL(`${folder}/npm/pyodide/pyodide.mjs`));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/libraries", `${folder}/libraries`);
pyodide.runPython(`
import pathlib, py_compile
unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
for library in pathlib.Path("/libraries").iterdir():
    level = 2 if library.name == "stdlib" else 0  # 2 leaves out the docstrings, which the others need
    for source in library.rglob("*.py"):
        py_compile.compile(source, source.with_suffix(".pyc"), source.relative_to(library), True, level, unchecked)
`);
