version: 2

macros:
  - name: with_events
    description: A query for every row of a log, with sums of the events that came at or after it as further columns.
    arguments:
      - &log {name: log, type: any, description: "The impressions: a ref(), a source() or the name of a table or CTE."}
      - &events {name: events, type: any, description: "The events, one a row, given alike."}
      - {name: sums, type: "dict[str, any]", description: "Each new column's name, and an expression on an event."}
      - &columns {name: columns, type: "dict[str, any]", description: "The log's columns, as in spillover_columns."}
      - &event_columns {name: event_columns, type: "dict[str, any]", description: "viewer_id, event_at and creator_id."}
      - &gap {name: gap_minutes, type: any, description: "The longest wait after a view; 30 by default."}

  - name: unmatched_events
    description: A query for the events that with_events gives to no impression.
    arguments: [*log, *events, *columns, *event_columns, *gap]

  - name: with_viewer_level
    description: A query for every row of a log, with its viewer's level before an experiment as a further column.
    arguments:
      - *log
      - {name: levels, type: "dict[str, any]", description: "Each new column's name, and the expression of its metric."}
      - {name: start, type: any, description: "The experiment's first day. Only earlier days are read."}
      - {name: history_days, type: any, description: "How many days before the start to read; all by default."}
      - *columns
      - {name: timezone, type: string, description: "Where days begin, as in spillover_timezone; UTC by default."}
