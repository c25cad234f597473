"""Check the proofs and compile the extracted checker, once for each state of the sources."""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
SOURCES = [*sorted((HERE / "theories").glob("*.v")), HERE / "driver.ml"]
LIBRARY = ["-Q", ".", "Ukbws"]
EXAMPLES = "Strictness.v"
CLOSED = "Closed under the global context"
SECONDS_FOR_A_STEP = 600  # each takes a second or two; a proof that was broken may never end
INSTALL = """\
On Debian or Ubuntu:  sudo apt-get update && sudo apt-get install coq libzarith-ocaml-dev
With opam:            opam install coq.8.16.1 zarith
Nothing else in ukbws-verify needs it."""


class Missing(Exception):
    """A tool is not installed."""


class Failed(Exception):
    """A proof did not check, or a program did not finish. This is never a verdict."""


@cache
def built() -> Path:
    """The folder that has the program `checker` and the text `report`. It is made if need be."""
    key = hashlib.sha256(_tool_versions().encode())
    for source in [*SOURCES, Path(__file__)]:
        key.update(hashlib.sha256(source.name.encode() + b"\0" + source.read_bytes()).digest())
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ukbws-verify"
    folder = home / f"coq-{key.hexdigest()[:24]}"
    if not folder.is_dir():
        home.mkdir(parents=True, exist_ok=True)
        # The folder gets its name last, so a build that was cut short is never taken for one.
        with tempfile.TemporaryDirectory(dir=home) as scratch:
            work = Path(scratch) / "work"
            work.mkdir()
            for source in SOURCES:
                shutil.copyfile(source, work / source.name)
            build(work)
            try:
                work.rename(folder)
            except OSError:
                if not folder.is_dir():  # otherwise another process has built the same
                    raise
    return folder


def build(folder: Path, changed: str | None = None) -> None:
    """Compile the sources in `folder`: all, or the theory `changed` and those that rest on it."""
    for name in _to_compile(folder, changed):
        said = run(["coqc", "-q", *LIBRARY, name], folder)
        if name == "Report.v":
            _refuse_assumptions(said, (folder / name).read_text(encoding="utf-8"))
            (folder / "report").write_text(said, encoding="utf-8")
    files = ["extracted.mli", "extracted.ml", "driver.ml"]
    run(
        ["ocamlfind", "ocamlopt", "-package", "zarith", "-linkpkg", *files, "-o", "checker"], folder
    )


def run(command: Sequence[str], folder: Path) -> str:
    """What a tool prints, if it succeeds."""
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=SECONDS_FOR_A_STEP
        )
    except subprocess.TimeoutExpired as error:
        raise Failed(str(error)) from None
    if done.returncode:
        raise Failed(f"{' '.join(command)} failed:\n{done.stderr or done.stdout}")
    return done.stdout


def _to_compile(folder: Path, changed: str | None) -> list[str]:
    """Each theory comes after those that it requires."""
    # coqdep starts from the last name. So a rule that only an example holds in place fails early.
    theories = sorted((path.name for path in folder.glob("*.v")), key=lambda n: (n == EXAMPLES, n))
    coqdep = ["coqdep", *LIBRARY, *theories]
    order = [Path(name).name for name in run([*coqdep, "-sort"], folder).split()]
    if changed is None:
        return order
    requires = dict(re.findall(r"^(\w+\.v)o .*: (.*)", run(coqdep, folder), re.MULTILINE))
    stale = [changed]
    for name in order:
        if any(f"{each}o" in requires[name].split() for each in stale):
            stale.append(name)
    return stale


def _refuse_assumptions(report: str, source: str) -> None:
    """Coq compiles an axiom or an admitted lemma without complaint. Only this report shows it."""
    if report.splitlines().count(CLOSED) != len(re.findall(r"Print Assumptions \w+\.", source)):
        raise Failed(f"a theorem rests on an assumption:\n{report}")


def _tool_versions() -> str:
    for tool in "coqc", "coqdep", "ocamlfind":
        if shutil.which(tool) is None:
            raise Missing(f"this needs Coq and OCaml, and {tool} is not installed.\n{INSTALL}")
    try:
        run(["ocamlfind", "ocamlopt", "-version"], HERE)
        zarith = Path(run(["ocamlfind", "query", "zarith"], HERE).strip())
    except Failed:
        zarith = None
    # Debian's coq brings Zarith to run with, but not the part to compile against.
    if zarith is None or not (zarith / "zarith.cmxa").exists():
        raise Missing(f"this needs OCaml's native compiler and the library Zarith.\n{INSTALL}")
    return run(["coqc", "--version"], HERE)
