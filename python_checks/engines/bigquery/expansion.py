"""The size of a query to BigQuery, which plans a view or a CTE anew wherever it is named."""

from collections import Counter
from collections.abc import Mapping

import sqlglot
from sqlglot import exp


def expanded_sizes(queries: Mapping[str, str], views: set[str]) -> dict[str, Counter[str]]:
    """Each model's `selects` and its `scans` of tables. Rows of literals are neither."""
    sizes: dict[str, Counter[str]] = {}

    def of_model(name: str) -> Counter[str]:
        if name not in sizes:
            sizes[name] = of_node(sqlglot.parse_one(queries[name], dialect="bigquery"), {})
        return sizes[name]

    def of_node(node: exp.Expr, ctes: Mapping[str, Counter[str]]) -> Counter[str]:
        if isinstance(node, exp.Table):
            if node.db:
                return of_model(node.name) if node.name in views else Counter(scans=1)
            return ctes[node.name]
        for cte in node.ctes if isinstance(node, exp.Query) else []:
            ctes = {**ctes, cte.alias: of_node(cte.this, ctes)}
        source = node.args.get("from_") if isinstance(node, exp.Select) else None
        size = Counter(selects=int(source is not None and not isinstance(source.this, exp.Unnest)))
        return sum((of_node(child, ctes) for child in node.iter_expressions() if not isinstance(child, exp.With)), size)

    return {name: of_model(name) for name in queries}
