#!/usr/bin/env python3
"""Tests that ./run waits for a package manager that is busy.

The real apt-get runs in a temporary root with its own configuration, locks and repository. A stub
stands in for dpkg, so nothing is installed. The exit code is 77 on a system without apt.
"""

import contextlib
import fcntl
import getpass
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = "wormpath-test-package"
LOCKS = ["var/lib/apt/lists/lock", "var/lib/dpkg/lock-frontend", "var/lib/dpkg/lock",
         "var/cache/apt/archives/lock"]


class AptRoot:
    """A folder that apt-get treats as the whole system. Its repository holds PACKAGE."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for name in ("etc/apt/apt.conf.d", "etc/apt/preferences.d", "var/lib/apt/lists/partial",
                     "var/cache/apt/archives/partial", "var/lib/dpkg", "var/log/apt", "repository"):
            (folder / name).mkdir(parents=True)
        (folder / "var/lib/dpkg/status").touch()
        (folder / "repository/package.deb").write_bytes(b"x")
        (folder / "repository/Packages").write_text(
            f"Package: {PACKAGE}\nVersion: 1\nArchitecture: all\nFilename: ./package.deb\n"
            f"Size: 1\nSHA256: {hashlib.sha256(b'x').hexdigest()}\n")
        (folder / "etc/apt/sources.list").write_text(
            f"deb [trusted=yes] file:{folder}/repository ./\n")
        (folder / "dpkg").write_text(f'#!/bin/sh\necho "$@" >>"{folder}/dpkg-calls"\n')
        (folder / "dpkg").chmod(0o755)
        (folder / "dpkg-calls").touch()
        (folder / "apt.conf").write_text(
            f'Dir "{folder}";\nDir::State::status "{folder}/var/lib/dpkg/status";\n'
            f'Dir::Bin::dpkg "{folder}/dpkg";\nAPT::Sandbox::User "{getpass.getuser()}";\n')

    def start_installing(self, package: str, wait_seconds: int) -> subprocess.Popen[str]:
        script = ('set -euo pipefail; source scripts/common.sh; as_root() { "$@"; };'
                  ' need_packages "$1"')
        return subprocess.Popen(
            ["bash", "-c", script, "bash", package], cwd=ROOT, stderr=subprocess.PIPE, text=True,
            env={**os.environ, "APT_CONFIG": str(self.folder / "apt.conf"),
                 "WORMPATH_APT_WAIT": str(wait_seconds)})

    @contextlib.contextmanager
    def holding(self, lock: str) -> Iterator[None]:
        with (self.folder / lock).open("w") as file:
            fcntl.lockf(file, fcntl.LOCK_EX)
            yield

    def has_installed_package(self) -> bool:
        return "package.deb" in (self.folder / "dpkg-calls").read_text()


@contextlib.contextmanager
def apt_root() -> Iterator[AptRoot]:
    with tempfile.TemporaryDirectory() as folder:
        yield AptRoot(Path(folder))


class BusyPackageManager(unittest.TestCase):
    def test_waits_for_each_lock_and_then_installs(self) -> None:
        for lock in LOCKS:
            with self.subTest(lock), apt_root() as apt:
                with apt.holding(lock):
                    process = apt.start_installing(PACKAGE, wait_seconds=60)
                    assert process.stderr is not None
                    self.assertTrue(any("Waiting up to 60 seconds" in line
                                        for line in process.stderr))
                    self.assertFalse(apt.has_installed_package())
                errors = process.communicate()[1]
                self.assertEqual(process.returncode, 0, errors)
                self.assertTrue(apt.has_installed_package())

    def test_gives_up_at_the_limit_and_names_the_lock(self) -> None:
        for lock in LOCKS[:2]:
            with self.subTest(lock), apt_root() as apt, apt.holding(lock):
                process = apt.start_installing(PACKAGE, wait_seconds=1)
                errors = process.communicate()[1]
                self.assertEqual(process.returncode, 1)
                self.assertIn("still busy after 1 seconds", errors)
                self.assertIn(lock, errors)
                self.assertFalse(apt.has_installed_package())

    def test_does_not_wait_after_another_error(self) -> None:
        with apt_root() as apt:
            process = apt.start_installing("wormpath-absent-package", wait_seconds=60)
            errors = process.communicate()[1]
            self.assertNotEqual(process.returncode, 0)
            self.assertIn("Unable to locate package", errors)
            self.assertNotIn("Waiting", errors)


if __name__ == "__main__":
    if not (shutil.which("apt-get") and shutil.which("dpkg-query")):
        sys.exit(77)
    unittest.main()
