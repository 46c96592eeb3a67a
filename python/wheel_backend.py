"""Lets pip install this folder. It builds the wheel that Maven builds, from the jars of the archive or checkout around it."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    home = Path(__file__).resolve().parent.parent
    if (home / "pom.xml").is_file():
        home = home / "target" / "intersample"
    if not (home / "lib").is_dir():
        raise SystemExit(f"{home / 'lib'} is missing; install the folder python of the unpacked archive, or run mvn package first")
    java = shutil.which("java", path=os.path.join(os.environ["JAVA_HOME"], "bin") if os.environ.get("JAVA_HOME") else None)
    if not java:
        raise SystemExit("java was not found; install Java 17 or later, or set JAVA_HOME")
    subprocess.run([java, "-cp", str(home / "lib" / "*"), "org.intersample.examples.Wheel", str(home), wheel_directory], check=True)
    return max(Path(wheel_directory).glob("intersample-*.whl"), key=os.path.getmtime).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise SystemExit("there is no source distribution, since the jars are built by Maven; build a wheel")
