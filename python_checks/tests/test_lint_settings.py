"""sqlfluff skips a model that is switched off, so `make lint` runs it under several sets of vars."""

import re
import tomllib

from python_checks.running.direct import parse_directly
from python_checks.running.harness import PACKAGE_ROOT


def lint_vars(path):
    return tomllib.loads((PACKAGE_ROOT / path).read_text())["tool"]["sqlfluff"]["templater"]["dbt"]["context"]


def laid_over(under, over):
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return over
    return under | {key: laid_over(under.get(key), value) for key, value in over.items()}


def test_every_model_is_linted():
    makefile, usual = (PACKAGE_ROOT / "Makefile").read_text(), lint_vars("pyproject.toml")
    linted = set(parse_directly(PACKAGE_ROOT, usual))
    for config, files in re.findall(r"sqlfluff lint --config (\S+) \$\((\w+)\)", makefile):
        pattern = re.search(rf"{files} := .* grep -E '(.*)'", makefile)[1]
        switched_on = parse_directly(PACKAGE_ROOT, laid_over(usual, lint_vars(config)))
        linted |= {name for name in switched_on if re.search(pattern, name)}
    assert linted == {file.stem for file in PACKAGE_ROOT.glob("models/**/*.sql")}
