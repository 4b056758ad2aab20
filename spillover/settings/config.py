"""The dbt vars in a YAML file: bare, or under `vars:` as in dbt_project.yml."""

from pathlib import Path
from typing import Any

import yaml

from spillover.errors import UserError

Vars = dict[str, Any]

PREFIX = "spillover_"
KEYS_THAT_HOLD_NAMES = ("control", "default_arm", "outside_arms", "metrics")


class NameLoader(yaml.SafeLoader):
    """Keeps names as written, where YAML would read the arm `off` or the country `NO` as false, and `007` as 7.

    It also refuses a repeated key.
    """

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        own_keys = [key.value for key, _ in node.value]
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode) or own_keys.count(key.value) > 1:
                problem = f"'{key.value}' is given twice" if isinstance(key.value, str) else "put {{ }} in quotes"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        self.flatten_mapping(node)
        is_experiment = any(key.value == "arms" for key, _ in node.value)
        mapping = {}
        for key, value in node.value:
            holds_names = key.value == "only_sessions" or (is_experiment and key.value in KEYS_THAT_HOLD_NAMES)
            mapping[key.value] = self._names(value) if holds_names else self.construct_object(value, deep=True)
        return mapping

    def _names(self, node: yaml.Node) -> Any:
        if isinstance(node, yaml.SequenceNode):
            return [self._names(item) for item in node.value]
        content = self.construct_object(node, deep=True)
        if isinstance(node, yaml.MappingNode):
            return {key.value: self._names(value) for key, value in node.value}
        return node.value if isinstance(content, int | float) else content


def parse_yaml(text: str | bytes, origin: str) -> dict[str, Any]:
    try:
        content = yaml.load(text, NameLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}," if error.problem_mark else ""
        raise UserError(f"{origin}{line} is not valid YAML: {error.problem}.") from error
    except (yaml.YAMLError, ValueError) as error:
        raise UserError(f"{origin} is not valid YAML in UTF-8: {str(error).splitlines()[0]}.") from error
    if not isinstance(content, dict):
        raise UserError(f"{origin} holds no settings. Write them as `spillover_alpha: 0.05`, one a line.")
    return content


def read_config(path: Path) -> Vars:
    content = parse_yaml(path.read_bytes(), str(path))
    if isinstance(content.get("vars"), dict):
        if outside := [name for name in content if name.startswith(PREFIX)]:
            raise UserError(f"{path} has {outside[0]} outside `vars:`. Indent it like the others.")
        # A project's other vars are not ours, and dbt lets ours sit under the package's name.
        content = content["vars"] | mapping(content["vars"], "spillover")
        content = {name: value for name, value in content.items() if name.startswith(PREFIX)}
    if strangers := [name for name in content if not name.startswith(PREFIX)]:
        raise UserError(f"{path} has the key '{strangers[0]}'. Settings start with {PREFIX}, as in {PREFIX}metrics.")
    return content


def mapping(settings: Vars, key: str) -> dict[str, Any]:
    """A copy of a setting that maps names to values; empty if it is not set."""
    value = settings.get(key)
    if value is not None and not isinstance(value, dict):
        raise UserError(f"{key} must map names to values, as `name: value`, but it is {value!r}.")
    return dict(value or {})
