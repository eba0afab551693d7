"""Install the package from each kind of source into a folder of its own, and run the demo there.

The arguments are the command that starts Sage's Python.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REPORT = "import sage_bms; print(sage_bms.__file__, sage_bms.build_info()['kernel'])"


def check(python: list[str], work: Path, name: str, source: str, compiler: bool = True) -> None:
    print(f"== {name}", flush=True)
    target = work / name.replace(" ", "-")
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    pip = [
        *python,
        "-m",
        "pip",
        "install",
        "-q",
        "--no-deps",
        "--no-cache-dir",
        "--target",
        str(target),
        source,
    ]
    subprocess.run(pip, check=True, cwd=work, env=environment | ({} if compiler else {"CC": "false"}))
    environment["PYTHONPATH"] = str(target)
    report = subprocess.check_output([*python, "-c", REPORT], cwd=work, env=environment, text=True).split()
    if report != [str(target / "sage_bms/__init__.py"), str(compiler)]:
        sys.exit(
            f"{name}: expected the installed package {'with' if compiler else 'without'} kernels, got {report}"
        )
    demo = [*python, str(work / "demo.py")]
    subprocess.run(demo, check=True, cwd=work, env=environment, stdout=subprocess.DEVNULL)


def main(python: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder).resolve()
        shutil.copy(ROOT / "tools/demo.py", work)
        subprocess.run(["git", "clone", "-q", str(ROOT), str(work / "clone")], check=True)
        build = [
            *python,
            "-m",
            "build",
            "--no-isolation",
            "--outdir",
            str(work / "dist"),
            str(work / "clone"),
        ]
        subprocess.run(build, check=True, cwd=work, stdout=subprocess.DEVNULL)
        (sdist,), (wheel,) = (work / "dist").glob("*.tar.gz"), (work / "dist").glob("*.whl")
        check(python, work, "wheel", str(wheel))
        check(python, work, "sdist", str(sdist))
        check(python, work, "git URL", f"git+{ROOT.as_uri()}")
        check(python, work, "checkout without a compiler", str(work / "clone"), compiler=False)
    print("every installation ran the demo")


if __name__ == "__main__":
    main(sys.argv[1:])
