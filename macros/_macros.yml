version: 2

macros:
  - name: reward_to_go
    description: A window expression for the reward of this row, its ties and all later rows of its partition.
    arguments:
      - {name: reward, type: string, description: A SQL expression. Null counts as 0.}
      - {name: partition_by, type: any, description: "The session's column, or a list of them."}
      - {name: order_by, type: any, description: "The column of time, or a list of them. It must not be null."}

  - name: importance_weight
    description: The target's share of a row's arm over the design's, or 1 if the arm is null or not in the design.
    arguments:
      - {name: arm, type: string, description: A SQL expression for the name of the row's arm.}
      - &design {name: design, type: "dict[str, any]", description: "Each arm's share, a number or a SQL expression."}
      - &target {name: target, type: any, description: "An arm's name, or a mapping of arms to shares."}

  - name: variance
    description: >
      An aggregate, over one row per enrolled creator of every arm, for the variance of a linear estimate under the
      sharp null.
    arguments:
      - {name: outcome, type: string, description: "A SQL expression for the creator's sum, such as of rewards to go."}
      - {name: sessions, type: any, description: "The number of sessions: a constant, an aggregate or a grouped column."}
      - *design
      - *target
      - {name: control, type: any, description: "What the target is compared with, given alike; `control` by default."}

  - name: normal_cdf
    description: The standard normal CDF. The lower tail keeps its relative accuracy down to z = -37.
    arguments:
      - {name: z, type: any, description: A number or a SQL expression.}

  - name: normal_quantile
    description: The inverse of the standard normal CDF, or null outside (0, 1).
    arguments:
      - {name: probability, type: any, description: A number or a SQL expression.}
