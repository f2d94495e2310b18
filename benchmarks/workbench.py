"""Times the workbench in each FreeCAD that is installed, and prints a Markdown table."""

import sys

import configurator
from tests.freecad import launcher


def main() -> None:
    columns = []
    for root in filter(None, map(launcher.root_of, launcher.INSTALLATIONS)):
        with launcher.home_in(root) as home:
            configurator.export("SKR3310A-0295-P0-1BAQ", home / "axis.step")
            results, log = launcher.run(root, home, "benchmarks/inside_freecad.py", window=True)
        if any("error" in each for each in results.values()):
            sys.exit(f"{results}\n{log}")
        columns.append(results["test_times"]["value"])
    if not columns:
        sys.exit("FreeCAD is not installed.")
    for number, title in enumerate(columns[0]):
        print(f"| {title} | {' | '.join(column[title] for column in columns)} |")
        if not number:
            print("|---" * (len(columns) + 1) + "|")


if __name__ == "__main__":
    main()
