# Two commodities, each with its own capacity on a route, drawn from a joint table
version: 1
name: Joint capacities
note: >-
  Example 1 of Hao, Yeh, Ming and Wang (2019), "Multi-Distribution Multi-Commodity Multistate Flow
  Network Model and its Reliability Evaluation Algorithm". The candidates and their build costs
  are invented.

source: 1
sink: 4
commodities:
  - {id: c1, demand: 1}
  - {id: c2, demand: 2}

# Each state gives every commodity a capacity, and has the probability p.
routes:
  - id: a1
    from: 1
    to: 2
    joint_capacity:
      - {units: {c1: 0, c2: 0}, p: 0.05}
      - {units: {c1: 0, c2: 1}, p: 0.05}
      - {units: {c1: 0, c2: 2}, p: 0.1}
      - {units: {c1: 0, c2: 3}, p: 0.05}
      - {units: {c1: 0, c2: 4}, p: 0.05}
      - {units: {c1: 1, c2: 0}, p: 0.05}
      - {units: {c1: 1, c2: 1}, p: 0.1}
      - {units: {c1: 1, c2: 2}, p: 0.05}
      - {units: {c1: 1, c2: 3}, p: 0.05}
      - {units: {c1: 2, c2: 0}, p: 0.1}
      - {units: {c1: 2, c2: 1}, p: 0.05}
      - {units: {c1: 2, c2: 2}, p: 0.05}
      - {units: {c1: 3, c2: 0}, p: 0.2}
      - {units: {c1: 3, c2: 1}, p: 0.05}
  - id: a2
    from: 1
    to: 3
    joint_capacity:
      - {units: {c1: 0, c2: 0}, p: 0.05}
      - {units: {c1: 0, c2: 1}, p: 0.05}
      - {units: {c1: 0, c2: 2}, p: 0.1}
      - {units: {c1: 0, c2: 3}, p: 0.05}
      - {units: {c1: 1, c2: 0}, p: 0.1}
      - {units: {c1: 1, c2: 2}, p: 0.05}
      - {units: {c1: 1, c2: 3}, p: 0.05}
      - {units: {c1: 2, c2: 0}, p: 0.1}
      - {units: {c1: 2, c2: 1}, p: 0.05}
      - {units: {c1: 2, c2: 2}, p: 0.05}
      - {units: {c1: 3, c2: 0}, p: 0.2}
      - {units: {c1: 3, c2: 1}, p: 0.05}
      - {units: {c1: 4, c2: 0}, p: 0.1}
  - id: a3
    from: 2
    to: 3
    joint_capacity:
      - {units: {c1: 0, c2: 4}, p: 0.05}
      - {units: {c1: 1, c2: 2}, p: 0.05}
      - {units: {c1: 1, c2: 3}, p: 0.05}
      - {units: {c1: 1, c2: 4}, p: 0.05}
      - {units: {c1: 2, c2: 0}, p: 0.1}
      - {units: {c1: 2, c2: 1}, p: 0.1}
      - {units: {c1: 2, c2: 2}, p: 0.05}
      - {units: {c1: 2, c2: 3}, p: 0.1}
      - {units: {c1: 3, c2: 0}, p: 0.15}
      - {units: {c1: 3, c2: 1}, p: 0.1}
      - {units: {c1: 4, c2: 0}, p: 0.2}
  - id: a4
    from: 2
    to: 4
    joint_capacity:
      - {units: {c1: 0, c2: 1}, p: 0.03}
      - {units: {c1: 0, c2: 2}, p: 0.05}
      - {units: {c1: 0, c2: 3}, p: 0.03}
      - {units: {c1: 0, c2: 4}, p: 0.05}
      - {units: {c1: 1, c2: 0}, p: 0.05}
      - {units: {c1: 1, c2: 2}, p: 0.02}
      - {units: {c1: 1, c2: 3}, p: 0.05}
      - {units: {c1: 1, c2: 4}, p: 0.03}
      - {units: {c1: 2, c2: 0}, p: 0.05}
      - {units: {c1: 2, c2: 1}, p: 0.02}
      - {units: {c1: 2, c2: 2}, p: 0.05}
      - {units: {c1: 2, c2: 3}, p: 0.02}
      - {units: {c1: 2, c2: 4}, p: 0.05}
      - {units: {c1: 3, c2: 0}, p: 0.1}
      - {units: {c1: 3, c2: 1}, p: 0.05}
      - {units: {c1: 3, c2: 2}, p: 0.02}
      - {units: {c1: 3, c2: 4}, p: 0.03}
      - {units: {c1: 4, c2: 0}, p: 0.1}
      - {units: {c1: 4, c2: 1}, p: 0.1}
      - {units: {c1: 4, c2: 2}, p: 0.05}
      - {units: {c1: 4, c2: 3}, p: 0.05}
  - id: a5
    from: 3
    to: 4
    joint_capacity:
      - {units: {c1: 0, c2: 4}, p: 0.05}
      - {units: {c1: 1, c2: 3}, p: 0.05}
      - {units: {c1: 1, c2: 4}, p: 0.05}
      - {units: {c1: 2, c2: 2}, p: 0.05}
      - {units: {c1: 2, c2: 3}, p: 0.05}
      - {units: {c1: 2, c2: 4}, p: 0.1}
      - {units: {c1: 3, c2: 1}, p: 0.05}
      - {units: {c1: 3, c2: 2}, p: 0.05}
      - {units: {c1: 3, c2: 4}, p: 0.05}
      - {units: {c1: 4, c2: 0}, p: 0.1}
      - {units: {c1: 4, c2: 1}, p: 0.2}
      - {units: {c1: 4, c2: 2}, p: 0.1}
      - {units: {c1: 4, c2: 3}, p: 0.1}

# What could be added.
candidates:
  - id: direct
    from: 1
    to: 4
    build_cost: 60
    joint_capacity:
      - {units: {c1: 0, c2: 0}, p: 0.1}
      - {units: {c1: 1, c2: 0}, p: 0.2}
      - {units: {c1: 1, c2: 1}, p: 0.7}
  - id: second-1-3
    from: 1
    to: 3
    build_cost: 35
    joint_capacity:
      - {units: {c1: 0, c2: 0}, p: 0.05}
      - {units: {c1: 0, c2: 2}, p: 0.35}
      - {units: {c1: 1, c2: 2}, p: 0.6}
  - id: steadier-a4
    replaces: a4
    build_cost: 25
    joint_capacity:
      - {units: {c1: 1, c2: 1}, p: 0.1}
      - {units: {c1: 2, c2: 2}, p: 0.3}
      - {units: {c1: 4, c2: 3}, p: 0.6}
