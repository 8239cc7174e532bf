# Two commodities, a transport budget and a limit on the share of damaged units
version: 1
name: Two commodities with a tolerable error rate
note: >-
  The four-node example of Shaaban, Hassan and Abdou (2025), "Multi-Commodity Flow Network
  Reliability Evaluation with Multiple Constraints". The candidates and their build costs are
  invented.

source: s
sink: t
commodities:
  - {id: c1, demand: 2}
  - {id: c2, demand: 1}
# The most that all units may cost to carry, and the largest share of them that may arrive damaged.
limits: {transport_cost: 180, error_rate: 0.2}

# An error rate is the share of units that a route damages.
routes:
  - {id: a1, from: s, to: u, capacity: {0: 0.01, 1: 0.04, 2: 0.95},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 20, c2: 30}, error_rate: 0.05}
  - {id: a2, from: u, to: t, capacity: {0: 0.01, 1: 0.03, 2: 0.04, 3: 0.92},
     weight: {c1: 1, c2: 1.5}, unit_cost: {c1: 30, c2: 40}, error_rate: 0.03}
  - {id: a3, from: u, to: v, capacity: {0: 0.01, 1: 0.04, 2: 0.95},
     weight: {c1: 1, c2: 1}, unit_cost: {c1: 30, c2: 40}, error_rate: 0.06}
  - {id: a4, from: v, to: u, capacity: {0: 0.01, 1: 0.03, 2: 0.06, 3: 0.9},
     weight: {c1: 1, c2: 1.5}, unit_cost: {c1: 20, c2: 40}, error_rate: 0.02}
  - {id: a5, from: s, to: v, capacity: {0: 0.01, 1: 0.03, 2: 0.06, 3: 0.9},
     weight: {c1: 1, c2: 1.5}, unit_cost: {c1: 10, c2: 20}, error_rate: 0.08}
  - {id: a6, from: v, to: t, capacity: {0: 0.01, 1: 0.04, 2: 0.05, 3: 0.9},
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 20, c2: 30}, error_rate: 0.04}

# What could be added.
candidates:
  - {id: s-t, from: s, to: t, capacity: 1, availability: 0.9, build_cost: 90,
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 60, c2: 80}, error_rate: 0.02}
  - {id: second-s-u, from: s, to: u, capacity: 2, availability: 0.95, build_cost: 40,
     weight: {c1: 1, c2: 2}, unit_cost: {c1: 20, c2: 30}, error_rate: 0.03}
  - {id: gentler-a5, replaces: a5, capacity: 3, availability: 0.98, build_cost: 25,
     error_rate: 0.02}
