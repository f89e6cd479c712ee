"""Puts libpzs, the libraries that it needs, and the example games into the wheel.

Run scripts/build first, or scripts/build-wheel for both steps.
"""

import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "lib" / "libpzs.so.0"
# Every system has these, and a second copy would break it.
C_LIBRARY = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s))\.so")


def needed_libraries() -> list[Path]:
    listing = subprocess.check_output(["ldd", LIBRARY], text=True)
    paths = [Path(path) for path in re.findall(r"=> (/\S+)", listing)]
    return [path for path in paths if not C_LIBRARY.match(path.name)]


def licence_of(library: Path) -> Path | None:
    """Debian's copyright file for the package that owns a library."""
    if not shutil.which("dpkg-query"):
        return None
    pattern = f"*/{library.parent.name}/{library.name}"
    owner = subprocess.run(["dpkg-query", "-S", pattern], capture_output=True, check=False)
    licence = Path("/usr/share/doc", owner.stdout.decode().partition(":")[0], "copyright")
    return licence if licence.is_file() else None


class BuildWithLibrary(build_py):
    def run(self) -> None:
        if not LIBRARY.exists():
            raise SystemExit(f"{LIBRARY} is missing: run scripts/build first")
        package = Path(self.build_lib, "pzs")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        shutil.copy(LIBRARY, package)
        shutil.copy(ROOT / "LICENSE", package)
        shutil.copytree(
            ROOT / "examples", package / "examples", ignore=shutil.ignore_patterns("embed")
        )
        (package / "needed").mkdir()
        for library in needed_libraries():
            shutil.copy(library, package / "needed")
            if licence := licence_of(library):
                shutil.copy(licence, package / "needed" / f"{library.name}.copyright")


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        """So that the package is installed among the files for this platform."""
        return True


class AnyPythonWheel(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """ctypes ties the wheel to a platform, but to no version of Python."""
        return "py3", "none", re.sub(r"[-.]", "_", sysconfig.get_platform())


setup(
    version=re.findall(r"AC_INIT\(\[pzs\], \[(.*?)\]", (ROOT / "configure.ac").read_text())[0],
    distclass=BinaryDistribution,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": AnyPythonWheel},
)
