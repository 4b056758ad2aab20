from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from python_checks.reference.arrays import Columns
from python_checks.running.harness import Warehouse


@dataclass(frozen=True)
class Case:
    """Columns are NumPy arrays, or lists of one type with None for null. Times are UTC without a zone."""

    impressions: Columns
    assignments: Columns | None
    settings: dict[str, Any]
    """The dbt vars, except for those that name the tables."""
    expected_csv: Path | None = None
    """Results from a separate implementation, if there are any."""
    activity: Columns | None = None
    """The creators' own activity, by creator and day."""

    def with_settings(self, **settings: Any) -> Self:
        """The same data with other vars, named without their `spillover_` prefix."""
        return replace(self, settings=self.settings | {f"spillover_{key}": value for key, value in settings.items()})

    def load_into(self, warehouse: Warehouse) -> None:
        warehouse.load("impressions", self.impressions)
        if self.assignments is None:
            warehouse.inputs.pop("spillover_assignments", None)
        else:
            warehouse.load("assignments", self.assignments)
        if self.activity is None:
            warehouse.inputs.pop("spillover_creator_activity", None)
        else:
            warehouse.load("activity", self.activity)
            # Each engine has its own way to qualify a table's name.
            qualified = warehouse.inputs["spillover_impressions"].replace("impressions", "activity")
            warehouse.inputs["spillover_creator_activity"] = qualified
