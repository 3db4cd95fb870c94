"""Print skewmap's licence, and those of the crates and the font that are built into it."""

import json
import subprocess
from collections import defaultdict
from pathlib import Path


def cargo(arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments.split(), "--locked"], text=True)


def main() -> None:
    tree = cargo("tree -p skewmap -e normal --prefix none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    owners: dict[str, list[str]] = defaultdict(list)
    for crate in json.loads(cargo("metadata --format-version 1"))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            folder = Path(crate["manifest_path"]).parent
            files = sorted(path for path in folder.rglob("LICEN[CS]E*") if path.is_file())
            for text in [path.read_text(errors="replace") for path in files] or [crate["license"]]:
                owners[text.strip()].append(crate["name"])
    print(Path("LICENSE").read_text())
    for text, names in owners.items():
        print(f"\n==== {', '.join(names)} ====\n\n{text}")


if __name__ == "__main__":
    main()
